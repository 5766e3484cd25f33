package io.blobpress.column;

import static io.blobpress.testing.Engine.H2;
import static io.blobpress.testing.Engine.MARIADB;
import static io.blobpress.testing.Engine.MYSQL;
import static io.blobpress.testing.Engine.POSTGRESQL;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.zaxxer.hikari.HikariDataSource;
import io.blobpress.testing.DatabaseTest;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** For random key types, collations, zones and page sizes, every walk meets each row once. */
class WalkPropertyTest extends EventsFixture {
  private static final long SEED = Long.getLong("blobpress.seed", 1);
  private static final int ROUNDS = Integer.getInteger("blobpress.rounds", 2);
  private static final List<String> ZONES =
      List.of("Europe/Berlin", "America/St_Johns", "Australia/Lord_Howe");
  private static final List<String> LETTERS =
      List.of("a", "A", "b", "ä", "ß", "ss", " ", "-", ",", "\"", "1", "é", "東", "😀");

  /** A column's type, and random SQL literals of it. */
  private record KeyType(String sql, Supplier<String> literal) {}

  private final Random random = new Random(SEED);
  private String zone = "";

  @DatabaseTest({H2, POSTGRESQL, MARIADB, MYSQL})
  void everyWalk_meetsEachRowOnce() {
    for (int round = 0; round < ROUNDS; round++) {
      for (KeyType type : types()) {
        zone = pick(ZONES);
        List<KeyType> key = new ArrayList<>(List.of(type));
        if (random.nextBoolean()) {
          key.add(random.nextInt(2), pick(shortTypes()));
        }
        int rows = create(key);
        try (HikariDataSource pool = db.pool(config -> config.setConnectionInitSql(setZone()))) {
          String[] names = names(key).toArray(String[]::new);
          Column column = Column.of(events.press, pool, "events", "payload", names);
          String what =
              "seed %d, %s, %s".formatted(SEED, zone, key.stream().map(KeyType::sql).toList());
          check(column, rows, what);
          checkRanges(column, key, rows, what);
        }
        db.execute("DROP TABLE events");
      }
    }
  }

  private void check(Column column, int rows, String what) {
    assertThat(
            column
                .recompress()
                .source("body")
                .dryRun()
                .workers(3)
                .batchRows(page())
                .run()
                .rewritten())
        .as(what)
        .isEqualTo(rows);
    JobReport fill =
        column.recompress().source("body").workers(1 + random.nextInt(3)).batchRows(page()).run();
    assertThat(fill.rows()).as(what).isEqualTo(fill.rewritten()).isEqualTo(rows);
    assertThat(fill.complete()).as(what).isTrue();

    List<Key> keys = new ArrayList<>();
    List<String> met = new ArrayList<>();
    column
        .scan(
            (key, original) -> {
              keys.add(key);
              met.add(new String(original, UTF_8));
            })
        .batchRows(page())
        .run();
    assertThat(new ArrayList<Object>(met))
        .as(what)
        .containsExactlyInAnyOrderElementsOf(db.query("SELECT body FROM events"));

    int split = random.nextInt(rows);
    Key bound = column.parseKey(keys.get(split).toString());
    assertThat(
            List.of(
                column.verify().only(bound).run().rows(),
                column.verify().upTo(bound).batchRows(page()).run().rows(),
                column.verify().after(bound).batchRows(page()).run().rows()))
        .as(what)
        .containsExactly(1L, split + 1L, rows - split - 1L);
  }

  /** The ranges are serialized, and walked in two time zones, also after more inserts. */
  private void checkRanges(Column column, List<KeyType> key, int rows, String what) {
    int parts = 1 + random.nextInt(random.nextBoolean() ? 4 : 40);
    List<KeyRange> ranges = column.split(parts).stream().map(EventsFixture::sent).toList();
    assertThat(ranges).as(what).hasSizeBetween(Math.min(parts, rows), parts);
    assertThat(ranges.stream().map(range -> column.verify().range(range).run().rows()))
        .as(what)
        .allMatch(size -> size == rows / parts || size == rows / parts + 1);

    insert(key, 30, 45);
    Column elsewhere =
        Column.of(
            events.press, db.dataSource(), "events", "payload", names(key).toArray(String[]::new));
    Map<KeyRange, JobReport> reports = new HashMap<>();
    for (KeyRange range : ranges) {
      Column either = random.nextBoolean() ? column : elsewhere;
      reports.put(
          range, sent(either.recompress().source("body").range(range).batchRows(page()).run()));
    }
    JobReport all = JobReport.merge(reports);
    int later = db.query("SELECT body FROM events").size();
    assertThat(all.rows()).as(what).isEqualTo(later);
    assertThat(all.rewritten()).as(what).isEqualTo(later - rows);
    assertThat(all.complete()).as(what).isTrue();
  }

  /** Returns the number of rows. Which keys are duplicates is for the database to say. */
  private int create(List<KeyType> key) {
    db.execute(
        "CREATE TABLE events (%s, body VARCHAR(20), payload $BINARY, UNIQUE (%s))"
            .formatted(
                IntStream.range(0, key.size())
                    .mapToObj(i -> "k" + i + " " + key.get(i).sql() + " NOT NULL")
                    .collect(Collectors.joining(", ")),
                String.join(", ", names(key))));
    insert(key, 0, 30);
    return db.query("SELECT body FROM events").size();
  }

