package io.blobpress.internal.sql;

import java.lang.System.Logger.Level;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.time.Duration;
import java.util.OptionalInt;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * A transaction of the library's own, or a savepoint in the caller's. Closing it rolls back what
 * was not committed, and leaves the connection as it was found.
 */
public final class Transaction implements AutoCloseable {
  private static final System.Logger LOG = System.getLogger("io.blobpress");

  private final Connection connection;
  private final boolean autoCommit;
  private final @Nullable Savepoint savepoint;
  private final Dialect dialect;
  private final Reset driverLocks;
  private OptionalInt sessionIsolation = OptionalInt.empty();
  private boolean borrowed;

  /** Whether code of the caller's runs on the connection meanwhile, and may end its transaction. */
  private boolean shared;

  private boolean ended;

  private Transaction(Connection connection, boolean joins) throws SQLException {
    this.connection = connection;
    this.autoCommit = connection.getAutoCommit();
    this.savepoint = joins ? connection.setSavepoint() : null;
    this.dialect = Dialect.of(connection);
    this.driverLocks = autoCommit ? dialect.deferLocks(connection) : Reset.NOTHING;
    if (autoCommit) {
      connection.setAutoCommit(false);
    }
  }

  /** Runs {@code work} and commits on a borrowed connection, whatever the pool's auto-commit. */
  public static <T> T run(DataSource dataSource, SqlFunction<Connection, T> work)
      throws SQLException {
    try (Connection connection = dataSource.getConnection()) {
      return run(connection, work);
    }
  }

  /** Runs {@code work} and commits, on a connection that has no transaction of a caller's open. */
  public static <T> T run(Connection connection, SqlFunction<Connection, T> work)
      throws SQLException {
    return new Transaction(connection, false).complete(work);
  }

  /** Like {@link #run}, but where there is one writer, waits no longer than so for each lock. */
  public static <T> T runWaiting(
      Connection connection, Duration wait, SqlFunction<Connection, T> work) throws SQLException {
    try (Reset limit = Dialect.of(connection).limitLockWait(connection, wait)) {
      return run(connection, work);
    }
  }

  /** Runs {@code work} in an open transaction, and undoes it alone if it fails. */
  public static <T> T inSavepoint(Connection connection, SqlFunction<Connection, T> work)
      throws SQLException {
    return new Transaction(connection, true).complete(work);
  }

  /** Runs queries on a caller's connection so that a failure leaves its transaction usable. */
  public static <T> T guarded(Connection connection, SqlFunction<Connection, T> work)
      throws SQLException {
    return connection.getAutoCommit() || !Dialect.of(connection).failureAbortsTransaction()
        ? work.apply(connection)
        : inSavepoint(connection, work);
  }

  /** Begins a long write on a caller's connection, inside its transaction if it has one. */
  public static Transaction begin(Connection connection) throws SQLException {
    return begin(connection, !connection.getAutoCommit());
  }

  /** Begins a long write on a connection that goes back to its pool afterwards. */
  public static Transaction begin(DataSource dataSource) throws SQLException {
    Connection connection = dataSource.getConnection();
    try {
      Transaction transaction = begin(connection, false);
      transaction.borrowed = true;
      return transaction;
    } catch (Throwable e) {
      try (connection) {
        throw e;
      }
    }
  }

  private static Transaction begin(Connection connection, boolean joins) throws SQLException {
    Transaction transaction = new Transaction(connection, joins);
    transaction.shared = true;
    try {
      if (!joins) { // Under a snapshot, it would fail at its end if another had written its row.
        transaction.sessionIsolation = transaction.dialect.beginWriting(connection);
      }
      return transaction;
    } catch (Throwable e) {
      try (transaction) {
        throw e;
      }
    }
  }

  private <T> T complete(SqlFunction<Connection, T> work) throws SQLException {
    try (Transaction self = this) {
      T result = work.apply(connection);
      commit();
      return result;
    }
  }

  public Connection connection() {
    return connection;
  }

  public void commit() throws SQLException {
    if (savepoint == null) {
      connection.commit();
    } else {
      leave(savepoint, false);
    }
    ended = true;
  }

  /** Rolls back, and then runs {@code cleanUp} and keeps what it did. */
  public void rollBackAndThen(SqlFunction<Connection, ?> cleanUp) throws SQLException {
    rollBack();
    cleanUp.apply(connection);
    if (savepoint == null) {
      connection.commit();
    }
  }

  @Override
  public void close() throws SQLException {
    try {
      if (!ended) {
        rollBack();
      }
    } finally {
      handBack();
    }
  }

  private void rollBack() throws SQLException {
    if (savepoint == null) {
      dialect.rollBack(connection);
    } else {
      leave(savepoint, true);
    }
    ended = true;
  }

  /**
   * Releases the savepoint. It is gone if the caller's code or a deadlock has ended the transaction
   * since, and naming it would then abort PostgreSQL's next one; a second savepoint absorbs that.
   */
  private void leave(Savepoint start, boolean undo) throws SQLException {
    if (!shared) {
      if (undo) {
        connection.rollback(start);
      } else {
        connection.releaseSavepoint(start);
      }
      return;
    }
    Savepoint guard;
    try {
      guard = connection.setSavepoint();
    } catch (SQLException aborted) {
      if (!undo) {
        throw aborted;
      }
      guard = start;
    }
    try {
      if (undo) {
        connection.rollback(start);
      }
      connection.releaseSavepoint(start);
    } catch (SQLException gone) {
      connection.rollback(guard);
      connection.releaseSavepoint(guard);
    }
  }

  /** The outcome is settled by now, so a failure here must not be taken for a failed write. */
  private void handBack() {
    try (Connection closing = borrowed ? connection : null;
        driverLocks) {
      // After a failed rollback, turning auto-commit on would commit.
      if (ended && autoCommit) {
        connection.setAutoCommit(true);
      }
      if (ended && sessionIsolation.isPresent()) {
        connection.setTransactionIsolation(sessionIsolation.getAsInt());
      }
    } catch (SQLException e) {
      LOG.log(
          Level.WARNING,
          "A connection could not be reset after a transaction: {0}",
          Sql.summary(e));
    }
  }
}
