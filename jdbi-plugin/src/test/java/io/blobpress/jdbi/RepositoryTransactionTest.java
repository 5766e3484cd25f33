package io.blobpress.jdbi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.blobpress.SerializationException;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Engine;
import io.blobpress.testing.TestDatabase;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionService;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.LongConsumer;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;

class RepositoryTransactionTest extends RepositoryFixture {
  @DatabaseTest
  void callInsideACallback_joinsItsTransaction(TestDatabase db) {
    CompressedRepository<Long, String> events = events(db, String.class);
    jdbi.useTransaction(
        handle -> {
          events.put(1L, "a");
          events.putAll(Map.of(2L, "b", 3L, "c"));
          events.update(4L, "", old -> "d");
          assertThat(events.count()).isEqualTo(4);
          handle.rollback();
        });

    assertThat(events.count()).isZero();
  }

  @DatabaseTest
  void on_joinsThatHandlesTransaction(TestDatabase db) {
    CompressedRepository<Long, String> events = events(db, String.class);
    try (Handle handle = jdbi.open()) {
      handle.begin();
      events.on(handle).put(1L, "a");
      assertThat(events.find(1L)).isEmpty();
      handle.commit();
    }

    assertThat(events.find(1L)).contains("a");
  }

  @DatabaseTest
  void putAll_failureInALaterBatchStoresNothing(TestDatabase db) {
    CompressedRepository<Long, String> events = events(db, String.class);
    Map<Long, String> values = new HashMap<>(Map.of(5000L, "half a pair \ud83d"));
    LongStream.range(0, 1100).forEach(key -> values.put(key, "fine"));

    assertThatThrownBy(() -> events.putAll(values))
        .isInstanceOf(SerializationException.class)
        .hasMessageContaining("key 5000");
    assertThat(events.count()).isZero();
  }

  @DatabaseTest
  void update_failingChangeLeavesNothingInTheCallersTransaction(TestDatabase db) {
    CompressedRepository<Long, String> events = events(db, String.class);
    jdbi.useTransaction(
        handle -> {
          events.put(1L, "kept");
          assertThatThrownBy(() -> events.update(2L, "initial", old -> old.substring(99)))
              .isInstanceOf(IndexOutOfBoundsException.class);
        });

    assertThat(events.findAll(List.of(1L, 2L))).isEqualTo(Map.of(1L, "kept"));
  }

  @DatabaseTest
  void update_concurrentOnNewKeysLosesNothing(TestDatabase db) throws Exception {
    assertNoIncrementIsLost(events(db, Integer.class));
  }

  @DatabaseTest({Engine.MARIADB, Engine.MYSQL})
  void update_concurrentWithoutRowLocksLosesNothing(TestDatabase db) throws Exception {
    for (String engine :
        db.engine() == Engine.MYSQL ? List.of("MyISAM") : List.of("MyISAM", "Aria")) {
      db.execute("CREATE TABLE " + engine + " (id BIGINT PRIMARY KEY, n BLOB) ENGINE = " + engine);
      CompressedRepository<Long, Integer> counters =
          CompressedRepository.builder(Long.class, Integer.class)
              .table(engine)
              .columns("id", "n")
              .build(jdbi, press);
      assertNoIncrementIsLost(counters);

      assertThatThrownBy(() -> counters.update(99L, 0, old -> 1 / old))
          .isInstanceOf(ArithmeticException.class);
      assertThat(counters.find(99L)).isEmpty();
      assertThat(LoggedWarnings.during(() -> counters.putAll(Map.of(1L, 1))))
          .singleElement()
          .asString()
          .contains("cannot roll back");
    }
  }

  private static void assertNoIncrementIsLost(CompressedRepository<Long, Integer> counters)
      throws Exception {
    race(key -> counters.update(key, 0, old -> old + 1));
    race(key -> counters.update(key, old -> old + 1));

    assertThat(counters.<List<Integer>>scan(rows -> rows.map(Map.Entry::getValue).toList()))
        .hasSize(25)
        .containsOnly(8);
  }

  @DatabaseTest
  void put_concurrentOnNewKeysNeverFails(TestDatabase db) throws Exception {
    CompressedRepository<Long, String> events = events(db, String.class);
    race(key -> events.put(key, "single"));
    race(key -> events.putAll(Map.of(100 + key, "a", 200 + key, "b")));

    assertThat(events.count()).isEqualTo(75);
  }

  /** Four threads go through 25 keys, and meet at each. */
  private static void race(LongConsumer action) throws Exception {
    CyclicBarrier barrier = new CyclicBarrier(4);
    Callable<Void> racer =
        () -> {
          for (long key = 0; key < 25; key++) {
            barrier.await(30, TimeUnit.SECONDS);
            action.accept(key);
          }
          return null;
        };
    ExecutorService threads = Executors.newFixedThreadPool(4);
    try {
      CompletionService<Void> results = new ExecutorCompletionService<>(threads);
      List<Future<Void>> racers = Stream.generate(() -> results.submit(racer)).limit(4).toList();
      for (int i = 0; i < racers.size(); i++) {
        results.take().get();
      }
    } finally {
      threads.shutdownNow();
    }
  }
}
