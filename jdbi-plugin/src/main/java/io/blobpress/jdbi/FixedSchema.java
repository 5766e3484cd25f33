package io.blobpress.jdbi;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import org.jspecify.annotations.Nullable;

/**
 * A connection for the length of one call, in which its schema cannot change. It asks the server
 * for the schema once, where the dictionary check would ask for each value.
 */
final class FixedSchema implements InvocationHandler {
  private final Connection connection;
  private @Nullable String schema;

  private FixedSchema(Connection connection) {
    this.connection = connection;
  }

  static Connection of(Connection connection) {
    return (Connection)
        Proxy.newProxyInstance(
            FixedSchema.class.getClassLoader(),
            new Class<?>[] {Connection.class},
            new FixedSchema(connection));
  }

  @Override
  public @Nullable Object invoke(Object proxy, Method method, Object[] arguments) throws Throwable {
    if (method.getName().equals("getSchema")) {
      schema = schema == null ? connection.getSchema() : schema;
      return schema;
    }
    try {
      return method.invoke(connection, arguments);
    } catch (InvocationTargetException e) {
      throw requireNonNull(e.getCause());
    }
  }
}
