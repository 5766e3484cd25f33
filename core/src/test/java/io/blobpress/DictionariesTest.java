package io.blobpress;

import static io.blobpress.Blobpress.DEFAULT_PROFILE;
import static io.blobpress.Node.LOGS;
import static io.blobpress.Node.ORDER;
import static io.blobpress.Node.ORDERS;
import static io.blobpress.Node.publish;
import static io.blobpress.Node.writesWith;
import static io.blobpress.Routing.dataSource;
import static io.blobpress.testing.Engine.H2;
import static io.blobpress.testing.Engine.SQLITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.blobpress.TrainingResult.Outcome;
import io.blobpress.format.Codec;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Samples;
import io.blobpress.testing.TestDatabase;
import java.sql.Connection;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;

class DictionariesTest {
  @DatabaseTest
  void train_similarRows_publishesWhatAnotherNodeReads(TestDatabase database) {
    database.createLibraryTables();
    try (Blobpress writer = Node.on(database);
        Blobpress reader = Node.on(database)) {
      byte[] before = writer.profile("orders").encodeText(ORDER);
      Instant start = Instant.now().minusSeconds(1);

      TrainingResult result = writer.dictionaries().train("orders", ORDERS);
      byte[] after = writer.profile("orders").encodeText(ORDER);

      assertThat(result.outcome()).isEqualTo(Outcome.PUBLISHED);
      assertThat(after.length).isLessThan(before.length / 2);
      assertThat(reader.decodeText(after)).isEqualTo(ORDER);
      assertThat(reader.decodeText(before)).isEqualTo(ORDER);
      assertThat(writesWith(writer)).as("another profile").isEqualTo("none");
      DictionaryInfo listed = reader.dictionaries().list().get(0);
      assertThat(result.dictionaryId()).contains(listed.id());
      assertThat(listed.size()).isEqualTo(result.dictionarySize());
      assertThat(listed.ratio()).isEqualTo(result.ratioAfter());
      assertThat(listed.createdAt()).isBetween(start, Instant.now());
      assertThat(listed.activeFor()).containsExactly("orders");
    }
  }

  @DatabaseTest(H2)
  void train_unfitSamples_explainsAndWritesGoOn(TestDatabase database) {
    database.createLibraryTables();
    List<byte[]> noise = IntStream.range(0, 100).mapToObj(i -> Samples.noise(300, i)).toList();
    List<byte[]> tiny = IntStream.range(0, 100).mapToObj(i -> new byte[] {(byte) i}).toList();
    try (Blobpress node = Node.on(database)) {
      assertRefused(node, List.of(), Outcome.TOO_FEW_SAMPLES, "There are 0 values");
      assertRefused(node, Samples.orders(29), Outcome.TOO_FEW_SAMPLES, "at least 30");
      assertRefused(
          node, Collections.nCopies(500, ORDERS.get(0)), Outcome.TOO_FEW_SAMPLES, "identical");
      assertRefused(node, tiny, Outcome.TOO_FEW_SAMPLES, "too short");
      assertRefused(node, noise, Outcome.NO_GAIN, "random");

      assertThat(node.dictionaries().list()).isEmpty();
      assertThat(node.decodeText(node.encodeText(ORDER))).isEqualTo(ORDER);
    }
  }

  @DatabaseTest(H2)
  void train_sameKindOfRowsAgain_keepsThePresentDictionary(TestDatabase database) {
    database.createLibraryTables();
    try (Blobpress node = Node.on(database)) {
      String id = publish(node, Samples.orders(600));

      assertRefused(node, Samples.orders(700).subList(600, 700), Outcome.NO_GAIN, "has to save 5%");

      assertThat(writesWith(node)).isEqualTo(id);
    }
  }

  @DatabaseTest(H2)
  void train_gainBelowTheDictionarysSize_publishesOnlyForMoreData(TestDatabase database) {
    database.createLibraryTables();
    List<byte[]> rows = new ArrayList<>();
    for (int i = 0; i < 40; i++) {
      byte[] row = Samples.noise(200, i);
      System.arraycopy(Samples.noise(45, -1), 0, row, 0, 45);
      rows.add(row);
    }
    try (Blobpress node = Node.on(database)) {
      assertRefused(node, rows, Outcome.NO_GAIN, "repay its own size");

      assertThat(node.dictionaries().train(DEFAULT_PROFILE, rows, 1 << 20).published()).isTrue();
    }
  }

  @DatabaseTest(H2)
  void train_profileWithAnotherCodec_readiesADictionaryWithoutUsingIt(TestDatabase database) {
    database.createLibraryTables();
    try (Blobpress node =
        Node.builder(database.dataSource()).defaults(all -> all.codec(Codec.LZ4)).build()) {
      String id = publish(node, ORDERS);

      Profile zstd = node.profile(DEFAULT_PROFILE).with(changed -> changed.codec(Codec.ZSTD));

      assertThat(writesWith(node)).isEqualTo("none");
      assertThat(node.inspect(zstd.encodeText(ORDER)).dictionaryId()).contains(id);
    }
  }

