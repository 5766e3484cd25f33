package io.blobpress.jdbi;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.blobpress.Blobpress;
import io.blobpress.BlobpressException;
import io.blobpress.CorruptValueException;
import io.blobpress.format.Codec;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Engine;
import io.blobpress.testing.Samples;
import io.blobpress.testing.TestDatabase;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.generic.GenericType;
import org.jdbi.v3.core.mapper.ColumnMappers;
import org.jdbi.v3.core.mapper.RowMapper;
import org.jdbi.v3.core.mapper.reflect.BeanMapper;
import org.jdbi.v3.core.mapper.reflect.ConstructorMapper;
import org.jdbi.v3.core.mapper.reflect.FieldMapper;
import org.jdbi.v3.core.qualifier.QualifiedType;
import org.jdbi.v3.core.statement.PreparedBatch;
import org.jdbi.v3.core.statement.UnableToExecuteStatementException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

public class BlobpressPluginTest {
  private static final QualifiedType<Details> DETAILS =
      QualifiedType.of(Details.class).with(Compressed.class);
  private static final String INSERT =
      "INSERT INTO orders (id, details, extra) VALUES (:id, :details, :extra)";

  public record Order(
      long id, @Compressed Details details, @Compressed("lists") List<Details> extra) {}

  public record Sparse(
      long id, @Compressed Optional<Details> details, @Compressed Map<String, List<Long>> extra) {}

  @SuppressWarnings("ArrayRecordComponent") // Compared field by field.
  public record Raw(long id, @Compressed String details, @Compressed byte[] extra) {}

  public record Unannotated(long id, Details details, Optional<Details> extra) {}

  public static class Fields {
    public long id;
    @Compressed public Details details;
    @Compressed public ByteBuffer extra;
  }

  public static class Bean {
    private long id;
    private Details details;
    private String extra;

    public long getId() {
      return id;
    }

    public void setId(long id) {
      this.id = id;
    }

    @Compressed
    public Details getDetails() {
      return details;
    }

    public void setDetails(Details details) {
      this.details = details;
    }

    public String getExtra() {
      return extra;
    }

    public void setExtra(@Compressed String extra) {
      this.extra = extra;
    }
  }

  private Blobpress press;
  private Handle handle;

  private void open(TestDatabase db) {
    open(db, UnaryOperator.identity());
  }

  private void open(TestDatabase db, UnaryOperator<BlobpressPlugin> settings) {
    db.execute("CREATE TABLE orders (id BIGINT PRIMARY KEY, details $BINARY, extra $BINARY)");
    press = Blobpress.builder().profile("lists", p -> p.codec(Codec.LZ4)).build();
    handle =
        Jdbi.create(db.dataSource())
            .installPlugin(settings.apply(BlobpressPlugin.create(press)))
            .open();
  }

  @AfterEach
  void close() {
    if (handle != null) {
      handle.close();
      press.close();
    }
  }

  @DatabaseTest
  void record_twoColumnsInTheirOwnProfiles(TestDatabase db) {
    open(db);
    Order order = new Order(1, Details.of(1), List.of(Details.of(2), Details.of(3)));
    handle.createUpdate(INSERT).bindMethods(order).execute();

    assertThat(all(ConstructorMapper.of(Order.class))).containsExactly(order);
    assertThat(press.inspect(stored(db, "details")).codec()).contains(Codec.ZSTD);
    assertThat(press.inspect(stored(db, "extra")).codec()).contains(Codec.LZ4);
  }

  @DatabaseTest
  void bindByType_namedProfile(TestDatabase db) {
    open(db);
    handle
        .createUpdate(INSERT)
        .bind("id", 1)
        .bindByType("details", Details.of(1), DETAILS)
        .bindByType("extra", Details.of(2), DETAILS.with(BlobpressPlugin.qualifier("lists")))
        .execute();

    assertThat(handle.select("SELECT details FROM orders").mapTo(DETAILS).one())
        .isEqualTo(Details.of(1));
    assertThat(handle.select("SELECT extra FROM orders").mapTo(DETAILS).one())
        .isEqualTo(Details.of(2));
    assertThat(press.profile("lists").stats().written().values()).isOne();
  }

