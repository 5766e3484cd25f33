package io.blobpress.column;

import static io.blobpress.column.Events.order;
import static io.blobpress.testing.Engine.H2;
import static io.blobpress.testing.Engine.H2_POSTGRESQL_MODE;
import static io.blobpress.testing.Engine.MARIADB;
import static io.blobpress.testing.Engine.MYSQL;
import static io.blobpress.testing.Engine.POSTGRESQL;
import static io.blobpress.testing.Engine.SQLITE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.blobpress.TrainingResult;
import io.blobpress.UnknownFormatException;
import io.blobpress.testing.DatabaseTest;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

class SamplingTest extends EventsFixture {
  private static final int LARGE = 60_000;

  /** Each value is its row's number, padded so that PostgreSQL too has to leave pages out. */
  private void createLarge(String columns, String key, String expressions) {
    db.execute(
        "CREATE TABLE events (" + columns + ", payload VARCHAR(500), PRIMARY KEY (" + key + "))");
    fillLarge(expressions);
  }

  private void fillLarge(String expressions) {
    String numbers =
        switch (db.engine()) {
          case H2, H2_POSTGRESQL_MODE -> "SYSTEM_RANGE(0, " + (LARGE - 1) + ") numbers(n)";
          case SQLITE ->
              "(WITH RECURSIVE c(n) AS (SELECT 0 UNION ALL SELECT n + 1 FROM c LIMIT "
                  + LARGE
                  + ") SELECT n FROM c)";
          case POSTGRESQL -> "generate_series(0, " + (LARGE - 1) + ") n";
          case MARIADB, MYSQL -> "(SELECT seq n FROM " + sequence(LARGE) + ") numbers";
        };
    int width = db.engine() == POSTGRESQL ? 500 : 6;
    String payload =
        db.engine() == SQLITE ? "printf('%06d', n)" : "LPAD(CONCAT(n, ''), " + width + ", '0')";
    db.execute("INSERT INTO events SELECT " + expressions + ", " + payload + " FROM " + numbers);
  }

  /** Each tenth of the rows must have between a third and three times its share of the sample. */
  private ColumnSample assertSpread() {
    ColumnSample sample = events.column().sample();
    int[] tenths = new int[10];
    sample
        .values()
        .forEach(value -> tenths[Integer.parseInt(new String(value, UTF_8)) * 10 / LARGE]++);
    int size = sample.values().size();

    assertThat(size).isBetween(10_000, 20_000);
    assertThat(IntStream.of(tenths))
        .as(Arrays.toString(tenths))
        .allMatch(count -> count > size / 30 && count < size * 3 / 10);
    assertThat(sample.estimatedRows()).isCloseTo(LARGE, withinPercentage(25));
    return sample;
  }

  @DatabaseTest({H2, POSTGRESQL, MARIADB, MYSQL, SQLITE})
  void sample_numbersWithAHugeGap_isSpread() {
    createLarge("id BIGINT", "id", "CASE WHEN n < 54000 THEN n ELSE 9000000000000000000 + n END");
    assertSpread();
  }

  @DatabaseTest({MARIADB, MYSQL})
  void sample_textInMixedCaseWithACommonPrefix_isSpread() {
    createLarge(
        "id VARCHAR(60)",
        "id",
        "CONCAT(IF(n % 2, 'USER/', 'user/'), ELT(1 + n DIV 15000, 'Anna', 'bob', 'Émile', '東京'), LPAD(n, 9, '0'))");
    assertSpread();
  }

  @DatabaseTest(MARIADB)
  void sample_uuidsThatSortByTheirLastGroup_isSpread() {
    createLarge(
        "id UUID",
        "id",
        "CONCAT(LEFT(MD5(n), 8), '-0000-4000-8000-', LPAD(HEX(n * 4000000000), 12, '0'))");
    assertSpread();
  }

