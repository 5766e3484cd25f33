package io.blobpress;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.util.concurrent.Callable;
import javax.sql.DataSource;

/** Data sources that choose their connection as frameworks do. */
public final class Routing {
  private Routing() {}

  public static DataSource dataSource(Callable<Connection> connections) {
    return proxy(DataSource.class, (proxy, method, arguments) -> connections.call());
  }

  /** The connection of a transaction as Spring lends it: closing it does nothing. */
  static Connection lent(Connection connection) {
    return proxy(
        Connection.class,
        (proxy, method, arguments) -> {
          try {
            return method.getName().equals("close") ? null : method.invoke(connection, arguments);
          } catch (InvocationTargetException e) {
            throw e.getCause();
          }
        });
  }

  private static <T> T proxy(Class<T> type, InvocationHandler handler) {
    return type.cast(
        Proxy.newProxyInstance(Routing.class.getClassLoader(), new Class<?>[] {type}, handler));
  }
}
