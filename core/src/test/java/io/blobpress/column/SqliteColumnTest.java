package io.blobpress.column;

import static io.blobpress.column.Events.order;
import static io.blobpress.testing.Engine.SQLITE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.blobpress.format.Format;
import io.blobpress.internal.sql.Sql;
import io.blobpress.testing.DatabaseTest;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Timeout;

/** Jobs on SQLite, whose columns hold values of any type, and which has one writer at a time. */
@Timeout(120)
class SqliteColumnTest extends EventsFixture {
  private static final String MIXED_KEYS =
      "-9e999, -7, 0, 0.1, 0.30000000000000004, 12, 9007199254740993, 9223372036854775807,"
          + " 9223372036854775808.0, 1e300, '', '12', '012', '+12', 'a', 'A', 'a ', '''a''', '''12''',"
          + " 'x''12''', '''x''''12''''', 'a' || char(0) || 'b', char(65533), x'', x'12', x'61', x'ff00'";

  @DatabaseTest(SQLITE)
  void walk_keysOfMixedTypes_meetsEachRowOnceAndNamesIt() {
    for (String type :
        List.of(
            "", "INT", "REAL", "TEXT", "BLOB", "UUID", "TEXT COLLATE NOCASE", "COLLATE RTRIM")) {
      String storage = type.length() % 2 == 0 ? "" : " WITHOUT ROWID";
      db.execute("CREATE TABLE events (id " + type + " PRIMARY KEY, payload)" + storage);
      for (String key : MIXED_KEYS.split(", ", -1)) {
        db.execute("INSERT OR IGNORE INTO events VALUES (" + key + ", ?)", (Object) order(1));
      }
      int rows = db.query("SELECT id FROM events").size();
      Column column = events.column();
      List<Key> keys = new ArrayList<>();

      assertThat(column.recompress().batchRows(2).run().rewritten()).as(type).isEqualTo(rows);
      column.scan((key, original) -> keys.add(key)).batchRows(1).run();

      assertThat(keys).as(type).hasSize(rows).doesNotHaveDuplicates();
      for (int i = 0; i < rows; i++) {
        Key parsed = column.parseKey(keys.get(i).toString());
        assertThat(parsed).as(type).isEqualTo(keys.get(i));
        assertThat(column.verify().after(parsed).run().rows()).isEqualTo(rows - i - 1);
      }
      assertThat(column.verify().workers(3).run().rows()).as(type).isEqualTo(rows);
      for (int parts : List.of(2, 5, rows)) {
        List<Key> inRanges = new ArrayList<>();
        for (KeyRange range : column.split(parts)) {
          column.scan((key, original) -> inRanges.add(key)).range(sent(range)).run();
        }
        assertThat(inRanges).as(type).isEqualTo(keys);
      }
      assertThat(column.sample().values()).hasSize(rows);
      db.execute("DROP TABLE events");
    }
  }

  @DatabaseTest(SQLITE)
  void of_keyThatDoesNotNameEachRow_isRefused() {
    db.execute("CREATE TABLE events (id TEXT PRIMARY KEY, payload BLOB)");
    db.execute("INSERT INTO events VALUES (NULL, x'00')");
    assertThatThrownBy(events::column).hasMessageContaining("NULL in their key");

    db.execute("UPDATE events SET id = CAST(x'61ff' AS TEXT)");
    assertThatThrownBy(() -> events.column().verify().run()).hasMessageContaining("not UTF-8");

    for (String collation : List.of("NOCASE", "RTRIM")) {
      db.execute("DROP TABLE events");
      db.execute(
          "CREATE TABLE events (id TEXT COLLATE "
              + collation
              + ", payload, PRIMARY KEY (id COLLATE BINARY))");
      assertThatThrownBy(events::column).hasMessageContaining("another collation");
    }
  }

  @DatabaseTest(SQLITE)
  void parseKey_textInANumberColumn_needsItsQuotes() {
    Column column = events.create(1);

    assertThatThrownBy(() -> column.parseKey("five")).hasMessageContaining("takes a number");
    assertThat(column.parseKey("'five'")).isEqualTo(Key.of("'five'"));
  }

  @DatabaseTest(SQLITE)
  void run_tableWithoutAPrimaryKey_goesByItsRowid() {
    db.execute("CREATE TABLE events (payload)");
    events.insert("INSERT INTO events VALUES (?)", 5, i -> new Object[] {order(i)});

    Column column = Column.of(events.press, db.dataSource(), "events", "payload", "rowid");

    assertThat(column.recompress().batchRows(2).run().rewritten()).isEqualTo(5);
  }