  @DatabaseTest({MARIADB, MYSQL})
  void sample_oneTenantWithMostRows_isSpread() {
    createLarge(
        "tenant INT, t DATETIME",
        "tenant, t",
        "IF(n < 6000, n, 6000), TIMESTAMP '2025-01-01 00:00:00' + INTERVAL n MINUTE");
    assertSpread();
  }

  @DatabaseTest(POSTGRESQL)
  void sample_partitionsNeverAnalyzed_isSpread() {
    db.execute("CREATE TABLE events (id int PRIMARY KEY, payload text) PARTITION BY RANGE (id)");
    db.execute("CREATE TABLE early PARTITION OF events FOR VALUES FROM (0) TO (10000)");
    db.execute("CREATE TABLE late PARTITION OF events DEFAULT");
    fillLarge("n");

    assertThat(assertSpread().tableBytes().orElseThrow()).isGreaterThan(500L * LARGE);
    Scan half = events.column().verify().after(Key.of(LARGE / 10));
    assertThat(half.onProgress(report -> half.cancel()).run().estimatedRows())
        .isCloseTo(LARGE * 9 / 10, withinPercentage(10));
  }

  @DatabaseTest
  void sample_smallTableOnAReadOnlyConnection_isExact() {
    events.create("$BINARY", 30, id -> id % 3 == 0 ? null : new byte[id]);

    ColumnSample sample =
        Column.of(events.press, db.pool(config -> config.setReadOnly(true)), "events", "payload")
            .sample();

    assertThat(sample.values()).hasSize(20);
    assertThat(
            List.of(
                sample.estimatedRows(), sample.estimatedValues(), sample.estimatedStoredBytes()))
        .containsExactly(30L, 20L, 300L);
  }

  @DatabaseTest
  void sampleAndTrain_emptyTable_saySo() {
    Column column = events.create(0);
    assertThat(column.sample().estimatedRows()).isZero();
    assertThat(column.train().result().outcome()).isEqualTo(TrainingResult.Outcome.TOO_FEW_SAMPLES);
    assertThat(column.recompress().run().complete()).isTrue();
  }

  @DatabaseTest(POSTGRESQL)
  void sample_hugeValues_staysWithinItsBytesAndKnowsPostgreSqlsOwnCompression() {
    Column column = events.create(0);
    db.execute(
        "INSERT INTO events SELECT n, convert_to(repeat('a', CASE WHEN n % 2 = 0 THEN 9000000 ELSE 3000000 END), 'UTF8') FROM generate_series(1, 30) n");

    ColumnSample sample = column.sample();

    assertThat(sample.values()).hasSize(11).allMatch(value -> value.length == 3_000_000);
    assertThat(sample.oversizedRows()).isPositive();
    assertThat(sample.estimatedStoredBytes()).isCloseTo(180_000_000L, withinPercentage(20));
    assertThat(sample.estimatedDiskBytes()).isBetween(1L, sample.estimatedStoredBytes() / 20);
  }

  @DatabaseTest
  void train_someUnreadableRows_leavesThemOutAndCountsThem() {
    Column column = events.create("$BINARY", 300, id -> id % 100 == 0 ? events.cut(id) : order(id));

    ColumnTraining training = column.train();

    assertThat(training.result().published()).isTrue();
    assertThat(training.result().samples()).isEqualTo(297);
    assertThat(training.unreadableRows()).isEqualTo(3);
    assertThat(training.firstFailure().orElseThrow().key())
        .isIn(Key.of(100), Key.of(200), Key.of(300));
    assertThat(events.press.dictionaries().activeId("events"))
        .isEqualTo(training.result().dictionaryId());
  }

  @DatabaseTest(H2)
  void train_noReadableRow_failsWithTheCause() {
    Column column =
        events
            .create(50)
            .withProfile(events.press.profile("events").with(profile -> profile.read()));
    assertThatThrownBy(column::train)
        .isInstanceOf(UnknownFormatException.class)
        .hasMessageContaining(", key ");
  }
}
