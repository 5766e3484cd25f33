package io.blobpress.jdbi;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.TestDatabase;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.sqlobject.SingleValue;
import org.jdbi.v3.sqlobject.SqlObjectPlugin;
import org.jdbi.v3.sqlobject.config.RegisterConstructorMapper;
import org.jdbi.v3.sqlobject.customizer.BindMethods;
import org.jdbi.v3.sqlobject.statement.SqlBatch;
import org.jdbi.v3.sqlobject.statement.SqlQuery;
import org.jdbi.v3.sqlobject.statement.SqlUpdate;

public class SqlObjectTest {
  public record Order(long id, @Compressed Details details) {}

  @RegisterConstructorMapper(Order.class)
  public interface Orders {
    @SqlUpdate("INSERT INTO orders VALUES (:id, :details)")
    void insert(long id, @Compressed Details details);

    @SqlUpdate("INSERT INTO orders VALUES (:id, :details)")
    void insertOptional(long id, @Compressed Optional<Details> details);

    @SqlUpdate("INSERT INTO orders VALUES (:id, :details)")
    void insertList(long id, @Compressed("lists") List<Details> details);

    @SqlBatch("INSERT INTO orders VALUES (:id, :details)")
    void insertColumns(List<Long> id, @Compressed List<Details> details);

    @SqlBatch("INSERT INTO orders VALUES (:id, :details)")
    void insertAll(@BindMethods List<Order> orders);

    @SqlQuery("SELECT * FROM orders ORDER BY id")
    List<Order> all();

    @Compressed
    @SqlQuery("SELECT details FROM orders ORDER BY id")
    List<Details> allDetails();

    @Compressed
    @SqlQuery("SELECT details FROM orders WHERE id = :id")
    Details details(long id);

    @Compressed
    @SqlQuery("SELECT details FROM orders WHERE id = :id")
    Optional<Details> findDetails(long id);

    @Compressed("lists")
    @SingleValue
    @SqlQuery("SELECT details FROM orders WHERE id = :id")
    List<Details> list(long id);

    @Compressed
    @SingleValue
    @SqlQuery("SELECT details FROM orders WHERE id = :id")
    byte[] bytes(long id);
  }

  private static Orders orders(TestDatabase db) {
    db.execute("CREATE TABLE orders (id BIGINT PRIMARY KEY, details $BINARY)");
    return Jdbi.create(db.dataSource())
        .installPlugin(new SqlObjectPlugin())
        .installPlugin(BlobpressPlugin.create())
        .onDemand(Orders.class);
  }

  @DatabaseTest
  void parametersAndResults(TestDatabase db) {
    Orders orders = orders(db);
    orders.insert(1, Details.of(1));
    orders.insert(2, null);
    orders.insertOptional(3, Optional.of(Details.of(3)));
    orders.insertOptional(4, Optional.empty());

    assertThat(orders.allDetails()).containsExactly(Details.of(1), null, Details.of(3), null);
    assertThat(orders.details(1)).isEqualTo(Details.of(1));
    assertThat(orders.findDetails(3)).contains(Details.of(3));
    assertThat(orders.findDetails(4)).isEmpty();
    assertThat(orders.findDetails(5)).isEmpty();
  }

  @DatabaseTest
  void singleValue_listAndBytes(TestDatabase db) {
    Orders orders = orders(db);
    orders.insertList(1, List.of(Details.of(1), Details.of(2)));
    orders.insertList(2, List.of());

    assertThat(orders.list(1)).containsExactly(Details.of(1), Details.of(2));
    assertThat(orders.bytes(2)).asString(UTF_8).isEqualTo("[]");
  }

  @DatabaseTest
  void batches_firstValueNull(TestDatabase db) {
    Orders orders = orders(db);
    orders.insertColumns(List.of(1L, 2L), Arrays.asList(null, Details.of(2)));
    orders.insertAll(List.of(new Order(3, null), new Order(4, Details.of(4))));

    assertThat(orders.all())
        .containsExactly(
            new Order(1, null),
            new Order(2, Details.of(2)),
            new Order(3, null),
            new Order(4, Details.of(4)));
  }
}
