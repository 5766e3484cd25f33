package io.blobpress.column;

import static io.blobpress.testing.Engine.MARIADB;
import static io.blobpress.testing.Engine.MYSQL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.blobpress.internal.sql.Sql;
import io.blobpress.internal.sql.Transaction;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Prerequisites;
import io.blobpress.testing.TestDatabase;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import javax.sql.DataSource;

/** Keys that MariaDB and MySQL, left to themselves, sort one way and compare another. */
class MariaDbKeysTest extends EventsFixture {
  static boolean knows(TestDatabase db, String zone) {
    return db.query("SELECT CONVERT_TZ(NOW(), '+00:00', ?)", zone).get(0) != null;
  }

  /** MySQL indexes no more than the start of a wide column. */
  private String unique() {
    return db.engine() == MYSQL ? "UNIQUE (k(400))" : "UNIQUE (k)";
  }

  private Column createLongKeys(String type, DataSource pool) {
    db.execute(
        "CREATE TABLE events (k %s NOT NULL, body TEXT, payload BLOB, %s)"
            .formatted(type, unique()));
    db.execute(
        "INSERT INTO events SELECT CONCAT(REPEAT('x', 300), MD5(seq)), seq, NULL FROM "
            + sequence(200));
    return Column.of(events.press, pool, "events", "payload", "k");
  }

  /** A row a minute, from two hours before the clocks go back until three hours after. */
  private Column createAutumnNight() {
    Prerequisites.require(
        knows(db, "Europe/Berlin"), "MariaDB needs its time zones: run mariadb-tzinfo-to-sql");
    db.execute(
        "CREATE TABLE events (at TIMESTAMP PRIMARY KEY DEFAULT '2000-01-01', body TEXT, payload BLOB, zone TEXT)");
    executeInUtc(
        "INSERT INTO events (at, body)"
            + " SELECT '2025-10-25 23:00:00' + INTERVAL seq MINUTE, seq FROM "
            + sequence(300));
    // MySQL's default mode refuses any UPDATE that names the zero date.
    String settings = "SET time_zone = 'Europe/Berlin', sql_mode = 'STRICT_TRANS_TABLES'";
    DataSource berlin = db.pool(config -> config.setConnectionInitSql(settings));
    return Column.of(events.press, berlin, "events", "payload");
  }

  @DatabaseTest({MARIADB, MYSQL})
  void run_longKeysWithACommonStart_meetsAllAndLeavesTheSessionAlone() throws SQLException {
    DataSource one = db.pool(config -> config.setMaximumPoolSize(1));
    Column column = createLongKeys("VARCHAR(2000)", one);

    assertThat(column.verify().run().rows()).isEqualTo(200);
    assertThat(column.recompress().source("body").run().rewritten()).isEqualTo(200);
    String unchanged =
        "SELECT @@max_sort_length = @@global.max_sort_length"
            + " AND @@sort_buffer_size = @@global.sort_buffer_size";
    List<Boolean> same =
        Transaction.run(one, on -> Sql.list(on, unchanged, row -> row.getBoolean(1)));
    assertThat(same).containsExactly(true);
  }

  @DatabaseTest(MARIADB)
  void run_textKeyFarLongerThanAnyBefore_failsUntilTheColumnIsOpenedAgain() {
    Column column = createLongKeys("LONGTEXT", db.dataSource());
    db.execute("INSERT INTO events (k) SELECT CONCAT(REPEAT('y', 40000), 9 - seq) FROM seq_1_to_5");

    assertThatThrownBy(column.verify()::run).hasMessageContaining("too long to sort");
    Column again = Column.of(events.press, db.dataSource(), "events", "payload", "k");
    assertThat(again.verify().after(Key.of("y")).batchRows(2).run().rows()).isEqualTo(5);
  }

