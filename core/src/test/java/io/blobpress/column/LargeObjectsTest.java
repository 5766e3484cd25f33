package io.blobpress.column;

import static io.blobpress.column.Events.order;
import static io.blobpress.testing.Engine.H2;
import static io.blobpress.testing.Engine.POSTGRESQL;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.blobpress.Blobpress;
import io.blobpress.ValueTooLargeException;
import io.blobpress.format.Format;
import io.blobpress.internal.sql.Sql;
import io.blobpress.testing.DatabaseTest;
import java.sql.Connection;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import javax.sql.DataSource;

class LargeObjectsTest extends EventsFixture {
  private Column create(String type) {
    db.execute("CREATE TABLE events (id BIGINT PRIMARY KEY, body " + type + ", payload bytea)");
    events.insert(
        "INSERT INTO events VALUES (?, lo_from_bytea(0, ?))",
        20,
        id ->
            new Object[] {
              id, id % 2 == 0 ? order(id) : events.writing(Format.GZIP).encode(order(id))
            });
    db.execute("INSERT INTO events VALUES (21, NULL)");
    return events.column();
  }

  private Column body() {
    return Column.of(events.press, db.dataSource(), "events", "body");
  }

  @DatabaseTest(POSTGRESQL)
  void source_oid_copiesTheObjects() {
    JobReport report = create("oid").recompress().source("body").run();

    assertThat(report.complete()).isTrue();
    assertThat(report.rewritten()).isEqualTo(20);
    assertThat(events.unsealed(1)).isEqualTo(order(1));
    assertThat(events.unsealed(2)).isEqualTo(order(2));
    assertThat(events.stored(21)).isNull();
    assertThatIllegalArgumentException()
        .isThrownBy(body().recompress()::run)
        .withMessageContaining("lo_unlink");
  }

  @DatabaseTest(POSTGRESQL)
  void sample_oidOnAReadOnlyPool_readsTheObjectsWithOrWithoutAKey() {
    create("oid");
    db.execute("SELECT lo_unlink(body) FROM events WHERE id = 4");
    db.execute("CREATE TABLE keyless AS SELECT body FROM events");
    DataSource readOnly = db.pool(config -> config.setReadOnly(true));

    for (String table : List.of("events", "keyless")) {
      assertThat(Column.forSampling(events.press, readOnly, table, "body").sample().values())
          .hasSize(19)
          .contains(order(2));
    }
  }

  @DatabaseTest(POSTGRESQL)
  void source_missingObject_failsItsRowAndErasesNothing() {
    Column column = create("oid");
    events.store(7, events.press.encode(order(7)));
    db.execute("SELECT lo_unlink(body) FROM events WHERE id IN (7, 8)");

    JobReport report = column.recompress().source("body").overwrite().run();

    assertThat(keys(report)).containsExactly(Key.of(7), Key.of(8));
    assertThat(message(report)).contains("large object that does not exist");
    assertThat(report.rewritten()).isEqualTo(18);
    assertThat(report.complete()).isFalse();
    assertThat(events.unsealed(7)).isEqualTo(order(7));
  }

  @DatabaseTest(POSTGRESQL)
  void verify_objectOfThreeGigabytes_failsItsRowUnfetched() {
    create("oid");
    db.execute("SELECT lo_put(body, 3000000000, 'x') FROM events WHERE id = 2");
    try (Blobpress press =
        Blobpress.builder().defaults(profile -> profile.read(Format.PLAIN)).build()) {
      JobReport report = Column.of(press, db.dataSource(), "events", "body").verify().run();

      assertThat(keys(report)).containsExactly(Key.of(2));
      assertThat(report.failures().get(0).error()).isInstanceOf(ValueTooLargeException.class);
    }
  }

  @DatabaseTest(POSTGRESQL)
  void source_objectReplacedWhileTheJobWaitsForItsRow_copiesTheNewOne() throws Exception {
    Column column = create("oid");
    try (Connection writer = db.pool(config -> config.setAutoCommit(false)).getConnection()) {
      Sql.update(writer, "UPDATE events SET body = lo_from_bytea(0, ?) WHERE id = 5", order(99));
      CompletableFuture<JobReport> job =
          CompletableFuture.supplyAsync(column.recompress().source("body")::run);
      String waiting =
          "SELECT 1 FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'";
      while (!job.isDone() && db.query(waiting).isEmpty()) {
        Thread.sleep(10);
      }
      writer.commit();

      assertThat(job.get().rewritten()).isEqualTo(20);
      assertThat(events.unsealed(5)).isEqualTo(order(99));
    }
  }

  @DatabaseTest(POSTGRESQL)
  void textOfNumbers_unexplained_isRefusedBeforeAnyWrite() {
    Column column = create("text");

    for (Runnable work :
        List.<Runnable>of(
            column.recompress().source("body")::run,
            body()::sample,
            body()::train,
            body().verify()::run)) {
      assertThatThrownBy(work::run).hasMessageContaining("holds numbers of large objects");
    }
    assertThat(db.query("SELECT 1 FROM events WHERE payload IS NOT NULL")).isEmpty();
  }

  @DatabaseTest(POSTGRESQL)
  void textOfNumbers_followed_givesTheObjectsAndOtherTextAsItIs() {
    Column column = create("varchar(255)").withLargeObjects(LargeObjects.FOLLOW);
    db.execute("INSERT INTO events VALUES (22, 'größe'), (23, '9999999999'), (24, ''), (25, '7')");

    JobReport report = column.recompress().source("body").run();

    assertThat(keys(report)).containsExactly(Key.of(25));
    assertThat(events.unsealed(3)).isEqualTo(order(3));
    assertThat(events.unsealed(22)).isEqualTo("größe".getBytes(UTF_8));
    assertThat(events.unsealed(23)).isEqualTo("9999999999".getBytes(UTF_8));
    assertThat(events.unsealed(24)).isEmpty();
    assertThatIllegalArgumentException()
        .isThrownBy(body().withLargeObjects(LargeObjects.FOLLOW).recompress()::run)
        .withMessageContaining("can only be read");
  }

  @DatabaseTest(POSTGRESQL)
  void textOfNumbers_ignoredOrOfNoObject_givesTheNumbers() {
    Column column = create("text");
    Object number = db.query("SELECT body FROM events WHERE id = 3").get(0);

    column.withLargeObjects(LargeObjects.IGNORE).recompress().source("body").run();
    assertThat(new String(events.unsealed(3), UTF_8)).isEqualTo(number);

    db.execute("UPDATE events SET body = id");
    assertThat(body().verify().run().skipped()).isEqualTo(21);
  }

  @DatabaseTest(H2)
  void withLargeObjects_followOnAnotherDatabase_isRefused() {
    Column column = events.create(1);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> column.withLargeObjects(LargeObjects.FOLLOW))
        .withMessageContaining("only PostgreSQL");
  }
}
