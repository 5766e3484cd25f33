package io.blobpress.stream;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.blobpress.testing.DatabaseTest;
import java.io.IOException;
import java.io.InputStream;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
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

  @DatabaseTest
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

  @DatabaseTest
  void write_oneNameFromSeveralThreads_allSucceedAndReadersSeeNoMixture() throws Exception {
    if (database.url().startsWith("jdbc:h2")) {
      // The default of two seconds is too short for a machine under load.
      store =
          StreamStore.create(
              press,
              database.pool(config -> config.setConnectionInitSql("SET LOCK_TIMEOUT 60000")));
    }
    List<byte[]> versions = IntStream.range(0, WRITERS).mapToObj(i -> text(5 * CHUNK, i)).toList();
    CyclicBarrier finishTogether = new CyclicBarrier(WRITERS);
    List<Future<?>> writers = new ArrayList<>();
    for (byte[] version : versions) {
      writers.add(
          threads.submit(
              () -> {
                // Each name is first created by all at once, and then replaced by all at once.
                for (int round = 0; round < 16; round++) {
                  store
                      .writer("name " + round / 2)
                      .write(
                          out -> {
                            out.write(version);
                            finishTogether.await(60, SECONDS);
                          });
                }
                return null;
              }));
    }

    while (!writers.stream().allMatch(Future::isDone)) {
      for (StoredStream stream : store.list("").toList()) {
        try {
          assertThat(versions).contains(read(stream));
        } catch (IOException e) {
          assertThat(e).hasCauseInstanceOf(StreamChangedException.class);
        }
      }
    }

    for (Future<?> writer : writers) {
      writer.get();
    }
    assertThat(chunkRows()).isEqualTo(8 * 5);
    for (StoredStream stream : store.list("").toList()) {
      assertThat(versions).contains(read(stream));
    }
  }
}
