package io.blobpress.column.internal.workers;

import io.blobpress.DatabaseException;
import io.blobpress.column.internal.keys.Lender;
import io.blobpress.internal.sql.Dialect;
import io.blobpress.internal.sql.SqlFunction;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import javax.sql.DataSource;

/**
 * Lends connections to workers so that they never fail because of each other. Each is borrowed on
 * the job's thread, because a data source may choose the tenant or the user by thread.
 */
public final class SharedLender implements Lender {
  private record Loan(Connection connection, Object physical, CompletableFuture<Boolean> ended) {}

  private final DataSource dataSource;
  private final Workers workers;
  private final boolean oneWriter;
  private final ReadWriteLock turns = new ReentrantReadWriteLock(true);

  /** By the driver's own connection. */
  private final Map<Object, Loan> loans = Collections.synchronizedMap(new IdentityHashMap<>());

  /**
   * With {@code oneWriter}, a worker writes only while no other has a transaction, since there even
   * a reader can make a commit time out.
   */
  public SharedLender(DataSource dataSource, Workers workers, boolean oneWriter) {
    this.dataSource = dataSource;
    this.workers = workers;
    this.oneWriter = oneWriter;
  }

  @Override
  public <T> T lend(boolean toWrite, SqlFunction<Connection, T> work) throws SQLException {
    Lock turn = toWrite && oneWriter ? turns.writeLock() : turns.readLock();
    turn.lock();
    try {
      Loan loan = borrow();
      try (Connection connection = loan.connection()) {
        return work.apply(connection);
      } finally {
        loans.remove(loan.physical());
        loan.ended().complete(true);
      }
    } finally {
      turn.unlock();
    }
  }

  private Loan borrow() throws SQLException {
    try {
      return workers.call(this::borrowWhenFree);
    } catch (DatabaseException e) {
      throw e.getCause();
    }
  }

  /** A pool or a server that has no connection left may have one when a worker is done. */
  private Loan borrowWhenFree() {
    while (true) {
      Optional<Loan> other;
      synchronized (loans) {
        other = loans.values().stream().findAny();
      }
      try {
        return register(dataSource.getConnection());
      } catch (SQLException e) {
        other.orElseThrow(() -> new DatabaseException(e)).ended().join();
      }
    }
  }

  /** Some data sources hand the same connection to everyone who asks. */
  private Loan register(Connection connection) throws SQLException {
    try {
      connection.getMetaData(); // A lazy proxy finds its target now, on this thread.
      Loan loan = new Loan(connection, Dialect.physical(connection), new CompletableFuture<>());
      Loan earlier = loans.get(loan.physical());
      if (earlier != null) {
        earlier.ended().join();
      }
      loans.put(loan.physical(), loan);
      return loan;
    } catch (SQLException | RuntimeException e) {
      try (connection) {
        throw e;
      }
    }
  }
}
