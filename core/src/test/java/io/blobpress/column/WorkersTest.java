package io.blobpress.column;

import static io.blobpress.testing.Engine.H2;
import static io.blobpress.testing.Engine.POSTGRESQL;
import static io.blobpress.testing.Engine.SQLITE;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.blobpress.DatabaseException;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.RoutingDataSource;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import javax.sql.DataSource;
import org.junit.jupiter.api.Timeout;

/** A job with several workers keeps the promises of a job with one. */
@Timeout(120)
class WorkersTest extends EventsFixture {
  private static final int ROWS = 600;

  private Column on(DataSource source) {
    return Column.of(events.press, source, "events", "payload");
  }

  private void assertAllRewritten(JobReport report) {
    assertThat(report.failures()).isEmpty();
    assertThat(report.rows()).isEqualTo(report.rewritten()).isEqualTo(ROWS);
    assertThat(report.complete()).isTrue();
    assertEnvelopesUpTo(Key.of(ROWS));
  }

  private void assertEnvelopesUpTo(Key last) {
    Column column = events.column();
    List<Key> read = new ArrayList<>();
    column
        .withProfile(column.profile().with(profile -> profile.read()))
        .scan(
            (key, original) -> {
              assertThat(original).isEqualTo(Events.order((Long) key.values().get(0)));
              read.add(key);
            })
        .upTo(last)
        .run();
    assertThat(Key.of(read.size())).isEqualTo(last);
  }

  @DatabaseTest
  void run_reportsWhatOneWorkerWould_onTheJobsThread() {
    Column column = events.create(ROWS);
    column.train();
    events.store(3, events.cut(3));
    events.store(590, events.cut(590));
    JobReport alone = column.recompress().dryRun().run();
    Set<Thread> listeners = new HashSet<>();
    List<Long> progress = new ArrayList<>();

    JobReport report =
        column
            .recompress()
            .workers(4)
            .onFailure(failure -> listeners.add(Thread.currentThread()))
            .onProgress(
                sofar -> {
                  listeners.add(Thread.currentThread());
                  progress.add(sofar.rows());
                })
            .run();

    assertThat(report)
        .usingRecursiveComparison()
        .ignoringFields("elapsed", "failures")
        .isEqualTo(alone);
    assertThat(keys(report)).containsExactlyInAnyOrder(Key.of(3), Key.of(590));
    assertThat(listeners).containsExactly(Thread.currentThread());
    assertThat(progress).isSorted().endsWith((long) ROWS);
    assertThat(column.verify().workers(4).run().rowsByDictionary().values()).containsExactly(598L);
  }

  @DatabaseTest
  void run_workersReadAtTheSameTime() {
    events.create(ROWS);
    CountDownLatch together = new CountDownLatch(3);
    Set<Thread> met = ConcurrentHashMap.newKeySet();
    Column column =
        events.watched(
            sql -> {
              if (sql.matches("(?is).*LENGTH\\(.*payload.*")) {
                together.countDown();
                try {
                  assertThat(together.await(30, TimeUnit.SECONDS)).isTrue();
                } catch (InterruptedException e) {
                  throw new IllegalStateException(e);
                }
                met.add(Thread.currentThread());
              }
            });

    assertThat(column.verify().workers(3).run().rows()).isEqualTo(ROWS);
    assertThat(met).hasSize(3);
  }

  @DatabaseTest
  void run_poolOfOne_workersTakeTurns() {
    events.create(ROWS);
    DataSource pool = db.pool(config -> config.setMaximumPoolSize(1));

    assertAllRewritten(on(pool).recompress().workers(5).run());
  }

  @DatabaseTest(H2)
  void run_sourceThatRefusesASecondConnection_workersTakeTurns() {
    events.create(ROWS);
    AtomicInteger refused = new AtomicInteger();
    DataSource strict =
        Events.proxy(
            DataSource.class,
            (self, borrow, none) -> {
              if (db.dataSource().getHikariPoolMXBean().getActiveConnections() > 0) {
                refused.incrementAndGet();
                throw new SQLException("too many connections");
              }
              return db.dataSource().getConnection();
            });

    assertAllRewritten(on(strict).recompress().workers(4).run());
    assertThat(refused).hasPositiveValue();
  }

  @DatabaseTest({POSTGRESQL, SQLITE})
  void run_sourceWithOneConnectionForAll_workersTakeTurns() throws SQLException {
    events.create(ROWS);
    try (Connection only = db.dataSource().getConnection()) {
      Connection unclosable =
          Events.proxy(
              Connection.class,
              (self, method, arguments) ->
                  method.getName().equals("close") ? null : method.invoke(only, arguments));
      DataSource single = Events.proxy(DataSource.class, (self, borrow, none) -> unclosable);

      assertAllRewritten(on(single).recompress().workers(4).run());
    }
  }