  @DatabaseTest(SQLITE)
  void run_valuesOfAnotherTypeThanDeclared_keepTheirBytes() {
    byte[] notUtf8 = order(3);
    notUtf8[9] = (byte) 0xE9;
    for (String type : List.of("BLOB", "TEXT")) {
      Column column = events.create(type, 2, i -> i == 1 ? order(1) : new String(order(2), UTF_8));
      db.execute("INSERT INTO events VALUES (3, CAST(? AS TEXT))", (Object) notUtf8);
      if (column.holdsText()) {
        column = column.withProfile(column.profile().with(p -> p.writeBase64(Format.BLOBPRESS)));
      }
      List<byte[]> originals = new ArrayList<>();

      assertThat(column.recompress().run().rewritten()).as(type).isEqualTo(3);
      column.scan((key, original) -> originals.add(original)).run();

      assertThat(originals).containsExactly(order(1), order(2), notUtf8);
      db.execute("DROP TABLE events");
    }
  }

  @DatabaseTest(SQLITE)
  void run_numberInPlaceOfAValue_isReportedAndKept() {
    JobReport report = events.create("BLOB", 2, i -> i == 1 ? 1.5 : order(2)).recompress().run();

    assertThat(message(report)).contains("is a number");
    assertThat(report.rewritten()).isOne();
    assertThat(db.query("SELECT payload FROM events WHERE id = 1")).containsExactly(1.5);
  }

  @DatabaseTest(SQLITE)
  void run_constraintThatReplaces_deletesNoRow() {
    Column column = events.create("BLOB UNIQUE ON CONFLICT REPLACE", 1, Events::order);
    column.recompress().run();
    db.execute("UPDATE events SET id = 2");
    db.execute("INSERT INTO events VALUES (1, ?)", (Object) order(1));

    assertThat(keys(column.recompress().run())).containsExactly(Key.of(1));
    assertThat(db.query("SELECT id FROM events")).hasSize(2);
  }

  @DatabaseTest(SQLITE)
  void run_triggerEndsTheTransaction_refusesThatRowAlone() {
    Column column = events.create(5);
    db.execute(
        "CREATE TRIGGER veto BEFORE UPDATE ON events WHEN old.id = 3 BEGIN SELECT RAISE(ROLLBACK, 'no'); END");

    JobReport report = column.recompress().run();

    assertThat(keys(report)).containsExactly(Key.of(3));
    assertThat(report.rewritten()).isEqualTo(4);
  }

  @DatabaseTest(SQLITE)
  void run_anotherWriterInEitherJournalMode_waitsAndKeepsItsWrite() throws Exception {
    for (String mode : List.of("delete", "wal")) {
      assertThat(db.query("PRAGMA journal_mode = " + mode)).containsExactly(mode);
      events.create(10);
      CountDownLatch secondTry = new CountDownLatch(2);
      Column watched =
          events.watched(
              sql -> {
                if (sql.endsWith("WHERE 0")) {
                  secondTry.countDown();
                }
              });
      try (Connection application = writing()) {
        CompletableFuture<JobReport> job = CompletableFuture.supplyAsync(watched.recompress()::run);
        secondTry.await();
        application.setAutoCommit(true);

        assertThat(job.get().rewritten()).isEqualTo(10);
      }
      assertThat(events.unsealed(5)).isEqualTo(order(105));
      db.execute("DROP TABLE events");
    }
  }

  @DatabaseTest(SQLITE)
  void run_anotherWriterStaysTooLong_reportsTheRows() throws SQLException {
    Column column = events.create(10);
    try (Connection application = writing()) {
      JobReport report = column.recompress().lockTimeout(Duration.ofMillis(300)).run();
      application.commit();

      assertThat(report.failed()).isEqualTo(10);
      assertThat(report.complete()).isFalse();
      assertThat(message(report)).contains("locked");
    }
    assertThat(events.stored(5)).isEqualTo(order(105));
  }

  private Connection writing() throws SQLException {
    Connection application = db.dataSource().getConnection();
    application.setAutoCommit(false);
    Sql.update(application, "UPDATE events SET payload = ? WHERE id = 5", (Object) order(105));
    return application;
  }
}
