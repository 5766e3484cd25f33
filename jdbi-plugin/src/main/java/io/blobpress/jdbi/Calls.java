package io.blobpress.jdbi;

import io.blobpress.DatabaseException;
import io.blobpress.internal.sql.Dialect;
import io.blobpress.internal.sql.Reset;
import io.blobpress.internal.sql.Transaction;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Collections;
import java.util.Set;
import java.util.WeakHashMap;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.jspecify.annotations.Nullable;

/** Gives each call of a repository its handle, and commits where the call is to. */
final class Calls {
  private static final String SPRING_PROXY = "org.springframework.jdbc.datasource.ConnectionProxy";

  /** A handle and its connection, kept to see whether they outlive a call. */
  private record Loan(Handle handle, Connection connection, boolean autoCommit) {
    static Loan of(Handle handle) throws SQLException {
      Connection connection = handle.getConnection();
      boolean autoCommit = connection.getAutoCommit();
      return new Loan(handle, autoCommit ? connection : behindSpring(connection), autoCommit);
    }

    /** Whether the call had the connection to itself, so that no one else can commit it. */
    boolean endedWithoutAutoCommit() throws SQLException {
      return !autoCommit && handle.isClosed() && connection.isClosed();
    }
  }

  /** What a call does on its handle. */
  interface Work<R extends @Nullable Object> {
    R apply(Handle handle) throws SQLException;
  }

  private record Done<R extends @Nullable Object>(Loan loan, R result) {
    static <R extends @Nullable Object> Done<R> of(Handle handle, Work<R> work)
        throws SQLException {
      return new Done<>(Loan.of(handle), work.apply(handle));
    }
  }

  private final Jdbi jdbi;
  private final boolean commitEachCall;
  private final String table;
  private final Warnings warnings;

  /** The handles without auto-commit that were written on, also from within a scan. */
  private final Set<Handle> written =
      Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

  Calls(Jdbi jdbi, boolean commitEachCall, String table, Warnings warnings) {
    this.jdbi = jdbi;
    this.commitEachCall = commitEachCall;
    this.table = table;
    this.warnings = warnings;
  }

  /** Runs {@code work} on {@code bound}, the handle of a callback, or else a handle of its own. */
  <R extends @Nullable Object> R run(@Nullable Handle bound, Work<R> work) {
    try {
      if (bound != null) {
        return work.apply(bound);
      }
      // Jdbi does not say whether it joins a handle or opens one, except by closing it afterwards.
      if (commitEachCall && jdbi.withHandle(Loan::of).endedWithoutAutoCommit()) {
        return jdbi.withHandle(
                handle ->
                    Transaction.run(handle.getConnection(), connection -> Done.of(handle, work)))
            .result();
      }
      Done<R> done = jdbi.withHandle(handle -> Done.of(handle, work));
      if (done.loan().endedWithoutAutoCommit() && written.remove(done.loan().handle())) {
        warnings.once(
            ("a write to %s was not committed: its connection has auto-commit off, and was closed"
                    + " when the call ended; add commitEachCall() to the repository's builder, or"
                    + " write in a transaction that you commit")
                .formatted(table));
      }
      return done.result();
    } catch (SQLException e) {
      throw new DatabaseException(e);
    }
  }

  /** Like {@link #run}, for work that has to be committed. */
  <R extends @Nullable Object> R write(@Nullable Handle bound, Work<R> work) {
    return run(
        bound,
        handle -> {
          R result = work.apply(handle);
          if (!handle.getConnection().getAutoCommit()) {
            written.add(handle);
          }
          return result;
        });
  }

  /**
   * Runs all of {@code work} or none: in a transaction, or in a savepoint of the one that is open.
   */
  static <R> R atomically(Handle handle, Work<R> work) throws SQLException {
    Connection connection = handle.getConnection();
    if (handle.isInTransaction()) {
      return Transaction.inSavepoint(connection, same -> work.apply(handle));
    }
    try (Reset driverLocks = Dialect.of(connection).deferLocks(connection)) {
      return handle.inTransaction(work::apply);
    }
  }

  /** Spring's proxy says that it is closed while the transaction behind it goes on. */
  private static Connection behindSpring(Connection connection) throws SQLException {
    for (Class<?> type : connection.getClass().getInterfaces()) {
      if (type.getName().equals(SPRING_PROXY)) {
        try {
          return (Connection) type.getMethod("getTargetConnection").invoke(connection);
        } catch (ReflectiveOperationException e) {
          throw new SQLException("Spring's proxy did not give its connection", e);
        }
      }
    }
    return connection;
  }
}
