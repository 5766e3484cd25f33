package io.blobpress.column;

import static io.blobpress.column.Events.order;
import static io.blobpress.testing.Engine.MARIADB;
import static io.blobpress.testing.Engine.MYSQL;
import static io.blobpress.testing.Engine.POSTGRESQL;
import static io.blobpress.testing.Engine.SQLITE;
import static org.assertj.core.api.Assertions.assertThat;

import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Samples;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * With batches of three rows, nearly every key is once the bound that the next batch seeks from.
 */
class KeyOrderTest extends EventsFixture {
  private static final List<String> TEXTS =
      List.of(
          "", " lead", "a", "B", "c d", "c-e", "Ç1", "é", "F", "ß", "z,1", "\"q\"", "it's", "\\",
          "10", "9", "東京", "😀");

  private void assertEveryRowOnce(String keyColumns, String key, List<String> literals) {
    db.execute(
        "CREATE TABLE events (" + keyColumns + ", payload $BINARY, PRIMARY KEY (" + key + "))");
    literals.forEach(
        literal -> db.execute("INSERT INTO events VALUES (" + literal + ", ?)", (Object) order(1)));
    assertEveryRowOnce(literals.size());
  }

  private void assertEveryRowOnce(int rows) {
    Column column = events.column();
    JobReport report = column.recompress().batchRows(3).run();
    List<Key> keys = new ArrayList<>();
    Column strict = column.withProfile(column.profile().with(profile -> profile.read()));
    strict.scan((key, original) -> keys.add(key)).batchRows(3).run();

    assertThat(report.failures()).isEmpty();
    assertThat(report.rows()).isEqualTo(report.rewritten()).isEqualTo(rows);
    assertThat(keys).hasSize(rows).doesNotHaveDuplicates();
    for (int i = 0; i < rows; i += 2) {
      Key parsed = column.parseKey(keys.get(i).toString());
      assertThat(parsed).isEqualTo(keys.get(i));
      assertThat(column.verify().only(parsed).run().rows()).isEqualTo(1);
      assertThat(column.verify().after(parsed).run().rows()).isEqualTo(rows - i - 1);
    }
    assertThat(column.sample().values()).hasSize(rows);
    db.execute("DROP TABLE events");
  }

  private void assertTextKeys(String type) {
    db.execute("CREATE TABLE events (id " + type + " PRIMARY KEY, payload $BINARY)");
    events.insert(
        "INSERT INTO events VALUES (?, ?)",
        TEXTS.size(),
        i -> new Object[] {TEXTS.get(i - 1), order(i)});
    assertEveryRowOnce(TEXTS.size());
  }

  private static List<String> literals(int count, IntFunction<String> literal) {
    return IntStream.range(0, count).mapToObj(literal).toList();
  }

  @DatabaseTest
  void walk_numbers() {
    assertEveryRowOnce(
        "id BIGINT",
        "id",
        literals(12, i -> i < 6 ? "" + (i * 7 - 20) : "" + (Long.MAX_VALUE - i)));
  }

  @DatabaseTest(except = SQLITE) // It has no exact decimals.
  void walk_decimals() {
    assertEveryRowOnce(
        "id DECIMAL(30, 8)",
        "id",
        literals(8, i -> (i < 4 ? "0" : "12345678901234567890") + ".0000000" + i));
  }

  @DatabaseTest
  void walk_text() {
    assertTextKeys("VARCHAR(20)");
    assertEveryRowOnce("id CHAR(8)", "id", literals(12, i -> "'k" + i + "'"));
  }

  @DatabaseTest({MARIADB, MYSQL})
  void walk_mariaDbCollationsAndTypes() {
    assertTextKeys("VARCHAR(20) COLLATE utf8mb4_bin");
    assertTextKeys("VARCHAR(20) COLLATE utf8mb4_unicode_520_ci");
    assertEveryRowOnce(
        "id VARCHAR(9) CHARACTER SET latin1",
        "id",
        literals(8, i -> "'" + "aZäÖbñÉ_".charAt(i) + i + "'"));
    assertEveryRowOnce("id BIGINT UNSIGNED", "id", literals(8, i -> "1844674407370955160" + i));
    assertEveryRowOnce(
        "a TINYINT(1), b INT(5) ZEROFILL, c YEAR",
        "a, b, c",
        literals(9, i -> i % 3 + ", " + i / 2 + ", " + (2000 + i)));
  }

  @DatabaseTest(POSTGRESQL)
  void walk_postgreSqlTypes() {
    db.execute("CREATE TYPE stage AS ENUM ('new', 'done', 'archived')");
    assertEveryRowOnce(
        "s stage, b boolean, at timestamptz",
        "s, b, at",
        literals(
            12,
            i ->
                "'%s', %b, '2025-10-26 00:30:00.00000%d+00'"
                    .formatted(List.of("new", "done", "archived").get(i % 3), i % 2 == 0, i / 2)));
  }

  @DatabaseTest
  void walk_uuidsAndBytes() {
    assertEveryRowOnce(
        db.engine() == MYSQL ? "id CHAR(36)" : "id UUID",
        "id",
        literals(12, i -> "'" + UUID.nameUUIDFromBytes(order(i)) + "'"));
    db.execute(
        "CREATE TABLE events (id "
            + (db.engine() == POSTGRESQL ? "bytea" : "VARBINARY(16)")
            + " PRIMARY KEY, payload $BINARY)");
    events.insert(
        "INSERT INTO events VALUES (?, ?)", 12, i -> new Object[] {Samples.noise(i, i), order(i)});
    assertEveryRowOnce(12);
  }

  @DatabaseTest
  void walk_compositeKeyWithTimes() {
    String time = db.engine().isMySqlFamily() ? "DATETIME(6)" : "TIMESTAMP(6)";
    assertEveryRowOnce(
        "tenant VARCHAR(9), d DATE, t " + time,
        "tenant, d, t",
        literals(
            16,
            i ->
                "'%s', '2025-01-0%d', '2025-03-30 02:30:00.0000%02d'"
                    .formatted(i % 2 == 0 ? "a" : "B", 1 + i % 3, i)));
  }

  @DatabaseTest
  void range_firstValuesOfACompositeKey_splitTheTable() {
    db.execute("CREATE TABLE events (tenant INT, n INT, payload $BINARY, PRIMARY KEY (tenant, n))");
    events.insert(
        "INSERT INTO events VALUES (?, ?, ?)", 30, i -> new Object[] {i % 3, i, order(i)});
    Column column = events.column();

    assertThat(column.recompress().after(Key.of(0)).upTo(Key.of(1)).batchRows(4).run().rewritten())
        .isEqualTo(10);
    assertThat(column.recompress().upTo(Key.of(2, 15)).run().rewritten()).isEqualTo(15);
    assertThat(column.recompress().after(Key.of(2, 15)).run().rewritten()).isEqualTo(5);
  }

  @DatabaseTest(POSTGRESQL)
  void walk_partitionedTable() {
    db.execute(
        "CREATE TABLE events (id int, region text, payload bytea, PRIMARY KEY (id, region)) PARTITION BY LIST (region)");
    db.execute("CREATE TABLE eu PARTITION OF events FOR VALUES IN ('eu')");
    db.execute("CREATE TABLE other PARTITION OF events DEFAULT");
    events.insert(
        "INSERT INTO events VALUES (?, ?, ?)",
        20,
        i -> new Object[] {i / 2, i % 2 == 0 ? "eu" : "us", order(i)});
    assertEveryRowOnce(20);
  }
}
