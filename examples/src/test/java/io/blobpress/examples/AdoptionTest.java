package io.blobpress.examples;

import static io.blobpress.testing.Engine.H2;
import static io.blobpress.testing.Engine.MARIADB;
import static io.blobpress.testing.Engine.MYSQL;
import static io.blobpress.testing.Engine.POSTGRESQL;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.blobpress.Blobpress;
import io.blobpress.column.Column;
import io.blobpress.column.LargeObjects;
import io.blobpress.format.Format;
import io.blobpress.migrations.BlobpressMigrations;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.OrdinaryUser;
import io.blobpress.testing.Prerequisites;
import io.blobpress.testing.Samples;
import io.blobpress.testing.TestDatabase;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;

/** Follows the adoption guide, with the SQL that stands in it. */
class AdoptionTest {
  private static final int ROWS = 300;

  /** Runs the guide's lines under the comment {@code -- DATABASE: step}. */
  private static void runFromGuide(TestDatabase db, String step) throws IOException {
    String guide = Files.readString(Prerequisites.projectRoot().resolve("docs/adoption.md"));
    Matcher lines =
        Pattern.compile(
                "(?im)^ *-- [^:\n]*"
                    + db.engine()
                    + "[^:\n]*: "
                    + step
                    + ".*\n((?:(?:.*\\)\n)?.*;\n)+)")
            .matcher(guide);
    assertThat(lines.find()).as(step).isTrue();
    Stream.of(lines.group(1).split(";\n")).forEach(db::execute);
  }

  private static Blobpress compressing(TestDatabase db) {
    BlobpressMigrations.migrate(db.dataSource());
    return Blobpress.builder()
        .dictionaries(db.dataSource())
        .profile("events", profile -> profile.read(Format.PLAIN, Format.GZIP))
        .build();
  }

  private static void createPlain(TestDatabase db) {
    db.execute("CREATE TABLE events (id INT PRIMARY KEY, payload $BINARY)");
    for (int id = 0; id < ROWS; id++) {
      db.execute("INSERT INTO events VALUES (?, ?)", id, Samples.order(id).getBytes(UTF_8));
    }
  }

  private static void createText(TestDatabase db) {
    db.execute("CREATE TABLE events (id INT PRIMARY KEY, body $TEXT NOT NULL)");
    for (int id = 0; id < ROWS; id++) {
      db.execute("INSERT INTO events VALUES (?, ?)", id, Samples.order(id));
    }
  }

  private static void assertOrders(Column column) {
    List<byte[]> originals = new ArrayList<>();
    column.scan((key, original) -> originals.add(original)).run();
    assertThat(originals.toArray()).isEqualTo(Samples.orders(ROWS).toArray());
  }

  @DatabaseTest({H2, POSTGRESQL, MARIADB, MYSQL})
  void binaryColumn_thereAndBack(TestDatabase db) {
    createPlain(db);
    try (Blobpress press = compressing(db);
        Blobpress earlier = Adoption.readingEverything(db.dataSource())) {
      Column column = Column.of(press, db.dataSource(), "events", "payload");
      assertThat(Adoption.verify(column).failed()).isEqualTo(ROWS);

      assertThat(Adoption.recompress(press, db.dataSource()).rewritten()).isEqualTo(ROWS);
      assertThat(Adoption.verify(column).failed()).isZero();
      assertOrders(Column.of(earlier, db.dataSource(), "events", "payload"));

      assertThat(Adoption.goBack(column).rewritten()).isEqualTo(ROWS);
      assertThat(db.query("SELECT payload FROM events ORDER BY id").toArray())
          .isEqualTo(Samples.orders(ROWS).toArray());

      assertThat(Adoption.recompressWithWorkers(column).rewritten()).isEqualTo(ROWS);
      assertThat(Adoption.verifyInRanges(column).skipped()).isEqualTo(ROWS);
    }
  }