  @DatabaseTest
  void bean_annotatedOnGetterOrSetter(TestDatabase db) {
    open(db);
    Bean bean = new Bean();
    bean.setDetails(Details.of(1));
    bean.setExtra("東京 \0 😀");
    handle.createUpdate(INSERT).bindBean(bean).execute();

    assertThat(all(BeanMapper.of(Bean.class)))
        .usingRecursiveFieldByFieldElementComparator()
        .containsExactly(bean);
    assertThat(press.decodeText(stored(db, "extra"))).isEqualTo(bean.getExtra());
  }

  @DatabaseTest
  void fields_withADirectBuffer(TestDatabase db) {
    open(db);
    Fields fields = new Fields();
    fields.details = Details.of(1);
    fields.extra = ByteBuffer.allocateDirect(300).put(Samples.noise(300, 1)).flip();
    handle.createUpdate(INSERT).bindFields(fields).execute();

    Fields read = all(FieldMapper.of(Fields.class)).get(0);
    assertThat(read.details).isEqualTo(fields.details);
    assertThat(read.extra).isEqualTo(ByteBuffer.wrap(Samples.noise(300, 1)));
  }

  @DatabaseTest
  void batch_firstRowNull(TestDatabase db) {
    open(db);
    List<Order> orders = new ArrayList<>(List.of(new Order(0, null, null)));
    IntStream.range(1, 50).forEach(i -> orders.add(new Order(i, Details.of(i), List.of())));
    PreparedBatch batch = handle.prepareBatch(INSERT);
    orders.forEach(order -> batch.bindMethods(order).add());
    batch.execute();

    assertThat(all(ConstructorMapper.of(Order.class))).isEqualTo(orders);
  }

  @DatabaseTest
  void optionalAndMap_emptyOptionalIsSqlNull(TestDatabase db) {
    open(db);
    List<Sparse> rows =
        List.of(
            new Sparse(1, Optional.empty(), Map.of()),
            new Sparse(2, Optional.of(Details.of(2)), Map.of("a", List.of(1L, 2L))));
    rows.forEach(row -> handle.createUpdate(INSERT).bindMethods(row).execute());

    assertThat(all(ConstructorMapper.of(Sparse.class))).isEqualTo(rows);
    assertThat(db.query("SELECT id FROM orders WHERE details IS NULL AND extra IS NOT NULL"))
        .map(id -> ((Number) id).longValue())
        .containsExactly(1L);
  }

  @DatabaseTest
  void nullAndEmpty_stayDistinct(TestDatabase db) {
    open(db);
    List<Raw> rows = List.of(new Raw(1, null, null), new Raw(2, "", new byte[0]));
    rows.forEach(row -> handle.createUpdate(INSERT).bindMethods(row).execute());

    assertThat(all(ConstructorMapper.of(Raw.class)))
        .usingRecursiveFieldByFieldElementComparator()
        .containsExactlyElementsOf(rows);
  }

  @DatabaseTest
  void unqualifiedTypes_areUntouched(TestDatabase db) {
    open(db);
    byte[] bytes = Samples.order(1).getBytes(UTF_8);
    handle.execute("INSERT INTO orders (id, details) VALUES (1, ?)", bytes);

    assertThat(stored(db, "details")).isEqualTo(bytes);
    assertThat(handle.select("SELECT details FROM orders").mapTo(byte[].class).one())
        .isEqualTo(bytes);
    assertThat(handle.getConfig(ColumnMappers.class).findFor(Details.class)).isEmpty();
  }

  @DatabaseTest
  void withType_classNeedsNoAnnotation(TestDatabase db) {
    open(db, plugin -> plugin.withType(Details.class, "lists"));
    List<Unannotated> rows =
        List.of(
            new Unannotated(1, null, Optional.empty()),
            new Unannotated(2, Details.of(1), Optional.of(Details.of(2))));
    handle.createUpdate(INSERT).bindMethods(rows.get(0)).execute();
    handle.execute(
        "INSERT INTO orders VALUES (2, ?, ?)", Details.of(1), Optional.of(Details.of(2)));

    assertThat(all(ConstructorMapper.of(Unannotated.class))).isEqualTo(rows);
    assertThat(press.profile("lists").stats().written().values()).isEqualTo(2);
  }