  @DatabaseTest({MARIADB, MYSQL})
  void run_wideKeysThatDifferInAccentOrCaseOnly_meetsAll() {
    for (String type : List.of("LONGTEXT", "VARCHAR(16000)", "VARCHAR(3000)")) {
      db.execute("DROP TABLE IF EXISTS events");
      db.execute(
          "CREATE TABLE events (k %s COLLATE utf8mb4_%s_as_cs NOT NULL, payload BLOB, %s)"
              .formatted(type, db.engine() == MYSQL ? "0900" : "uca1400", unique()));
      db.execute("INSERT INTO events (k) VALUES ('Ä'), ('ä'), ('A'), ('a')");
      Column column = Column.of(events.press, db.dataSource(), "events", "payload", "k");

      assertThat(column.verify().batchRows(1).run().rows()).as(type).isEqualTo(4);
    }
  }

  @DatabaseTest({MARIADB, MYSQL})
  void fill_timestampsOfTheRepeatedHour_givesEachRowItsOwnValueInTheSessionsZone() {
    Column column = createAutumnNight();
    db.execute(
        "INSERT IGNORE INTO events (at, body) VALUES (0, 'zero'), ('2038-01-19 03:00', 'last')");
    db.execute("CREATE TRIGGER z BEFORE UPDATE ON events FOR EACH ROW SET NEW.zone = @@time_zone");

    JobReport report = column.recompress().source("body").batchRows(7).run();

    assertThat(report.rewritten()).isEqualTo(report.rows()).isEqualTo(302);
    assertThat(column.recompress().source("body").dryRun().run().skipped()).isEqualTo(302);
    assertThat(db.query("SELECT DISTINCT zone FROM events")).containsExactly("Europe/Berlin");
    assertThat(column.sample().values()).hasSize(302);
  }

  @DatabaseTest({MARIADB, MYSQL})
  void run_timestampKey_seeksInTheIndex() throws SQLException {
    db.execute(
        "CREATE TABLE events (at TIMESTAMP PRIMARY KEY DEFAULT '2000-01-01', body TEXT, payload BLOB)");
    db.execute(
        "INSERT INTO events SELECT '2025-06-01' + INTERVAL seq SECOND, seq, NULL FROM "
            + sequence(5000));
    DataSource one = db.pool(config -> config.setMaximumPoolSize(1));
    Column column = Column.of(events.press, one, "events", "payload");

    JobReport report =
        column
            .recompress()
            .source("body")
            .after(Key.of("2025-06-01 00:40:00"))
            .upTo(Key.of("2025-06-01 00:40:20"))
            .run();

    assertThat(report.rewritten()).isEqualTo(20);
    // MySQL also counts the rows of its catalog.
    String counter = db.engine() == MYSQL ? "Handler_read%" : "Rows_read";
    List<Long> rowsRead =
        Transaction.run(
            one,
            on ->
                Sql.list(on, "SHOW SESSION STATUS LIKE '" + counter + "'", row -> row.getLong(2)));
    assertThat(rowsRead.stream().mapToLong(rows -> rows).sum())
        .isBetween(20L, db.engine() == MYSQL ? 4000L : 1000L);
  }

  @DatabaseTest({MARIADB, MYSQL})
  void scan_timestamps_areLocalWithAnOffsetOnlyInTheRepeatedHour() {
    Column column = createAutumnNight();
    List<String> keys = new ArrayList<>();

    column.scan((key, original) -> keys.add(key.toString())).run();

    assertThat(List.of(keys.get(90), keys.get(150), keys.get(210)))
        .containsExactly(
            "2025-10-26 02:30:00+02:00", "2025-10-26 02:30:00+01:00", "2025-10-26 03:30:00");
    assertThat(column.verify().after(Key.of(keys.get(90))).run().rows()).isEqualTo(209);
    assertThat(column.verify().upTo(Key.of(keys.get(150))).run().rows()).isEqualTo(151);
    assertThat(column.verify().after(Key.of("1900-01-01")).upTo(Key.of("9999-12-31")).run().rows())
        .isEqualTo(300);
  }
}