  @DatabaseTest({H2, POSTGRESQL, MARIADB, MYSQL})
  void textColumn_movesToANewColumnWhileItIsWritten(TestDatabase db) throws IOException {
    createText(db);
    try (Blobpress press = compressing(db)) {
      runFromGuide(db, "add");
      // An upgraded node wrote both columns, and then an old one only the text.
      db.execute("UPDATE events SET payload = ? WHERE id = 5", (Object) press.encodeText("stale"));

      Column column = Column.of(press, db.dataSource(), "events", "payload");
      assertThat(Adoption.columnsAgree(column)).isFalse();
      assertThat(Adoption.safeToDrop(column)).isFalse();

      assertThat(Adoption.fill(press, db.dataSource()).rewritten()).isEqualTo(ROWS);
      assertThat(Adoption.columnsAgree(column)).isTrue();
      runFromGuide(db, "release");
      db.execute("DELETE FROM events WHERE id = 9");
      db.execute(
          "INSERT INTO events (id, payload) VALUES (9, ?)",
          (Object) press.encodeText(Samples.order(9)));
      assertThat(Adoption.safeToDrop(column)).isTrue();
      runFromGuide(db, "drop");
      if (db.engine() != H2) {
        runFromGuide(db, "rebuild");
      }

      assertOrders(Column.of(press, db.dataSource(), "events", "payload"));
    }
  }

  @DatabaseTest(POSTGRESQL)
  void textColumn_withRowsHiddenFromTheJob_isNotSafeToDrop(TestDatabase db) throws IOException {
    createText(db);
    runFromGuide(db, "add");
    db.execute("ALTER TABLE events ENABLE ROW LEVEL SECURITY");
    db.execute("CREATE POLICY few ON events USING (id < 75)");
    try (Blobpress press = compressing(db);
        OrdinaryUser user = OrdinaryUser.create(db)) {
      DataSource pool = db.pool(config -> config.setJdbcUrl(user.url()));
      Column column = Column.of(press, pool, "events", "payload");

      assertThat(Adoption.fill(press, pool).rewritten()).isEqualTo(75);
      assertThat(Adoption.columnsAgree(column)).isFalse();
      assertThat(Adoption.safeToDrop(column)).isFalse();
    }
  }

  @DatabaseTest({POSTGRESQL, MARIADB, MYSQL})
  void textColumn_isConvertedInPlace(TestDatabase db) throws IOException {
    createText(db);
    try (Blobpress press = compressing(db)) {
      runFromGuide(db, "convert");
      Column column = Column.of(press, db.dataSource(), "events", "body");

      assertThat(column.recompress().run().rewritten()).isEqualTo(ROWS);
      assertOrders(column);
    }
  }

  @DatabaseTest(POSTGRESQL)
  void largeObjects_ofAnOidColumn_areMovedAndFreed(TestDatabase db) throws IOException {
    moveAndFreeLargeObjects(db, "oid");
  }

  @DatabaseTest(POSTGRESQL)
  void largeObjects_ofATextColumn_areMovedAndFreed(TestDatabase db) throws IOException {
    moveAndFreeLargeObjects(db, "text");
  }

  private static void moveAndFreeLargeObjects(TestDatabase db, String type) throws IOException {
    db.execute("CREATE TABLE events (id INT PRIMARY KEY, body " + type + " NOT NULL)");
    for (int id = 0; id < ROWS; id++) {
      db.execute(
          "INSERT INTO events VALUES (?, lo_from_bytea(0, ?))",
          id,
          Samples.order(id).getBytes(UTF_8));
    }
    List<Object> unrelated = db.query("SELECT lo_from_bytea(0, 'of another table')");
    try (Blobpress press = compressing(db)) {
      runFromGuide(db, "add");
      Column column =
          Column.of(press, db.dataSource(), "events", "payload")
              .withLargeObjects(LargeObjects.FOLLOW);
      column.recompress().source("body").run();
      assertThat(Adoption.columnsAgree(column)).isTrue();
      runFromGuide(db, "note");
      runFromGuide(db, "release");
      assertThat(Adoption.safeToDrop(column)).isTrue();
      runFromGuide(db, "drop");
      runFromGuide(db, "free");
      assertThat(db.query("SELECT id FROM old_objects")).isEmpty();
      runFromGuide(db, "clean");

      assertThat(db.query("SELECT oid FROM pg_largeobject_metadata")).isEqualTo(unrelated);
      assertOrders(Column.of(press, db.dataSource(), "events", "payload"));
    }
  }

  @DatabaseTest(H2)
  void flywayMigration_leavesOnlyEnvelopes(TestDatabase db) {
    createPlain(db);
    try (Blobpress press = compressing(db)) {
      Flyway.configure()
          .dataSource(db.dataSource())
          .locations("classpath:none")
          .baselineOnMigrate(true)
          .javaMigrations(new V7__Compress_events())
          .load()
          .migrate();

      assertThat(Adoption.verify(Column.of(press, db.dataSource(), "events", "payload")).skipped())
          .isEqualTo(ROWS);
    }
  }
}