  @DatabaseTest
  void withType_genericType(TestDatabase db) {
    GenericType<List<Details>> list = new GenericType<>() {};
    open(db, plugin -> plugin.withType(list, "lists"));
    handle
        .createUpdate("INSERT INTO orders (id, extra) VALUES (1, ?)")
        .bindByType(0, List.of(Details.of(1)), list)
        .execute();

    assertThat(handle.select("SELECT extra FROM orders").mapTo(list).one())
        .containsExactly(Details.of(1));
  }

  @DatabaseTest
  void map_damagedValueNamesTheColumn(TestDatabase db) {
    open(db);
    byte[] whole = press.type(Details.class).encode(Details.of(1));
    db.execute(
        "INSERT INTO orders (id, details) VALUES (1, ?)", Arrays.copyOf(whole, whole.length - 1));

    assertThatThrownBy(() -> all(ConstructorMapper.of(Order.class)))
        .isInstanceOf(CorruptValueException.class)
        .message()
        .containsIgnoringCase("orders.details: value ends after");
  }

  @DatabaseTest(Engine.H2)
  void map_varbinaryColumn(TestDatabase db) {
    open(db);
    db.execute("ALTER TABLE orders ALTER COLUMN details VARBINARY(1000)");
    Order order = new Order(1, Details.of(1), null);
    handle.createUpdate(INSERT).bindMethods(order).execute();

    assertThat(all(ConstructorMapper.of(Order.class))).containsExactly(order);
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void bind_oidColumnIsRefusedWithTheWayOut(TestDatabase db) {
    open(db);
    db.execute("CREATE TABLE old (details oid)");

    assertThat(
            catchThrowableOfType(
                UnableToExecuteStatementException.class,
                () ->
                    handle
                        .createUpdate("INSERT INTO old VALUES (?)")
                        .bindByType(0, Details.of(1), DETAILS)
                        .execute()))
        .hasMessageContaining("needs a bytea column");
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void map_oidColumnIsRefusedWithAConversionThatWorks(TestDatabase db) {
    open(db);
    db.execute("CREATE TABLE old (details oid)");
    db.execute(
        "INSERT INTO old VALUES (lo_from_bytea(0, ?))",
        press.type(Details.class).encode(Details.of(1)));

    String message =
        catchThrowableOfType(
                BlobpressException.class,
                () -> handle.select("SELECT details FROM old").mapTo(DETAILS).one())
            .getMessage();
    db.execute(message.substring(message.indexOf("ALTER TABLE")));
    assertThat(handle.select("SELECT details AS converted FROM old").mapTo(DETAILS).one())
        .isEqualTo(Details.of(1));
  }

  @DatabaseTest(Engine.H2)
  void map_objectIsRefused(TestDatabase db) {
    open(db);
    assertThatIllegalArgumentException()
        .isThrownBy(
            () ->
                handle
                    .select("SELECT extra FROM orders")
                    .mapTo(QualifiedType.of(Object.class).with(Compressed.class)))
        .withMessageContaining("does not say what is stored");
  }

  @Test
  void withType_ordinaryOrRepeatedTypeIsRefused() {
    BlobpressPlugin plugin = BlobpressPlugin.create().withType(Details.class);
    for (Class<?> type :
        List.of(String.class, byte[].class, long.class, Object.class, Instant.class)) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> plugin.withType(type))
          .withMessageContaining("@Compressed");
    }
    assertThatIllegalArgumentException()
        .isThrownBy(() -> plugin.withType(Details.class))
        .withMessageContaining("twice");
  }

  @Test
  void qualifier_equalsTheAnnotation() throws NoSuchMethodException {
    Compressed written = Order.class.getMethod("extra").getAnnotation(Compressed.class);
    assertThat(BlobpressPlugin.qualifier("lists"))
        .isEqualTo(written)
        .hasSameHashCodeAs(written)
        .isNotEqualTo(BlobpressPlugin.qualifier("other"));
  }

  private <T> List<T> all(RowMapper<T> mapper) {
    return handle.select("SELECT * FROM orders ORDER BY id").map(mapper).list();
  }

  private static byte[] stored(TestDatabase db, String column) {
    return (byte[]) db.query("SELECT " + column + " FROM orders").get(0);
  }
}
