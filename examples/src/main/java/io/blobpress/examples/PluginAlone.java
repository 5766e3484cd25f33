package io.blobpress.examples;

import io.blobpress.jdbi.BlobpressPlugin;
import io.blobpress.jdbi.Compressed;
import java.util.List;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.mapper.reflect.ConstructorMapper;

/** The least that a program needs: the Jdbi plugin and a driver, with no table of the library's. */
public final class PluginAlone {
  public record Details(String customer, List<String> items) {}

  public record Order(long id, @Compressed Details details) {}

  public static void main(String[] args) {
    Jdbi jdbi = Jdbi.create("jdbc:h2:mem:shop").installPlugin(BlobpressPlugin.create());
    jdbi.useHandle(
        handle -> {
          handle.execute("CREATE TABLE orders (id BIGINT PRIMARY KEY, details BLOB)");
          Order order = new Order(1, new Details("ACME", List.of("anvil", "rope")));
          handle
              .createUpdate("INSERT INTO orders VALUES (:id, :details)")
              .bindMethods(order)
              .execute();
          System.out.println(
              handle.select("SELECT * FROM orders").map(ConstructorMapper.of(Order.class)).one());
        });
  }
}
