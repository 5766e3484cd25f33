package io.blobpress.stream;

import io.blobpress.internal.sql.Dialect;
import io.blobpress.internal.sql.Sql;
import io.blobpress.internal.sql.SqlFunction;
import java.lang.System.Logger.Level;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Savepoint;
import org.jspecify.annotations.Nullable;

/**
 * A transaction of the store's own, or a savepoint in the caller's. Closing it rolls back what was
 * not committed, and leaves the connection as it was found.
 */
final class Transaction implements AutoCloseable {
  private static final System.Logger LOG = System.getLogger("io.blobpress");

  private final Connection connection;
  private final boolean borrowed;
  private final boolean autoCommit;
  private final int isolation;
  private final @Nullable Savepoint savepoint;
  private boolean ended;

  private Transaction(Connection connection, boolean borrowed) throws SQLException {
    this.connection = connection;
    this.borrowed = borrowed;
    this.autoCommit = connection.getAutoCommit();
    boolean joins = !borrowed && !autoCommit;
    this.savepoint = joins ? connection.setSavepoint() : null;
    // Under a snapshot, a long write would fail at its end if another had replaced the name.
    // PostgreSQL's driver would set the session, which PgBouncer hands on to other clients.
    boolean setsTransaction = !joins && Dialect.of(connection) == Dialect.POSTGRESQL;
    this.isolation =
        joins || setsTransaction
            ? Connection.TRANSACTION_READ_COMMITTED
            : connection.getTransactionIsolation();
    if (isolation != Connection.TRANSACTION_READ_COMMITTED) {
      connection.setTransactionIsolation(Connection.TRANSACTION_READ_COMMITTED);
    }
    if (autoCommit) {
      connection.setAutoCommit(false);
    }
    if (setsTransaction) {
      try {
        Sql.update(connection, "SET TRANSACTION ISOLATION LEVEL READ COMMITTED");
      } catch (SQLException e) {
        try (Transaction unusable = this) {
          throw e;
        }
      }
    }
  }

  static Transaction onLent(Connection connection) throws SQLException {
    return new Transaction(connection, false);
  }

  static Transaction onBorrowed(Connection connection) throws SQLException {
    try {
      return new Transaction(connection, true);
    } catch (Throwable e) {
      try (connection) {
        throw e;
      }
    }
  }

  Connection connection() {
    return connection;
  }

  void commit() throws SQLException {
    if (savepoint == null) {
      connection.commit();
    } else {
      leave(savepoint, false);
    }
    ended = true;
  }

  /** Rolls back, and then runs {@code cleanUp} and keeps what it did. */
  void rollBackAndThen(SqlFunction<Connection, ?> cleanUp) throws SQLException {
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
      connection.rollback();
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
    try (Connection closing = borrowed ? connection : null) {
      // After a failed rollback, turning auto-commit on would commit.
      if (ended && autoCommit) {
        connection.setAutoCommit(true);
      }
      if (ended && isolation != Connection.TRANSACTION_READ_COMMITTED) {
        connection.setTransactionIsolation(isolation);
      }
    } catch (SQLException e) {
      LOG.log(
          Level.WARNING,
          "A connection could not be reset after a stream was written: {0}",
          Sql.summary(e));
    }
  }
}
