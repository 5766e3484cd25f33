package io.blobpress.jdbi;

import static io.blobpress.testing.Engine.MARIADB;
import static io.blobpress.testing.Engine.MYSQL;
import static io.blobpress.testing.Engine.SQLITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Samples;
import io.blobpress.testing.TestDatabase;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.statement.PreparedBatch;

/** For seeded keys of many kinds, a scan meets each row once, in the order of the keys. */
class RepositoryScanTest extends RepositoryFixture {
  private static final String SETTINGS =
      "SELECT CONCAT(@@max_sort_length, @@sort_buffer_size, @@time_zone)";

  private final Random random = new Random(20_261_221);

  @DatabaseTest(MARIADB)
  void scan_longKeysWithACommonStart(TestDatabase db) {
    jdbi = Jdbi.create(db.pool(config -> config.setMaximumPoolSize(1)));
    String settings = settings();
    List<String> collations =
        List.of(
            "utf8mb4_general_ci",
            "utf8mb4_bin",
            "utf8mb4_unicode_ci",
            "utf8mb4_unicode_520_nopad_ci");
    for (String type : List.of("VARCHAR(700)", "VARCHAR(2000)", "VARCHAR(9000)", "TEXT")) {
      for (int round = 0; round < 2; round++) {
        int common = 300 + random.nextInt(type.contains("700") ? 390 : 1600);
        String start = pick(List.of("x", "ß", "東", "😀")).repeat(common);
        assertScans(
            db, type + " COLLATE " + pick(collations), String.class, i -> start + (10_000 + i));
      }
    }
    assertScans(db, "BLOB", byte[].class, i -> "x".repeat(3000) + (10_000 + i));

    assertThat(settings()).isEqualTo(settings);
  }

  @DatabaseTest(MYSQL)
  void scan_longestKeysThatMySqlIndexes(TestDatabase db) {
    for (String collation : List.of("bin", "unicode_ci", "0900_ai_ci", "0900_as_cs")) {
      String start = pick(List.of("x", "ß", "東", "😀")).repeat(760);
      assertScans(
          db, "VARCHAR(768) COLLATE utf8mb4_" + collation, String.class, i -> start + (10_000 + i));
    }
  }

  @DatabaseTest({MARIADB, MYSQL})
  void scan_keysThatCompareUnlikeTheirText(TestDatabase db) {
    String labels =
        IntStream.range(0, 1300)
            .mapToObj(i -> "'v" + (9999 - i) + "'")
            .collect(Collectors.joining(","));
    assertScans(db, "ENUM(" + labels + ")", String.class, i -> "v" + (9999 - i));
    assertScans(db, "BIT(40)", Long.class, i -> i * 1000L);
    assertScans(db, "FLOAT", Float.class, i -> 1000 + i / 1000.0);
  }

  @DatabaseTest({MARIADB, MYSQL})
  void scan_timestampsAroundAChangeOfTheClocks(TestDatabase db) {
    for (String zone : List.of("Europe/Berlin", "America/St_Johns", "Australia/Lord_Howe")) {
      assumeTrue(
          db.query("SELECT CONVERT_TZ(NOW(), '+00:00', ?)", zone).get(0) != null,
          "MariaDB needs its time zones: run mariadb-tzinfo-to-sql");
      jdbi =
          Jdbi.create(
              db.pool(
                  config -> {
                    config.setMaximumPoolSize(1);
                    config.setConnectionInitSql("SET time_zone = '" + zone + "'");
                  }));
      String settings = settings();
      Instant change = Instant.parse("2021-01-01T00:00:00Z");
      for (int round = 0; round < 4; round++) {
        change = ZoneId.of(zone).getRules().nextTransition(change).getInstant();
        // The first page ends within half an hour of the change: twice before it, twice after.
        int step = 3001 + random.nextInt(9000);
        Instant first =
            change.plusMillis((round < 2 ? -1L : 1L) * random.nextInt(1_800_000) - 500L * step);
        assertScans(
            db,
            "TIMESTAMP(3) NOT NULL DEFAULT '2000-01-01'",
            LocalDateTime.class,
            i -> LocalDateTime.ofInstant(first.plusMillis((long) i * step), ZoneOffset.UTC));
      }
      assertThat(settings()).isEqualTo(settings);
    }
  }

  @DatabaseTest(SQLITE)
  void scan_instantsStoredAsNumbers(TestDatabase db) {
    assertScans(db, "TIMESTAMP", Instant.class, i -> Instant.ofEpochMilli(i * 10_000_001L));
  }

  @DatabaseTest(except = SQLITE) // Its driver cannot read the local times that it writes.
  void scan_localTimes(TestDatabase db) {
    LocalDateTime first = LocalDateTime.parse("2021-03-28T01:00:00");
    assertScans(
        db,
        db.engine().isMySqlFamily() ? "DATETIME(6)" : "TIMESTAMP(6)",
        Instant.class,
        i -> first.plusNanos(i * 10_000_001_000L));
  }

  /** Stores row {@code i} under the {@code i}th of some rising keys, in a random order. */
  private <K> void assertScans(
      TestDatabase db, String type, Class<K> keyType, IntFunction<Object> key) {
    db.execute("DROP TABLE IF EXISTS events");
    CompressedRepository<K, byte[]> events =
        events(db, "id " + type + " UNIQUE, payload $BINARY", keyType, byte[].class);
    List<Integer> numbers = IntStream.range(0, 900 + random.nextInt(400)).boxed().toList();
    List<Integer> shuffled = new ArrayList<>(numbers);
    Collections.shuffle(shuffled, random);
    Jdbi.create(db.dataSource())
        .useTransaction(
            handle -> {
              if (db.engine().isMySqlFamily()) {
                handle.execute("SET time_zone = '+00:00'");
              }
              PreparedBatch batch = handle.prepareBatch("INSERT INTO events VALUES (?, ?)");
              for (int i : shuffled) {
                byte[] value = Samples.noise(i % 97 == 0 ? 40_000 : 4, i); // Some outgrow a page.
                batch.add(key.apply(i), press.encode(ByteBuffer.wrap(value).putInt(i).array()));
              }
              batch.execute();
            });

    List<Integer> met =
        events.scan(
            rows ->
                rows.limit(2000)
                    .map(Map.Entry::getValue)
                    .map(value -> ByteBuffer.wrap(value).getInt())
                    .toList());
    assertThat(met).as(type).isEqualTo(numbers);
  }

  private String settings() {
    return jdbi.withHandle(handle -> handle.select(SETTINGS).mapTo(String.class).one());
  }

  private String pick(List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
