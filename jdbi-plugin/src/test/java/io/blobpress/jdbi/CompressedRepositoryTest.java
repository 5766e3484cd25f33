package io.blobpress.jdbi;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.blobpress.CorruptValueException;
import io.blobpress.ValueTooLargeException;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Engine;
import io.blobpress.testing.Samples;
import io.blobpress.testing.TestDatabase;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.generic.GenericType;
import org.jdbi.v3.core.statement.SqlLogger;
import org.jdbi.v3.core.statement.StatementContext;
import org.jdbi.v3.core.statement.UnableToExecuteStatementException;

class CompressedRepositoryTest extends RepositoryFixture {
  @DatabaseTest
  void insertPutFindDelete(TestDatabase db) {
    CompressedRepository<Long, Details> events = events(db, Details.class);
    events.insert(1L, Details.of(1));
    events.put(2L, Details.of(2));
    events.put(1L, Details.of(3));

    assertThatThrownBy(() -> events.insert(2L, Details.of(4)))
        .isInstanceOf(UnableToExecuteStatementException.class)
        .hasMessageNotContaining("orderNumber");
    assertThat(events.find(1L)).contains(Details.of(3));
    assertThat(events.find(2L)).contains(Details.of(2));
    assertThat(events.delete(2L)).isTrue();
    assertThat(events.delete(2L)).isFalse();
    assertThat(events.find(2L)).isEmpty();
    assertThat(events.count()).isOne();
    assertThat(press.stats().get("events").written().values()).isEqualTo(4);
  }

  @DatabaseTest
  void putAllFindAllScan_acrossBatchesAndPages(TestDatabase db) {
    CompressedRepository<Long, String> events = events(db, String.class);
    Map<Long, String> values = new TreeMap<>();
    LongStream.range(-5, 1495).forEach(key -> values.put(key, Samples.order(key)));
    values.put(700L, HexFormat.of().formatHex(Samples.noise(100_000, 1)));
    events.put(3L, "replaced");
    events.putAll(values);

    List<Long> keys = LongStream.range(-100, 1600).boxed().toList();
    assertThat(events.findAll(keys)).isEqualTo(values);
    assertThat(events.findAll(List.of())).isEmpty();
    assertThat(events.<List<Map.Entry<Long, String>>>scan(Stream::toList))
        .isEqualTo(List.copyOf(values.entrySet()));
  }

  @DatabaseTest
  void scan_fetchesOnlyWhatIsConsumed(TestDatabase db) {
    CompressedRepository<Long, String> events = events(db, String.class);
    events.putAll(
        LongStream.range(0, 1200).boxed().collect(Collectors.toMap(key -> key, Samples::order)));
    AtomicInteger statements = new AtomicInteger();
    jdbi.setSqlLogger(
        new SqlLogger() {
          @Override
          public void logAfterExecution(StatementContext context) {
            statements.incrementAndGet();
          }
        });

    assertThat(events.<List<Long>>scan(rows -> rows.limit(2).map(Map.Entry::getKey).toList()))
        .containsExactly(0L, 1L);
    assertThat(statements).hasValue(1);
    assertThat(press.stats().get("events").read().values()).isEqualTo(2);
  }

  @DatabaseTest
  void forEach_mayWriteOnAPoolOfOne(TestDatabase db) {
    jdbi = Jdbi.create(db.pool(config -> config.setMaximumPoolSize(1)));
    CompressedRepository<Long, String> events = events(db, String.class);
    events.putAll(Map.of(1L, "a", 2L, "b"));
    events.forEach((key, value) -> events.put(key, value + "!"));

    assertThat(events.findAll(List.of(1L, 2L))).isEqualTo(Map.of(1L, "a!", 2L, "b!"));
  }

