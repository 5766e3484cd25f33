package io.blobpress.testing;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.function.Supplier;
import javax.sql.DataSource;

/** Makes a data source that picks its target at each call, as applications with tenants have. */
public final class RoutingDataSource {
  private RoutingDataSource() {}

  public static DataSource to(Supplier<DataSource> target) {
    return (DataSource)
        Proxy.newProxyInstance(
            RoutingDataSource.class.getClassLoader(),
            new Class<?>[] {DataSource.class},
            (proxy, method, arguments) -> {
              try {
                return method.invoke(target.get(), arguments);
              } catch (InvocationTargetException e) {
                throw e.getTargetException();
              }
            });
  }
}
