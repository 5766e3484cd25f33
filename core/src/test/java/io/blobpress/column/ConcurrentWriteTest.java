package io.blobpress.column;

import static io.blobpress.column.Events.order;
import static io.blobpress.testing.Engine.H2;
import static io.blobpress.testing.Engine.MARIADB;
import static io.blobpress.testing.Engine.MYSQL;
import static io.blobpress.testing.Engine.POSTGRESQL;
import static io.blobpress.testing.Engine.SQLITE;
import static org.assertj.core.api.Assertions.assertThat;

import io.blobpress.internal.sql.Sql;
import io.blobpress.testing.DatabaseTest;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Timeout;

@Timeout(120)
class ConcurrentWriteTest extends EventsFixture {
  private Connection lock(long id) throws SQLException {
    Connection application = db.dataSource().getConnection();
    application.setAutoCommit(false);
    Sql.update(application, "UPDATE events SET payload = ? WHERE id = ?", order(100 + id), id);
    return application;
  }

  @DatabaseTest
  void run_rowsChangedBetweenReadAndWrite_keepTheNewerState() {
    events.create(10);
    Column raced =
        events.racedBy(
            () -> {
              events.store(2, order(102));
              events.store(3, null);
              db.execute("DELETE FROM events WHERE id = 4");
            });

    JobReport report = raced.recompress().run();

    assertThat(events.unsealed(2)).isEqualTo(order(102));
    assertThat(events.stored(3)).isNull();
    assertThat(db.query("SELECT id FROM events")).hasSize(9);
    assertThat(List.of(report.rewritten(), report.skipped(), report.failed()))
        .containsExactly(8L, 2L, 0L);
  }

  @DatabaseTest(except = SQLITE) // It has no row locks.
  void run_rowLockedByATransactionThatWantsAnother_waitsWithoutDeadlock() throws Exception {
    events.create(10);
    CountDownLatch waiting = new CountDownLatch(1);
    Column watched =
        events.watched(
            sql -> {
              if (sql.matches(".* UPDATE( WAIT 1)?")) {
                waiting.countDown();
              }
            });
    try (Connection application = lock(5)) {
      CompletableFuture<JobReport> job = CompletableFuture.supplyAsync(watched.recompress()::run);
      waiting.await();
      assertThat(events.unsealed(1)).isEqualTo(order(1));
      Sql.update(application, "UPDATE events SET payload = ? WHERE id = 1", (Object) order(101));
      application.commit();

      assertThat(job.get().rewritten()).isEqualTo(10);
    }
    assertThat(events.stored(1)).isEqualTo(order(101));
    assertThat(events.unsealed(5)).isEqualTo(order(105));
  }

  @DatabaseTest(except = SQLITE) // It has no row locks.
  void run_rowLockedForTooLong_isReportedAndPassed() throws SQLException {
    Column column = events.create(10);
    try (Connection application = lock(5)) {
      JobReport report = column.recompress().lockTimeout(Duration.ofMillis(300)).run();
      application.commit();

      assertThat(keys(report)).containsExactly(Key.of(5));
      assertThat(message(report)).contains("locked");
      assertThat(report.rewritten()).isEqualTo(9);
    }
    assertThat(events.stored(5)).isEqualTo(order(105));
  }

  @DatabaseTest({H2, POSTGRESQL, MARIADB, MYSQL})
  void cancel_whileWaitingForALock_goesOnFromBeforeThatRow() throws SQLException {
    events.create(10);
    AtomicReference<Recompression> job = new AtomicReference<>();
    job.set(
        events
            .watched(
                sql -> {
                  if (sql.contains("SKIP LOCKED")) {
                    job.get().cancel();
                  }
                })
            .recompress());
    try (Connection application = lock(5)) {
      JobReport report = job.get().run();
      application.rollback();

      assertThat(report.lastKey()).contains(Key.of(4));
      assertThat(report.rewritten()).isEqualTo(9);
      assertThat(report.complete()).isFalse();
    }
  }

  @DatabaseTest
  void run_twoJobsOnTheSameRows_writeEachOnce() throws Exception {
    Column column = events.create(600);

    CompletableFuture<JobReport> other =
        CompletableFuture.supplyAsync(column.recompress().batchRows(20)::run);
    JobReport own = column.recompress().batchRows(30).run();

    assertThat(own.rewritten() + other.get().rewritten()).isEqualTo(600);
    assertThat(own.failed() + other.get().failed()).isZero();
  }
}
