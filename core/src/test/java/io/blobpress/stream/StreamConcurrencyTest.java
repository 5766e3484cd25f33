package io.blobpress.stream;

import static io.blobpress.testing.Engine.SQLITE;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.blobpress.testing.DatabaseTest;
import java.io.IOException;
import java.io.InputStream;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.AfterEach;

class StreamConcurrencyTest extends StoreFixture {
  private static final int WRITERS = 4;

  private final ExecutorService threads = Executors.newCachedThreadPool();

  @AfterEach
  void stopThreads() {
    threads.shutdown();
  }

  @DatabaseTest
  void read_replacedOrDeletedMidway_saysSo() throws IOException {
    InputStream replaced = write("a", text(9 * CHUNK, 1)).newInputStream();
    replaced.skipNBytes(1);
    assertThat(replaced.read()).isEqualTo('"');
    InputStream deleted = write("a", text(9 * CHUNK, 2)).newInputStream();

    assertThatThrownBy(replaced::readAllBytes)
        .hasCauseInstanceOf(StreamChangedException.class)
        .hasMessageContaining("replaced");
    store.delete("a");
    assertThatThrownBy(deleted::readAllBytes)
        .hasCauseInstanceOf(StreamChangedException.class)
        .hasMessageContaining("deleted");
  }

  @DatabaseTest
  void read_inRepeatableReadTransaction_keepsTheOldContent() throws Exception {
    byte[] old = text(9 * CHUNK, 1);
    write("a", old);
    try (Connection connection = database.dataSource().getConnection()) {
      // H2 takes a snapshot of all tables at once only from this level on.
      boolean h2 = database.url().startsWith("jdbc:h2");
      connection.setTransactionIsolation(
          h2 ? Connection.TRANSACTION_SERIALIZABLE : Connection.TRANSACTION_REPEATABLE_READ);
      connection.setAutoCommit(false);
      StoredStream stream = store.on(connection).get("a");

      write("a", text(9 * CHUNK, 2));

      assertThat(read(stream)).isEqualTo(old);
      connection.commit();
    }
  }

  @DatabaseTest(except = SQLITE) // It has one writer at a time.
  void write_whileAnotherUploadIsOpen_isNotBlockedAndTheLastToFinishWins() throws IOException {
    StreamStore strict =
        StreamStore.create(
            press,
            database.pool(config -> config.setTransactionIsolation("TRANSACTION_SERIALIZABLE")));
    byte[] slow = text(30 * CHUNK, 1);
    byte[] quick = text(90 * CHUNK, 2);
    try (StreamUpload upload = strict.writer("a").begin()) {
      upload.output().write(slow);
      for (int i = 0; i < 4; i++) {
        write("a", quick);
      }
      store.delete("a");
      write("a", quick);

      upload.commit();
    }

    assertThat(read("a")).isEqualTo(slow);
  }

  @DatabaseTest(except = SQLITE) // It has one writer at a time.
  void write_oneNameFromSeveralThreads_allSucceedAndReadersSeeNoMixture() throws Exception {
    if (database.url().startsWith("jdbc:h2")) {
      // The default of two seconds is too short for a machine under load.
      store =
          StreamStore.create(
              press,
              database.pool(config -> config.setConnectionInitSql("SET LOCK_TIMEOUT 60000")));
    }
    byte[] previous = null;
    for (int round = 0; round < 16; round++) {
      // Each name is first created by all at once, and then replaced by all at once.
      String name = "name " + round / 2;
      CyclicBarrier allSent = new CyclicBarrier(WRITERS + 1);
      CyclicBarrier finish = new CyclicBarrier(WRITERS + 1);
      Map<Future<StoredStream>, byte[]> writes = new HashMap<>();
      for (int i = 0; i < WRITERS; i++) {
        byte[] content = text(5 * CHUNK, round * WRITERS + i);
        StreamContent<Exception> waiting =
            out -> {
              out.write(content);
              allSent.await(60, SECONDS);
              finish.await(60, SECONDS);
            };
        writes.put(threads.submit(() -> store.writer(name).write(waiting)), content);
      }

      allSent.await(60, SECONDS);
      Optional<StoredStream> old = store.find(name);
      assertThat(old.isPresent()).isEqualTo(round % 2 == 1);
      Map<String, byte[]> written = new HashMap<>();
      if (old.isPresent()) {
        assertThat(read(old.get())).isEqualTo(previous);
        written.put(old.get().version(), previous);
      }
      finish.await(60, SECONDS);
      List<Map.Entry<String, byte[]>> seen = readUntilDone(name, writes.keySet());

      for (Map.Entry<Future<StoredStream>, byte[]> write : writes.entrySet()) {
        written.put(write.getKey().get().version(), write.getValue());
      }
      seen.forEach(read -> assertThat(read.getValue()).isEqualTo(written.get(read.getKey())));
      Map.Entry<String, byte[]> last = seen.get(seen.size() - 1);
      assertThat(writes.values()).contains(last.getValue());
      assertThat(chunkRows()).isEqualTo((round / 2 + 1) * 5L);
      previous = last.getValue();
    }
  }

  /** Each version that was read whole, with its content. The last read follows all the writes. */
  private List<Map.Entry<String, byte[]>> readUntilDone(
      String name, Set<Future<StoredStream>> writes) {
    List<Map.Entry<String, byte[]>> seen = new ArrayList<>();
    boolean done;
    do {
      done = writes.stream().allMatch(Future::isDone);
      for (StoredStream stream : store.list(name).toList()) {
        try {
          seen.add(Map.entry(stream.version(), read(stream)));
        } catch (IOException e) {
          assertThat(e).hasCauseInstanceOf(StreamChangedException.class);
          assertThat(store.get(name).version()).isNotEqualTo(stream.version());
        }
      }
    } while (!done);
    return seen;
  }
}
