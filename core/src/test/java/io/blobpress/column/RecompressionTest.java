package io.blobpress.column;

import static io.blobpress.column.Events.order;
import static io.blobpress.testing.Engine.H2;
import static io.blobpress.testing.Engine.MARIADB;
import static io.blobpress.testing.Engine.MYSQL;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.blobpress.Blobpress;
import io.blobpress.DatabaseException;
import io.blobpress.Profile;
import io.blobpress.ValueTooLargeException;
import io.blobpress.format.Format;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Samples;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import javax.sql.DataSource;
import org.junit.jupiter.api.Timeout;

class RecompressionTest extends EventsFixture {
  @DatabaseTest
  void run_adoptTrainAndGoBack_keepsEveryByte() {
    List<Format> formats = List.of(Format.PLAIN, Format.GZIP, Format.ZLIB, Format.BLOBPRESS);
    List<Profile> writers = formats.stream().map(events::writing).toList();
    Column column = events.create("$BINARY", 400, id -> writers.get(id % 4).encode(order(id)));
    long size =
        ((Number) db.query("SELECT SUM(OCTET_LENGTH(payload)) FROM events").get(0)).longValue();

    JobReport adopted = column.recompress().run();
    assertThat(adopted.rewritten()).isEqualTo(300);
    assertThat(adopted.skipped()).isEqualTo(100);
    assertThat(adopted.bytesBefore()).isEqualTo(size);
    assertThat(adopted.lastKey()).contains(Key.of(400));

    assertThat(column.train().result().published()).isTrue();
    JobReport trained = column.recompress().run();
    assertThat(trained.rewritten()).isEqualTo(400);
    assertThat(trained.bytesBefore()).isEqualTo(adopted.bytesAfter());
    assertThat(trained.bytesAfter()).isLessThan(trained.bytesBefore() / 2);
    assertThat(events.unsealed(33)).isEqualTo(order(33));

    assertThat(column.withProfile(events.writing(Format.PLAIN)).recompress().run().rewritten())
        .isEqualTo(400);
    assertThat(db.query("SELECT payload FROM events ORDER BY id").toArray())
        .isEqualTo(IntStream.rangeClosed(1, 400).mapToObj(Events::order).toArray());
  }

  @DatabaseTest
  void run_nullEmptyAndOddValues_comeBackAsTheyWere() {
    byte[][] values = {
      null,
      {},
      {0},
      Samples.noise(3000, 1),
      "\uFEFFtext ".getBytes(UTF_8),
      "x^2 + y".getBytes(UTF_8)
    };
    Column column = events.create("$BINARY", values.length, id -> values[id - 1]);

    assertThat(column.recompress().run().failures()).isEmpty();
    assertThat(events.unsealed(4)).isEqualTo(values[3]);
    assertThat(column.withProfile(events.writing(Format.PLAIN)).recompress().run().failures())
        .isEmpty();

    assertThat(db.query("SELECT payload FROM events ORDER BY id").toArray()).isEqualTo(values);
  }

  @DatabaseTest(H2)
  void run_backToPlain_leavesAValueThatWouldThenBeUnpackedTwice() {
    byte[] upload = events.writing(Format.GZIP).encode(order(1));
    Column column = events.create("$BINARY", 1, id -> events.press.encode(upload));

    JobReport report = column.withProfile(events.writing(Format.PLAIN)).recompress().run();

    assertThat(keys(report)).containsExactly(Key.of(1));
    assertThat(events.unsealed(1)).isEqualTo(upload);
  }

  @DatabaseTest
  void run_currentRowsAndDryRun_lockAndWriteNothing() {
    events.create(40);
    List<String> statements = new ArrayList<>();
    Column watched = events.watched(statements::add);

    JobReport dry = watched.recompress().dryRun().run();
    JobReport real = events.column().recompress().run();
    JobReport again = watched.recompress().run();

    assertThat(dry).usingRecursiveComparison().ignoringFields("elapsed").isEqualTo(real);
    assertThat(real.rewritten()).isEqualTo(again.skipped()).isEqualTo(40);
    assertThat(statements).isNotEmpty().noneMatch(sql -> sql.matches("UPDATE.*|.* FOR .*UPDATE.*"));
  }

  @DatabaseTest
  void run_unreadableRow_isLeftAndReported() {
    Column column = events.create(10);
    events.store(4, events.cut(4));

    JobReport report = column.recompress().run();

    assertThat(keys(report)).containsExactly(Key.of(4));
    assertThat(report.rewritten()).isEqualTo(9);
    assertThat(events.stored(4)).isEqualTo(events.cut(4));
  }