  @DatabaseTest
  void sqlNull_countsAsNoValueAndEmptyDoesNot(TestDatabase db) {
    CompressedRepository<Long, String> events = events(db, String.class);
    db.execute("INSERT INTO events VALUES (1, NULL)");
    events.put(2L, "");

    assertThat(events.find(1L)).isEmpty();
    assertThat(events.size(1L)).isEmpty();
    assertThat(events.count()).isOne();
    assertThat(events.findAll(List.of(1L, 2L))).isEqualTo(Map.of(2L, ""));
    assertThat(events.<Long>scan(Stream::count)).isOne();
    assertThat(events.update(1L, old -> old + "x")).isEmpty();
    assertThat(events.update(1L, "first", old -> old + "x")).isEqualTo("firstx");
  }

  public record Address(String city) {}

  public record Customer(String name, Address address) {}

  @DatabaseTest
  void update_keepsPropertiesThatTheClassDoesNotKnow(TestDatabase db) {
    CompressedRepository<Long, Customer> events = events(db, Customer.class);
    String newer = "{'name':'a','address':{'city':'b','zip':'c'},'tier':2}".replace('\'', '"');
    db.execute("INSERT INTO events VALUES (1, ?)", press.encodeText(newer));
    events.update(1L, old -> new Customer("x", old.address()));
    events.update(1L, new Customer("", new Address("")), old -> old);

    assertThat(press.decodeText(events.findStored(1L).orElseThrow()))
        .isEqualTo(newer.replace("\"a\"", "\"x\""));
  }

  @DatabaseTest
  void stringKeys(TestDatabase db) {
    assertKeysWork(
        events(db, "id VARCHAR(50) PRIMARY KEY, payload $BINARY", String.class, String.class),
        i -> "ключ '" + i + "'; --");
  }

  @DatabaseTest(except = Engine.MYSQL) // It has no UUID type.
  void uuidKeys(TestDatabase db) {
    assertKeysWork(
        events(db, "id UUID PRIMARY KEY, payload $BINARY", UUID.class, String.class),
        CompressedRepositoryTest::uuid);
  }

  @DatabaseTest
  void uuidKeys_inATextColumn(TestDatabase db) {
    assertKeysWork(
        events(db, "id VARCHAR(36) PRIMARY KEY, payload $BINARY", UUID.class, String.class),
        CompressedRepositoryTest::uuid);
  }

  @DatabaseTest
  void put_keepsOtherColumnsThatAreRequired(TestDatabase db) {
    CompressedRepository<Long, String> events =
        events(
            db,
            "id BIGINT PRIMARY KEY, title VARCHAR(9) NOT NULL, payload $BINARY",
            Long.class,
            String.class);
    db.execute("INSERT INTO events (id, title) VALUES (1, 'one'), (2, 'two')");
    events.put(1L, "a");
    events.put(1L, "a");
    events.putAll(Map.of(1L, "b", 2L, "c"));

    assertThat(events.findAll(List.of(1L, 2L))).isEqualTo(Map.of(1L, "b", 2L, "c"));
    assertThat(db.query("SELECT title FROM events ORDER BY id")).containsExactly("one", "two");
    assertThatThrownBy(() -> events.put(3L, "d"))
        .isInstanceOf(UnableToExecuteStatementException.class);
  }

  @DatabaseTest
  void size_comesFromTheHeader(TestDatabase db) {
    CompressedRepository<Long, String> events = events(db, String.class);
    events.put(1L, "abc".repeat(50_000) + HexFormat.of().formatHex(Samples.noise(9000, 1)));
    db.execute("INSERT INTO events VALUES (2, ?)", "plain text".getBytes(UTF_8));

    assertThat(events.size(1L))
        .contains(
            new StoredSize(events.findStored(1L).orElseThrow().length, OptionalLong.of(168_000)));
    assertThat(events.size(2L)).contains(new StoredSize(10, OptionalLong.empty()));
    assertThat(events.size(3L)).isEmpty();
    assertThat(press.stats().get("events").read().values()).isZero();
  }

  @DatabaseTest
  void genericValues(TestDatabase db) {
    events(db, String.class);
    CompressedRepository<Long, List<Details>> lists =
        CompressedRepository.builder(Long.class, new GenericType<List<Details>>() {})
            .table("events")
            .columns("id", "payload")
            .profile("lists")
            .build(jdbi, press);
    lists.put(1L, List.of(Details.of(1)));

    assertThat(lists.find(1L)).contains(List.of(Details.of(1)));
    assertThat(press.stats().get("lists").written().values()).isOne();
  }