  @DatabaseTest(H2)
  void run_sourceThatRoutesByThread_staysWithTheCallersDatabase() {
    events.create(ROWS);
    Thread caller = Thread.currentThread();
    try (Events other = new Events(db.sibling())) {
      other.create(ROWS);
      DataSource routing =
          RoutingDataSource.to(
              () -> (Thread.currentThread().equals(caller) ? db : other.db).dataSource());

      assertAllRewritten(on(routing).recompress().workers(3).run());
      assertThat(other.stored(1)).isEqualTo(Events.order(1));
    }
  }

  @DatabaseTest(SQLITE)
  void run_oneWriterAndNoPatience_workersDoNotLockEachOtherOut() {
    events.create(ROWS);
    DataSource impatient =
        db.pool(config -> config.setConnectionInitSql("PRAGMA busy_timeout = 0"));

    assertAllRewritten(on(impatient).recompress().workers(4).lockTimeout(Duration.ZERO).run());
  }

  @DatabaseTest
  void cancel_lastKeyLeavesNoRowBehind() {
    Column column = events.create(ROWS);
    Recompression job = column.recompress().workers(4).batchRows(3);

    JobReport stopped =
        job.onProgress(
                sofar -> {
                  if (sofar.rows() > 200 && sofar.lastKey().isPresent()) {
                    job.cancel();
                  }
                })
            .run();

    assertThat(stopped.complete()).isFalse();
    Key last = stopped.lastKey().orElseThrow();
    assertEnvelopesUpTo(last);
    JobReport rest = column.recompress().workers(2).after(last).run();
    assertThat(stopped.rewritten() + rest.rewritten()).isEqualTo(ROWS);
    assertEnvelopesUpTo(Key.of(ROWS));
  }

  @DatabaseTest(H2)
  void interrupt_wakesThrottledWorkers_andKeepsTheFlag() {
    Recompression job = events.create(ROWS).recompress().workers(3).rowsPerSecond(0.001);

    JobReport report = job.onProgress(sofar -> Thread.currentThread().interrupt()).run();

    assertThat(Thread.interrupted()).isTrue();
    assertThat(report.complete()).isFalse();
    assertThat(report.rows()).isBetween(1L, 3L);
  }

  @DatabaseTest(H2)
  void rowsPerSecond_holdsForAllWorkersTogether() {
    JobReport report = events.create(ROWS).verify().workers(4).rowsPerSecond(1000).run();

    assertThat(report.elapsed()).isGreaterThanOrEqualTo(Duration.ofMillis(ROWS));
  }

  @DatabaseTest(H2)
  void run_databaseFailsForOneWorker_throwsWithAKeyThatLeavesNoRowBehind() {
    events.create(ROWS);
    AtomicInteger countdown = new AtomicInteger(80);
    Column column =
        events.watched(
            sql -> {
              if (sql.contains("LENGTH(") && countdown.decrementAndGet() == 0) {
                LockSupport.parkNanos(50_000_000); // The others get ahead.
                throw new DatabaseException(new SQLException("the server is gone"));
              }
            });

    assertThatThrownBy(() -> column.recompress().workers(3).run())
        .isInstanceOfSatisfying(
            DatabaseException.class,
            e -> {
              String key = e.location().orElseThrow().replaceAll(".*after key ", "");
              assertEnvelopesUpTo(column.parseKey(key));
            });
    assertThat(db.dataSource().getHikariPoolMXBean().getActiveConnections()).isZero();
  }

  @DatabaseTest(H2)
  void run_listenerThrows_endsTheJobWithThatException() {
    RuntimeException own = new IllegalStateException("enough");
    Scan job =
        events
            .create(ROWS)
            .verify()
            .workers(3)
            .onProgress(
                sofar -> {
                  throw own;
                });

    assertThatThrownBy(job::run).isSameAs(own);
  }

  @DatabaseTest
  void fill_rowThatCannotBeWritten_isCountedAsUnfilled() {
    db.execute("CREATE TABLE events (id BIGINT PRIMARY KEY, body $BINARY, payload $BINARY)");
    events.insert(
        "INSERT INTO events VALUES (?, ?, NULL)",
        90,
        id -> new Object[] {id, id % 40 == 0 ? events.cut(id) : Events.order(id)});
    Column column = events.column();

    JobReport shared = column.recompress().source("body").workers(3).run();
    JobReport merged =
        JobReport.merge(
            column.split(3).stream()
                .collect(
                    toMap(
                        range -> range,
                        range -> sent(column.recompress().source("body").range(range).run()))));

    for (JobReport report : List.of(shared, merged)) {
      assertThat(report.complete()).isFalse();
      assertThat(report.unfilled()).hasValue(2);
      assertThat(report.incompleteReason().orElseThrow()).contains("left with a source");
      assertThat(keys(report)).containsExactlyInAnyOrder(Key.of(40), Key.of(80));
    }
  }

  @DatabaseTest(H2)
  void workers_outOfRangeOrOnAScanInKeyOrder_areRefused() {
    Column column = events.create(1);

    assertThatThrownBy(() -> column.verify().workers(0)).hasMessageContaining("from 1 to 256");
    assertThatThrownBy(() -> column.scan((key, original) -> {}).workers(2))
        .hasMessageContaining("key order");
  }
}