  @DatabaseTest
  void run_batches_areBoundedInRowsAndInBytesBeforeAndAfter() {
    Column column =
        events.create(
            "$BINARY", 60, id -> id > 40 ? new byte[id == 50 ? 300_000 : 40_000] : order(id));
    for (Column job : List.of(column, column.withProfile(events.writing(Format.PLAIN)))) {
      List<Long> seen = new ArrayList<>(List.of(0L));

      job.recompress()
          .batchRows(10)
          .batchBytes(100_000)
          .onProgress(report -> seen.add(report.rewritten()))
          .run();

      assertThat(seen).startsWith(0L, 10L, 20L, 30L, 40L).endsWith(60L);
      for (int i = 5; i < seen.size(); i++) {
        assertThat(seen.get(i) - seen.get(i - 1)).isBetween(1L, 3L);
      }
    }
  }

  @DatabaseTest
  void run_valueOverTheSizeLimit_isReportedAndPassed() {
    events.create("$BINARY", 5, id -> id == 3 ? new byte[400_000] : order(id));
    try (Blobpress small =
        Blobpress.builder()
            .maxValueSize(10_000)
            .defaults(profile -> profile.read(Format.PLAIN))
            .build()) {
      JobReport report = Column.of(small, db.dataSource(), "events", "payload").recompress().run();

      assertThat(keys(report)).containsExactly(Key.of(3));
      assertThat(report.failures().get(0).error()).isInstanceOf(ValueTooLargeException.class);
      assertThat(report.rewritten()).isEqualTo(4);
    }
  }

  @DatabaseTest
  void cancel_thenAfterTheLastKey_doesEachRowOnce() {
    Column column = events.create(50);
    Recompression job = column.recompress().batchRows(10);
    job.onProgress(report -> job.cancel());

    JobReport first = job.run();
    JobReport rest = column.recompress().after(first.lastKey().orElseThrow()).run();

    assertThat(first.complete()).isFalse();
    assertThat(first.estimatedRows()).isEqualTo(50);
    assertThat(first.rewritten()).isEqualTo(10);
    assertThat(rest.complete()).isTrue();
    assertThat(rest.rows()).isEqualTo(rest.rewritten()).isEqualTo(40);
  }

  @DatabaseTest(H2)
  @Timeout(60)
  void run_interruptedInALongPause_returnsItsReport() {
    Recompression job = events.create(5).recompress().rowsPerSecond(0.001);

    JobReport report = job.onProgress(progress -> Thread.currentThread().interrupt()).run();

    assertThat(Thread.interrupted()).isTrue();
    assertThat(report.lastKey()).contains(Key.of(1));
    assertThat(report.complete()).isFalse();
  }

  @DatabaseTest(H2)
  void rowsPerSecond_isNeverExceeded() {
    assertThat(events.create(60).recompress().rowsPerSecond(200).run().elapsed())
        .isGreaterThanOrEqualTo(Duration.ofMillis(299));
  }

  @DatabaseTest(H2)
  void settings_thatMakeNoSense_areRefused() {
    Recompression job = events.create(1).recompress();
    assertThatIllegalArgumentException().isThrownBy(() -> job.batchRows(0));
    assertThatIllegalArgumentException().isThrownBy(() -> job.batchBytes(-1));
    assertThatIllegalArgumentException().isThrownBy(() -> job.rowsPerSecond(Double.NaN));
    assertThatIllegalArgumentException().isThrownBy(() -> job.lockTimeout(Duration.ofSeconds(-1)));
    assertThatIllegalArgumentException().isThrownBy(() -> job.source("payload"));
    assertThatIllegalArgumentException().isThrownBy(() -> job.overwrite().run());
  }

  @DatabaseTest
  void run_databaseFails_saysWhereToGoOn() {
    Recompression job = events.create(30).recompress().batchRows(10);
    job.onProgress(report -> db.execute("ALTER TABLE events RENAME TO elsewhere"));

    assertThatThrownBy(job::run)
        .isInstanceOf(DatabaseException.class)
        .hasMessageContaining(", after key 10: ");
  }

  @DatabaseTest({H2, MARIADB, MYSQL})
  void run_timeOfLastChange_staysAsItWas() {
    events.create(3);
    db.execute(
        "ALTER TABLE events ADD changed TIMESTAMP DEFAULT '2020-01-01 00:00:00' ON UPDATE CURRENT_TIMESTAMP");

    assertThat(events.column().recompress().run().rewritten()).isEqualTo(3);
    assertThat(db.query("SELECT id FROM events WHERE changed = '2020-01-01 00:00:00'")).hasSize(3);
  }

  @DatabaseTest
  void run_poolOfOneWithoutAutoCommit_commitsAndLeavesTheSessionAlone() throws SQLException {
    events.create(20);
    DataSource pool =
        db.pool(
            config -> {
              config.setMaximumPoolSize(1);
              config.setAutoCommit(false);
              config.setTransactionIsolation("TRANSACTION_SERIALIZABLE");
            });

    Column.of(events.press, pool, "events", "payload").recompress().run();

    assertThat(events.unsealed(20)).isEqualTo(order(20));
    try (Connection connection = pool.getConnection()) {
      assertThat(connection.getTransactionIsolation())
          .isEqualTo(Connection.TRANSACTION_SERIALIZABLE);
    }
  }
}
