package io.blobpress.migrations;

import static java.util.Objects.requireNonNull;

import java.io.PrintWriter;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.SQLNonTransientConnectionException;
import java.sql.SQLTransientConnectionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.logging.Logger;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** A pool of one connection that belongs to someone else, and so is never really closed. */
final class LentConnection implements DataSource, AutoCloseable {
  private static final int WAIT_SECONDS = 60;

  private final Connection connection;
  private final Semaphore free = new Semaphore(1, true);
  private volatile boolean closed;

  LentConnection(Connection connection) {
    this.connection = connection;
  }

  @Override
  public Connection getConnection() throws SQLException {
    if (!acquire()) {
      throw new SQLTransientConnectionException(
          "the migration's only connection is in use; close it before borrowing it again");
    }
    if (closed) {
      free.release();
      throw new SQLNonTransientConnectionException(
          "the migration has ended; close a Blobpress that was built on its data source before returning");
    }
    AtomicBoolean returned = new AtomicBoolean();
    InvocationHandler loan =
        (self, method, arguments) -> {
          if (method.getName().equals("close")) {
            if (!returned.getAndSet(true)) {
              free.release();
            }
            return null;
          }
          try {
            return method.invoke(connection, arguments);
          } catch (InvocationTargetException e) {
            throw requireNonNull(e.getCause());
          }
        };
    return (Connection)
        Proxy.newProxyInstance(
            getClass().getClassLoader(), new Class<?>[] {Connection.class}, loan);
  }

  private boolean acquire() {
    try {
      return free.tryAcquire(WAIT_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }

  /**
   * Waits for a borrower on another thread, so that the owner has the connection to itself again.
   */
  @Override
  public void close() {
    closed = true;
    if (acquire()) {
      free.release();
    }
  }

  @Override
  public Connection getConnection(String user, String password) throws SQLException {
    throw new SQLFeatureNotSupportedException("a migration runs as Flyway's user");
  }

  @Override
  public @Nullable PrintWriter getLogWriter() {
    return null;
  }

  @Override
  public void setLogWriter(PrintWriter out) throws SQLException {
    throw new SQLFeatureNotSupportedException("the connection is open already");
  }

  @Override
  public int getLoginTimeout() {
    return WAIT_SECONDS;
  }

  @Override
  public void setLoginTimeout(int seconds) throws SQLException {
    throw new SQLFeatureNotSupportedException("the connection is open already");
  }

  @Override
  public Logger getParentLogger() throws SQLFeatureNotSupportedException {
    throw new SQLFeatureNotSupportedException("nothing is logged");
  }

  @Override
  public <T> T unwrap(Class<T> type) throws SQLException {
    if (!isWrapperFor(type)) {
      throw new SQLException("this is no " + type.getName());
    }
    return type.cast(this);
  }

  @Override
  public boolean isWrapperFor(Class<?> type) {
    return type.isInstance(this);
  }
}
