package io.blobpress.stream;

import static io.blobpress.stream.Contents.CHUNK;
import static io.blobpress.stream.Contents.assertNothingLeaked;
import static io.blobpress.stream.Contents.chunkRows;
import static io.blobpress.stream.Contents.read;
import static io.blobpress.stream.Contents.text;
import static io.blobpress.stream.Contents.write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.blobpress.Blobpress;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.TestDatabase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

class StreamStoreTest {
  private final Blobpress press = Contents.smallChunks();
  private TestDatabase database;
  private StreamStore store;

  @BeforeEach
  void createStore(TestDatabase testDatabase) {
    database = testDatabase;
    database.createLibraryTables();
    store = StreamStore.create(press, database.dataSource());
  }

  @AfterEach
  void close() {
    press.close();
  }

  @DatabaseTest
  void write_sizesAroundChunkBoundaries_replaceEachOtherAndReadBack() throws IOException {
    for (int size : new int[] {0, 1, CHUNK - 1, CHUNK, CHUNK + 1, 300 * CHUNK + 7, 2 * CHUNK, 0}) {
      byte[] content = text(size, size);

      StoredStream written = write(store, "a", content);

      assertThat(written.originalSize()).isEqualTo(size);
      assertThat(read(store, "a")).isEqualTo(content);
      assertThat(chunkRows(database)).isEqualTo((size + CHUNK - 1) / CHUNK);
    }
    assertNothingLeaked(database);
  }

  @DatabaseTest
  void get_withoutChunks_describesTheStream(@TempDir Path folder) throws IOException {
    Path file = Files.write(folder.resolve("orders.json"), text(3 * CHUNK, 1));
    Instant before = Instant.now().truncatedTo(ChronoUnit.MICROS);
    StoredStream written = store.writer("a").contentType("application/json").write(file);
    Number stored =
        (Number)
            database.query("SELECT SUM(OCTET_LENGTH(content)) FROM blobpress_stream_chunks").get(0);
    database.execute("ALTER TABLE blobpress_stream_chunks RENAME TO out_of_reach");

    for (StoredStream stream : List.of(written, store.get("a"), store.list("").toList().get(0))) {
      assertThat(stream.name()).isEqualTo("a");
      assertThat(stream.fileName()).contains("orders.json");
      assertThat(stream.contentType()).contains("application/json");
      assertThat(stream.originalSize()).isEqualTo(3 * CHUNK);
      assertThat(stream.storedSize()).isEqualTo(stored.longValue()).isLessThan(CHUNK);
      assertThat(stream.writtenAt())
          .isEqualTo(written.writtenAt())
          .isBetween(before, Instant.now());
      assertThat(stream.version()).isEqualTo(written.version());
    }
  }

  @DatabaseTest
  void write_again_replacesTheDescriptionToo() throws IOException {
    String fileName = "größe\n😀" + "東".repeat(1016);
    StoredStream first =
        store.writer("a").fileName(fileName).contentType("text/plain").write(out -> out.write(1));
    assertThat(store.get("a").fileName()).contains(fileName);

    write(store, "a", new byte[2]);

    assertThat(store.get("a").fileName()).isEmpty();
    assertThat(store.get("a").contentType()).isEmpty();
    assertThat(store.get("a").version()).isNotEqualTo(first.version());
  }

  @DatabaseTest
  void write_namesThatCollationsConfuse_stayDistinct() throws IOException {
    List<String> names =
        List.of(
            "a",
            "A",
            "a ",
            " a",
            "ä",
            "a\u0308",
            "😀",
            "😁",
            "ß",
            "ss",
            "a%",
            "a_",
            "a!",
            "a\\",
            "'; --",
            "東".repeat(512));
    for (int i = 0; i < names.size(); i++) {
      write(store, names.get(i), new byte[] {(byte) i});
    }

    for (int i = 0; i < names.size(); i++) {
      assertThat(read(store, names.get(i))).containsExactly(i);
    }
    assertThat(store.list("").map(StoredStream::name))
        .containsExactlyElementsOf(names.stream().sorted().toList());
    for (String prefix : List.of("a", "a ", "a%", "a_", "a!", "a\\", "😀", "none")) {
      assertThat(store.list(prefix).map(StoredStream::name))
          .containsExactlyElementsOf(
              names.stream().filter(name -> name.startsWith(prefix)).sorted().toList());
    }
  }

  @DatabaseTest
  void list_severalPages_givesEachStreamOnce() throws Exception {
    List<String> names = IntStream.range(1000, 1503).mapToObj(i -> "p/" + i).toList();
    try (Connection connection = database.dataSource().getConnection()) {
      connection.setAutoCommit(false);
      for (String name : names) {
        store.on(connection).writer(name).write(out -> {});
      }
      connection.commit();
    }
    write(store, "q", new byte[0]);

    assertThat(store.list("p/").map(StoredStream::name)).containsExactlyElementsOf(names);
  }

  @DatabaseTest
  void delete_oneOfTwo_removesItAndItsChunks() throws IOException {
    write(store, "a", text(3 * CHUNK, 1));
    write(store, "b", text(2 * CHUNK, 2));

    assertThat(store.delete("a")).isTrue();
    assertThat(store.delete("a")).isFalse();

    assertThat(store.find("a")).isEmpty();
    assertThatThrownBy(() -> store.get("a"))
        .isInstanceOf(NoSuchStreamException.class)
        .hasMessageContaining("'a'");
    assertThat(read(store, "b")).isEqualTo(text(2 * CHUNK, 2));
    assertThat(chunkRows(database)).isEqualTo(2);
  }
}
