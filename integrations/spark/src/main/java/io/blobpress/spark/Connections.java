package io.blobpress.spark;

import static java.util.Objects.requireNonNull;

import java.io.PrintWriter;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.logging.Logger;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * The connections of one task, which are used again until it ends. A pool library would meet
 * whichever version of itself Spark's distribution has.
 */
final class Connections implements DataSource, AutoCloseable {
  private final Login login;

  /** The library's own threads need not have the class loader that knows the driver. */
  private final ClassLoader drivers = Thread.currentThread().getContextClassLoader();

  private final Deque<Connection> idle = new ConcurrentLinkedDeque<>();
  private volatile boolean closed;

  Connections(Login login) {
    this.login = login;
  }

  @Override
  public Connection getConnection() throws SQLException {
    Connection used = idle.poll();
    Connection connection = used != null ? used : login.connect(drivers);
    AtomicBoolean returned = new AtomicBoolean();
    InvocationHandler loan =
        (self, method, arguments) -> {
          if (method.getName().equals("close")) {
            if (!returned.getAndSet(true)) {
              takeBack(connection);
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

  @Override
  public Connection getConnection(String user, String password) throws SQLException {
    throw new SQLFeatureNotSupportedException();
  }

  /** One that is left without auto-commit may be in a transaction that could not be ended. */
  private void takeBack(Connection connection) throws SQLException {
    if (connection.isClosed() || !connection.getAutoCommit()) {
      connection.close();
      return;
    }
    idle.push(connection);
    if (closed) {
      close();
    }
  }

  @Override
  public void close() {
    closed = true;
    for (Connection connection = idle.poll(); connection != null; connection = idle.poll()) {
      try {
        connection.close();
      } catch (SQLException e) {
        // It has no transaction, so nothing is lost.
      }
    }
  }

  @Override
  public @Nullable PrintWriter getLogWriter() {
    return null;
  }

  @Override
  public void setLogWriter(PrintWriter out) {}

  @Override
  public int getLoginTimeout() {
    return 0;
  }

  @Override
  public void setLoginTimeout(int seconds) {}

  @Override
  public Logger getParentLogger() throws SQLFeatureNotSupportedException {
    throw new SQLFeatureNotSupportedException();
  }

  @Override
  public <T> T unwrap(Class<T> type) throws SQLException {
    throw new SQLFeatureNotSupportedException();
  }

  @Override
  public boolean isWrapperFor(Class<?> type) {
    return false;
  }
}