  private void insert(List<KeyType> key, int from, int to) {
    for (int row = from; row < to; row++) {
      String values =
          key.stream().map(type -> type.literal().get()).collect(Collectors.joining(", "));
      try {
        String insert = "INSERT INTO events VALUES (%s, 'row %d', NULL)".formatted(values, row);
        if (db.engine().isMySqlFamily()) {
          executeInUtc(insert);
        } else {
          db.execute(insert);
        }
      } catch (IllegalStateException e) {
        assertThat(e.getCause().getMessage()).containsPattern("(?i)duplicate|unique");
      }
    }
  }

  private static List<String> names(List<KeyType> key) {
    return IntStream.range(0, key.size()).mapToObj(i -> "k" + i).toList();
  }

  private List<KeyType> shortTypes() {
    return List.of(
        new KeyType("INT", () -> "" + random.nextInt(-2, 2)),
        new KeyType("VARCHAR(9)" + collation(), () -> "'" + pick(LETTERS) + "'"),
        db.engine().isMySqlFamily()
            ? new KeyType("TIMESTAMP", () -> time(1_800_000_000, ""))
            : new KeyType("TIMESTAMP WITH TIME ZONE", () -> time(1_800_000_000, "+00")));
  }

  private List<KeyType> types() {
    List<KeyType> types = new ArrayList<>();
    types.add(new KeyType("BIGINT", () -> "" + random.nextLong()));
    types.add(new KeyType("DECIMAL(30, 9)", () -> random.nextLong() + "." + random.nextInt(999)));
    types.add(
        new KeyType(
            db.engine() == MYSQL ? "CHAR(36)" : "UUID",
            () -> "'" + new UUID(random.nextLong(), random.nextLong() | Long.MIN_VALUE) + "'"));
    types.add(new KeyType("VARCHAR(20)" + collation(), () -> text("")));
    if (db.engine() != MYSQL) { // Its indexes hold 3,072 bytes.
      types.add(new KeyType("VARCHAR(2000)" + collation(), () -> text("x".repeat(1100))));
    }
    if (db.engine().isMySqlFamily()) {
      types.add(new KeyType("VARCHAR(700)" + collation(), () -> text("é".repeat(600))));
      if (db.engine() == MARIADB) {
        types.add(new KeyType("LONGTEXT" + collation(), () -> text("東".repeat(1500))));
      }
      types.add(
          new KeyType(
              db.engine() == MYSQL ? "VARBINARY(3000)" : "VARBINARY(4000)",
              () -> "x'" + "00".repeat(1100) + hex() + "'"));
      types.add(new KeyType("DATETIME(6)", () -> time(1, "")));
      types.add(new KeyType("TIMESTAMP(6)", () -> time(1, "")));
      types.add(new KeyType("TIMESTAMP", () -> time(600_000_000, "")));
    } else {
      types.add(
          db.engine() == H2
              ? new KeyType("VARBINARY(9)", () -> "x'" + hex() + "'")
              : new KeyType("bytea", () -> "'\\x" + hex() + "'"));
      types.add(new KeyType("TIMESTAMP(6)", () -> time(1, "")));
      types.add(new KeyType("TIMESTAMP(6) WITH TIME ZONE", () -> time(1, "+00")));
    }
    return types;
  }

  private String collation() {
    if (db.engine() == H2) {
      return "";
    }
    if (db.engine() == MYSQL) {
      return " COLLATE utf8mb4_" + pick(List.of("bin", "general_ci", "0900_ai_ci", "0900_as_cs"));
    }
    return " COLLATE "
        + (db.engine().isMySqlFamily()
            ? pick(
                List.of(
                    "utf8mb4_bin",
                    "utf8mb4_nopad_bin",
                    "utf8mb4_general_ci",
                    "utf8mb4_unicode_520_ci",
                    "utf8mb4_uca1400_as_cs"))
            : pick(
                db.query(
                    "SELECT DISTINCT quote_ident(collname) FROM pg_collation"
                        + " WHERE collname IN ('C', 'default', 'und-x-icu', 'sv-x-icu') ORDER BY 1")));
  }

  private String text(String prefix) {
    return IntStream.range(0, random.nextInt(4))
        .mapToObj(i -> pick(LETTERS))
        .collect(Collectors.joining("", "'" + prefix, "'"));
  }

  private String hex() {
    byte[] bytes = new byte[random.nextInt(4)];
    random.nextBytes(bytes);
    return HexFormat.of().formatHex(bytes);
  }

  /** A time in UTC, within two hours of one of the zone's two clock changes of a year. */
  private String time(long stepMicros, String suffix) {
    Instant from = Instant.parse(pick(List.of("2025-01-01T00:00:00Z", "2025-07-01T00:00:00Z")));
    long steps = 7_200_000_000L / stepMicros;
    Instant time =
        ZoneId.of(zone)
            .getRules()
            .nextTransition(from)
            .getInstant()
            .plusNanos(random.nextLong(-steps, steps + 1) * stepMicros * 1000);
    return DateTimeFormatter.ofPattern("''uuuu-MM-dd HH:mm:ss.SSSSSS", Locale.ROOT)
            .format(time.atOffset(ZoneOffset.UTC))
        + suffix
        + "'";
  }

  /** MariaDB knows zones by name only if they were loaded; {@link MariaDbKeysTest} insists. */
  private String setZone() {
    if (!db.engine().isMySqlFamily()) {
      return "SET TIME ZONE '" + zone + "'";
    }
    return "SET time_zone = '" + (MariaDbKeysTest.knows(db, zone) ? zone : "-03:30") + "'";
  }

  private int page() {
    return 1 + random.nextInt(random.nextBoolean() ? 4 : 40);
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