  @Test
  void train_noDatabase_saysWhatToCall() {
    try (Blobpress node = Blobpress.builder().build()) {
      assertThatThrownBy(() -> node.dictionaries().train("orders", ORDERS))
          .isInstanceOf(DictionaryException.class)
          .hasMessageContaining("dictionaries(dataSource)");
    }
  }

  @DatabaseTest
  void train_tablesMissing_saysHowToCreateThemAndWorksOnceTheyExist(TestDatabase database) {
    try (Blobpress node = Node.on(database)) {
      assertThatThrownBy(() -> node.dictionaries().train("orders", ORDERS))
          .isInstanceOf(DatabaseException.class)
          .hasMessageContaining("blobpress_dictionaries is missing");
      assertThat(writesWith(node)).isEqualTo("none");

      database.createLibraryTables();

      assertThat(publish(node, ORDERS)).isEqualTo(writesWith(node));
    }
  }

  @DatabaseTest(except = SQLITE) // The caller is its one writer.
  @SuppressWarnings("ThreadLocalUsage") // One for each run of the test.
  void train_callerRollsBack_dictionaryStaysCommitted(TestDatabase database) throws Exception {
    database.createLibraryTables();
    database.execute("CREATE TABLE notes (id INT)");
    DataSource pool = database.pool(config -> config.setAutoCommit(false));
    InheritableThreadLocal<Connection> current = new InheritableThreadLocal<>();
    // Like Spring's transaction-aware proxy, it gives a thread the connection of its transaction.
    DataSource dataSource =
        dataSource(() -> current.get() != null ? current.get() : pool.getConnection());
    byte[] stored;
    try (Connection callers = pool.getConnection()) {
      current.set(Routing.lent(callers));
      callers.createStatement().execute("INSERT INTO notes VALUES (1)");
      try (Blobpress node = Node.builder(dataSource).build()) {
        publish(node, ORDERS);
        stored = node.encodeText(ORDER);
      }
      callers.rollback();
    }

    assertThat(database.query("SELECT id FROM notes")).isEmpty();
    try (Blobpress other = Node.on(database)) {
      assertThat(other.inspect(stored).dictionaryId()).isPresent();
      assertThat(other.decodeText(stored)).isEqualTo(ORDER);
    }
  }

  @DatabaseTest
  void train_severalNodesAtOnce_allEndWithOnePublishedDictionary(TestDatabase database)
      throws Exception {
    database.createLibraryTables();
    for (List<byte[]> rows : List.of(Samples.orders(103), Samples.logRecords(103))) {
      int before = database.query("SELECT id FROM blobpress_dictionaries").size();

      List<TrainingResult> results =
          atOnce(
              database,
              (node, i) -> node.dictionaries().train(DEFAULT_PROFILE, rows.subList(i, 100 + i)));

      List<String> published = results.stream().flatMap(r -> r.dictionaryId().stream()).toList();
      try (Blobpress fresh = Node.on(database)) {
        assertThat(writesWith(fresh)).isIn(published);
        assertThat(fresh.dictionaries().list()).hasSize(before + published.size());
      }
    }
  }

  @DatabaseTest
  void train_sameRowsForSeveralProfilesAtOnce_allShareTheDictionary(TestDatabase database)
      throws Exception {
    database.createLibraryTables();

    List<TrainingResult> results =
        atOnce(database, (node, i) -> node.dictionaries().train("table" + i, ORDERS));

    assertThat(results).allMatch(TrainingResult::published);
    assertThat(database.query("SELECT id FROM blobpress_dictionaries")).hasSize(1);
  }

  @DatabaseTest
  void activate_severalNodesAtOnce_noneFails(TestDatabase database) throws Exception {
    database.createLibraryTables();
    try (Blobpress first = Node.on(database)) {
      List<String> ids = List.of(publish(first, ORDERS), publish(first, LOGS));

      atOnce(
          database,
          (node, i) -> {
            for (int round = 0; round < 10; round++) {
              node.dictionaries().activate("table" + round / 2, ids.get((i + round) % 2));
            }
            return true;
          });

      assertThat(first.dictionaries().list().stream().flatMap(info -> info.activeFor().stream()))
          .hasSize(6);
    }
  }

