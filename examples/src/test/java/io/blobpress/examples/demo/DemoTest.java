package io.blobpress.examples.demo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Engine;
import io.blobpress.testing.Prerequisites;
import io.blobpress.testing.Samples;
import io.blobpress.testing.TestDatabase;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DemoTest {
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  private final ByteArrayOutputStream err = new ByteArrayOutputStream();

  @TempDir Path folder;

  @Test
  void run_generatedRows() {
    assertThat(run("", "")).as("%s", err).isZero();
    assertThat(out.toString(UTF_8))
        .containsPattern("zstd \\+ dictionary +5,000 ")
        .containsPattern("phrase +5,000 ")
        .contains("as an object");
  }

  @DatabaseTest({Engine.H2, Engine.H2_POSTGRESQL_MODE, Engine.POSTGRESQL})
  void run_twiceOnAUsersDatabaseTouchesOnlyItsSchema(TestDatabase db) throws IOException {
    db.execute("CREATE TABLE events (id INT)");
    db.execute("INSERT INTO events VALUES (7)");
    for (int round = 0; round < 2; round++) {
      assertThat(run(orders(), db.url())).as("%s", err).isZero();
      assertThat(out.toString(UTF_8)).containsPattern("zstd \\+ dictionary +400 ");
    }

    assertThat(db.query("SELECT id FROM events")).containsExactly(7);
    assertThat(db.query("SELECT COUNT(*) FROM blobpress_demo.events")).containsExactly(400L);
    assertThat(
            db.query(
                "SELECT table_name FROM information_schema.tables WHERE LOWER(table_schema) IN ('public', 'blobpress')"))
        .hasSize(1);
  }

  @DatabaseTest({Engine.MARIADB, Engine.MYSQL})
  void run_onMariaDbUsesADatabaseOfItsOwn(TestDatabase db) throws IOException {
    Prerequisites.require(
        db.query("SHOW DATABASES LIKE 'blobpress_demo'").isEmpty(),
        "the server has a database blobpress_demo already");
    try {
      assertThat(run(orders(), db.url())).as("%s", err).isZero();
      assertThat(run(orders(), db.url())).as("%s", err).isZero();
      assertThat(db.query("SHOW TABLES")).isEmpty();
    } finally {
      db.execute("DROP DATABASE IF EXISTS blobpress_demo");
    }
  }

  @DatabaseTest(Engine.SQLITE)
  void run_onSqliteTakesOnlyAFileOfItsOwn(TestDatabase db) throws IOException {
    TestDatabase users = db.sibling();
    users.execute("CREATE TABLE events (id INT)");

    assertThat(run(orders(), db.url())).as("%s", err).isZero();
    assertThat(run(orders(), db.url())).as("%s", err).isZero();
    assertThat(run(orders(), users.url())).isOne();
    assertThat(users.query("SELECT name FROM sqlite_schema")).containsExactly("events");
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void run_failsOnAMismatch(TestDatabase db) throws IOException {
    run(orders(), db.url());
    db.execute(
        "CREATE FUNCTION spoil() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN NEW.payload := 'other'; RETURN NEW; END $$");
    db.execute(
        "CREATE TRIGGER spoil BEFORE INSERT ON blobpress_demo.events FOR EACH ROW WHEN (NEW.id = 7) EXECUTE FUNCTION spoil()");

    assertThat(run(orders(), db.url())).isOne();
    assertThat(err.toString(UTF_8)).contains("events: the rows read differ");
  }

  @Test
  void run_tooFewRowsForADictionary() throws IOException {
    assertThat(run(Files.writeString(folder.resolve("one.jsonl"), "{\"a\":1}").toString(), ""))
        .isZero();
    assertThat(out.toString(UTF_8)).contains("no dictionary", "came back equal");
  }

  @Test
  void run_badInputIsExplainedWithoutThePassword() throws IOException {
    assertThat(run(folder.resolve("absent.jsonl").toString(), "")).isOne();
    assertThat(run(Files.createFile(folder.resolve("empty.jsonl")).toString(), "")).isOne();
    assertThat(run(orders(), "jdbc:unknown://user:hunter2@host/db")).isOne();
    assertThat(err.toString(UTF_8))
        .contains("absent.jsonl", "no rows", "Check -Ddemo.url")
        .doesNotContain("hunter2");
  }

  private String orders() throws IOException {
    return Files.write(
            folder.resolve("orders.jsonl"),
            LongStream.range(0, 400).mapToObj(Samples::order).toList())
        .toString();
  }

  private int run(String file, String url) {
    out.reset();
    return Demo.run(
        file, url, new PrintStream(out, true, UTF_8), new PrintStream(err, true, UTF_8));
  }
}