  @DatabaseTest
  void find_damagedValueNamesColumnAndKey(TestDatabase db) {
    CompressedRepository<Long, String> events = events(db, String.class);
    db.execute(
        "INSERT INTO events VALUES (42, ?)", Arrays.copyOf(press.encodeText(Samples.order(1)), 50));

    assertThatThrownBy(() -> events.find(42L))
        .isInstanceOf(CorruptValueException.class)
        .message()
        .containsIgnoringCase("events.payload, key 42: value ends after 50 bytes");
    assertThatThrownBy(() -> events.forEach((key, value) -> {})).hasMessageContaining("key 42");
  }

  @DatabaseTest({Engine.MARIADB, Engine.MYSQL})
  void put_valueOrKeyThatTheServerWouldCut(TestDatabase db) {
    jdbi = Jdbi.create(db.pool(config -> config.setConnectionInitSql("SET sql_mode = ''")));
    CompressedRepository<String, byte[]> events =
        events(db, "id VARCHAR(3) PRIMARY KEY, payload BLOB", String.class, byte[].class);
    events.put("abc", new byte[] {1});

    assertThatThrownBy(() -> events.put("abc", Samples.noise(70_000, 1)))
        .isInstanceOf(ValueTooLargeException.class)
        .hasMessageContainingAll("key abc", "65,535");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> events.put("abcd", new byte[] {2}))
        .withMessageContaining("3 characters");
    assertThat(events.find("abc")).contains(new byte[] {1});
  }

  @DatabaseTest({Engine.MARIADB, Engine.MYSQL})
  void putAll_aroundThePacketLimit(TestDatabase db) {
    CompressedRepository<Long, byte[]> events = events(db, byte[].class);
    int packet = ((Number) db.query("SELECT @@max_allowed_packet").get(0)).intValue();
    byte[] half = Samples.noise(packet / 2 - (db.engine() == Engine.MYSQL ? 20_000 : 0), 1);
    events.putAll(Map.of(1L, half, 2L, half, 3L, half));

    assertThatThrownBy(() -> events.put(1L, Samples.noise(packet, 2)))
        .isInstanceOf(ValueTooLargeException.class)
        .hasMessageContaining("max_allowed_packet");
    assertThat(
            events.<Long>scan(
                rows -> rows.filter(row -> Arrays.equals(row.getValue(), half)).count()))
        .isEqualTo(3);
  }

  @DatabaseTest(Engine.MYSQL)
  void put_overHalfThePacketLimit_needsServerPreparedStatements(TestDatabase db) {
    int packet = ((Number) db.query("SELECT @@max_allowed_packet").get(0)).intValue();
    byte[] value = Samples.noise(packet / 2 + 1000, 1);
    assertThatThrownBy(() -> events(db, byte[].class).put(1L, value))
        .isInstanceOf(ValueTooLargeException.class);

    db.execute("DROP TABLE events");
    jdbi =
        Jdbi.create(db.pool(config -> config.addDataSourceProperty("useServerPrepStmts", "true")));
    CompressedRepository<Long, byte[]> events = events(db, byte[].class);
    events.put(1L, value);
    assertThat(events.find(1L).orElseThrow()).isEqualTo(value);
  }

  private static UUID uuid(int seed) {
    return UUID.nameUUIDFromBytes(Samples.noise(8, seed));
  }

  private static <K> void assertKeysWork(
      CompressedRepository<K, String> events, IntFunction<K> key) {
    Map<K, String> values = new HashMap<>();
    IntStream.range(0, 600).forEach(i -> values.put(key.apply(i), "value " + i));
    events.putAll(values);
    Map<K, String> scanned = new HashMap<>();
    events.forEach((k, value) -> assertThat(scanned.put(k, value)).isNull());

    assertThat(scanned).isEqualTo(values);
    assertThat(events.findAll(values.keySet())).isEqualTo(values);
    assertThat(events.update(key.apply(7), old -> old + "!")).contains("value 7!");
    assertThat(events.delete(key.apply(7))).isTrue();
  }
}
