package io.blobpress.examples;

import io.blobpress.Blobpress;
import io.blobpress.format.Codec;
import io.blobpress.jdbi.BlobpressPlugin;
import io.blobpress.jdbi.Compressed;
import io.blobpress.jdbi.CompressedRepository;
import java.util.List;
import java.util.Optional;
import javax.sql.DataSource;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.qualifier.QualifiedType;
import org.jdbi.v3.sqlobject.SingleValue;
import org.jdbi.v3.sqlobject.SqlObjectPlugin;
import org.jdbi.v3.sqlobject.config.RegisterConstructorMapper;
import org.jdbi.v3.sqlobject.customizer.BindMethods;
import org.jdbi.v3.sqlobject.statement.SqlBatch;
import org.jdbi.v3.sqlobject.statement.SqlQuery;
import org.jdbi.v3.sqlobject.statement.SqlUpdate;

/** The code of docs/jdbi.md. */
public final class JdbiGuide {
  private JdbiGuide() {}

  public record Item(String sku, int quantity) {}

  public record Details(String note, List<Item> items) {}

  public record Order(
      long id, @Compressed("orders") Details details, @Compressed Optional<String> log) {}

  @RegisterConstructorMapper(Order.class)
  public interface OrderDao {
    @SqlBatch("INSERT INTO orders (id, details, log) VALUES (:id, :details, :log)")
    void insert(@BindMethods List<Order> orders);

    @SqlQuery("SELECT * FROM orders WHERE id = :id")
    Optional<Order> find(long id);

    @SqlUpdate("UPDATE orders SET items = :items WHERE id = :id")
    void setItems(long id, @Compressed List<Item> items);

    @SqlQuery("SELECT items FROM orders WHERE id = :id")
    @Compressed
    @SingleValue
    List<Item> items(long id);
  }

  static Blobpress configure() {
    Blobpress press =
        Blobpress.builder()
            .profile("orders", p -> p.writeRarely())
            .profile("sessions", p -> p.codec(Codec.LZ4).minSize(200))
            .build();
    return press;
  }

  static Jdbi connect(DataSource dataSource, Blobpress press) {
    Jdbi jdbi =
        Jdbi.create(dataSource)
            .installPlugin(new SqlObjectPlugin())
            .installPlugin(BlobpressPlugin.create(press));
    return jdbi;
  }

  static Details bindByType(Handle handle, Details details) {
    QualifiedType<Details> type =
        QualifiedType.of(Details.class).with(BlobpressPlugin.qualifier("orders"));
    handle
        .createUpdate("UPDATE orders SET details = ? WHERE id = 1")
        .bindByType(0, details, type)
        .execute();
    Details read = handle.select("SELECT details FROM orders WHERE id = 1").mapTo(type).one();
    return read;
  }

  static void registerByType(Jdbi jdbi, Blobpress press) {
    jdbi.installPlugin(BlobpressPlugin.create(press).withType(Details.class, "orders"));
  }

  static Optional<Details> useRepository(Jdbi jdbi, Blobpress press, Details details) {
    CompressedRepository<Long, Details> orders =
        CompressedRepository.builder(Long.class, Details.class)
            .table("orders")
            .columns("id", "details")
            .build(jdbi, press);

    orders.put(7L, details);
    orders.update(7L, old -> new Details("urgent", old.items()));
    Optional<Details> found = orders.find(7L);
    return found;
  }
}