  @DatabaseTest
  void activate_earlierDictionary_writesWithItAgain(TestDatabase database) {
    database.createLibraryTables();
    try (Blobpress node = Node.on(database)) {
      String earlier = publish(node, ORDERS);
      publish(node, LOGS);
      byte[] withLater = node.encodeText(Samples.logRecord(500));

      node.dictionaries().activate(DEFAULT_PROFILE, earlier);
      assertThat(writesWith(node)).isEqualTo(earlier);
      assertThatThrownBy(() -> node.dictionaries().activate(DEFAULT_PROFILE, "0000ABCD"))
          .isInstanceOf(DictionaryException.class)
          .hasMessageContaining("no dictionary 0000abcd");
      assertThatThrownBy(() -> node.dictionaries().activate(DEFAULT_PROFILE, "latest"))
          .isInstanceOf(IllegalArgumentException.class);
      assertThat(node.dictionaries().activeId(DEFAULT_PROFILE)).contains(earlier);
      node.dictionaries().deactivate(DEFAULT_PROFILE);

      assertThat(writesWith(node)).isEqualTo("none");
      assertThat(node.dictionaries().list()).hasSize(2);
      assertThat(node.decodeText(withLater)).isEqualTo(Samples.logRecord(500));
    }
  }

  @DatabaseTest
  void refresh_intervalPasses_writerPicksUpTheNewDictionary(TestDatabase database) {
    database.createLibraryTables();
    try (Blobpress trainer = Node.on(database);
        Blobpress idle = Node.on(database);
        Blobpress polling =
            Node.builder(database.dataSource()).dictionaryRefresh(Duration.ofMillis(20)).build()) {
      String id = publish(trainer, ORDERS);

      Node.await("a refresh", () -> writesWith(polling).equals(id));

      assertThat(writesWith(idle)).isEqualTo("none");
      idle.dictionaries().refresh();
      assertThat(writesWith(idle)).isEqualTo(id);
    }
  }

  @DatabaseTest(H2)
  void refresh_runsOutOfMemoryOnce_isCountedAndGoesOn(TestDatabase database) {
    database.createLibraryTables();
    AtomicInteger borrowed = new AtomicInteger();
    DataSource failsOnce =
        dataSource(
            () -> {
              if (borrowed.incrementAndGet() == 2) {
                throw new OutOfMemoryError();
              }
              return database.dataSource().getConnection();
            });

    try (Blobpress node =
        Node.builder(failsOnce).dictionaryRefresh(Duration.ofMillis(10)).build()) {
      Node.await("the next refresh", () -> borrowed.get() > 2);

      assertThat(node.profile(DEFAULT_PROFILE).stats().failures())
          .containsEntry(BlobpressListener.Operation.REFRESH, 1L);
    }
  }

  @DatabaseTest(H2)
  void train_activeDictionaryWasAltered_replacesIt(TestDatabase database) {
    database.createLibraryTables();
    try (Blobpress first = Node.on(database)) {
      publish(first, LOGS);
      database.execute("UPDATE blobpress_dictionaries SET content = ?", Samples.noise(99, 1));

      assertThatThrownBy(first.dictionaries()::refresh).hasMessageContaining("was altered");
      assertThat(writesWith(first)).isEqualTo("none");
    }
    try (Blobpress node = Node.on(database)) {
      assertThat(node.dictionaries().train("other", ORDERS).published()).isTrue();
      assertThat(publish(node, ORDERS)).isEqualTo(writesWith(node));
    }
  }

  @DatabaseTest(H2)
  void close_requestsUnderWay_stillReadAndWrite(TestDatabase database) {
    database.createLibraryTables();
    Blobpress node = Node.on(database);
    publish(node, ORDERS);
    byte[] earlier = node.encodeText(ORDER);
    publish(node, LOGS);

    node.close();

    assertThat(node.decodeText(earlier)).isEqualTo(ORDER);
    assertThat(node.decodeText(node.encodeText(ORDER))).isEqualTo(ORDER);
    assertThatThrownBy(node.dictionaries()::list).hasMessageContaining("closed");
  }

  private static void assertRefused(
      Blobpress node, List<byte[]> samples, Outcome outcome, String explanation) {
    TrainingResult result = node.dictionaries().train(DEFAULT_PROFILE, samples);
    assertThat(result.explanation()).contains(explanation);
    assertThat(result.outcome()).isEqualTo(outcome);
    assertThat(result.dictionaryId()).isEmpty();
  }

  /** Runs {@code work} on four nodes, and checks that they then agree on the default profile. */
  static <T> List<T> atOnce(TestDatabase database, BiFunction<Blobpress, Integer, T> work)
      throws Exception {
    List<Blobpress> nodes = IntStream.range(0, 4).mapToObj(i -> Node.on(database)).toList();
    CyclicBarrier start = new CyclicBarrier(nodes.size());
    ExecutorService threads = Executors.newCachedThreadPool();
    try {
      List<Callable<T>> tasks = new ArrayList<>();
      for (Blobpress node : nodes) {
        tasks.add(
            () -> {
              start.await();
              return work.apply(node, nodes.indexOf(node));
            });
      }
      List<T> results = new ArrayList<>();
      for (Future<T> result : threads.invokeAll(tasks)) {
        results.add(result.get());
      }
      nodes.forEach(node -> node.dictionaries().refresh());
      assertThat(nodes.stream().map(Node::writesWith).distinct()).hasSize(1);
      return results;
    } finally {
      threads.shutdown();
      nodes.forEach(Blobpress::close);
    }
  }
}
