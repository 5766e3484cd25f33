package io.blobpress.examples;

import io.blobpress.Blobpress;
import io.blobpress.ProfileBuilder;
import io.blobpress.column.Column;
import io.blobpress.column.JobReport;
import io.blobpress.jdbi.BlobpressPlugin;
import io.blobpress.jdbi.Compressed;
import io.blobpress.migrations.BlobpressMigrations;
import javax.sql.DataSource;
import org.h2.jdbcx.JdbcConnectionPool;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.mapper.reflect.ConstructorMapper;

/** The README's first example. */
public final class QuickStart {
  public record Details(String customer, String status, String deliveryInstructions) {}

  public record Order(long id, @Compressed("orders") Details details) {}

  public static void main(String[] args) {
    DataSource db = JdbcConnectionPool.create("jdbc:h2:mem:shop", "", "");
    BlobpressMigrations.migrate(db); // The tables that hold the dictionaries.
    try (Blobpress press =
            Blobpress.builder().dictionaries(db).defaults(ProfileBuilder::strictObjects).build();
        Handle sql = Jdbi.create(db).installPlugin(BlobpressPlugin.create(press)).open()) {
      sql.execute("CREATE TABLE orders (id BIGINT PRIMARY KEY, details BLOB)");
      for (int id = 0; id < 1000; id++) {
        Details details = new Details("customer " + id, "shipped", "Leave it with a neighbour");
        sql.createUpdate("INSERT INTO orders VALUES (:id, :details)")
            .bindMethods(new Order(id, details))
            .execute();
      }

      Column column = Column.of(press, db, "orders", "details");
      column.train(); // New rows use the dictionary from here on.
      JobReport report = column.recompress().run();
      System.out.println(report.bytesBefore() + " bytes became " + report.bytesAfter());
      System.out.println(
          sql.select("SELECT * FROM orders").map(ConstructorMapper.of(Order.class)).first());
    }
  }
}
