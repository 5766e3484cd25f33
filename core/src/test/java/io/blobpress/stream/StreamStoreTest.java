package io.blobpress.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.blobpress.DatabaseException;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Engine;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;

class StreamStoreTest extends StoreFixture {
  @DatabaseTest
  void write_sizesAroundChunkBoundaries_replaceEachOtherAndReadBack() throws IOException {
    for (int size : new int[] {0, 1, CHUNK - 1, CHUNK, CHUNK + 1, 300 * CHUNK + 7, 2 * CHUNK, 0}) {
      byte[] content = text(size, size);

      StoredStream written = write("a", content);

      assertThat(written.originalSize()).isEqualTo(size);
      assertThat(read("a")).isEqualTo(content);
      assertThat(chunkRows()).isEqualTo((size + CHUNK - 1) / CHUNK);
    }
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
    database.execute("ALTER TABLE out_of_reach RENAME TO blobpress_stream_chunks");
  }

  @DatabaseTest
  void write_again_replacesTheDescriptionToo() throws IOException {
    String fileName = "größe\n😀" + "東".repeat(1016);
    StoredStream first =
        store.writer("a").fileName(fileName).contentType("text/plain").write(out -> out.write(1));
    assertThat(store.get("a").fileName()).contains(fileName);

    write("a", new byte[2]);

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
      write(names.get(i), new byte[] {(byte) i});
    }

    for (int i = 0; i < names.size(); i++) {
      assertThat(read(names.get(i))).containsExactly(i);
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
    write("q", new byte[0]);

    assertThat(store.list("p/").map(StoredStream::name)).containsExactlyElementsOf(names);
  }

  @DatabaseTest
  void delete_oneOfTwo_removesItAndItsChunks() throws IOException {
    write("a", text(3 * CHUNK, 1));
    write("b", text(2 * CHUNK, 2));

    assertThat(store.delete("a")).isTrue();
    assertThat(store.delete("a")).isFalse();

    assertThat(store.find("a")).isEmpty();
    assertThatThrownBy(() -> store.get("a"))
        .isInstanceOf(NoSuchStreamException.class)
        .hasMessageContaining("'a'");
    assertThat(read("b")).isEqualTo(text(2 * CHUNK, 2));
    assertThat(chunkRows()).isEqualTo(2);
  }

  @DatabaseTest(Engine.H2)
  void writer_textThatCannotBeStored_isRefusedAtOnce() {
    for (String name : List.of("", "a\nb", "a\u001b[2J", "a\ud800", "n".repeat(513))) {
      assertThatThrownBy(() -> store.writer(name))
          .isInstanceOf(IllegalArgumentException.class)
          .hasMessageContaining("a stream name");
    }
    StreamWriter writer = store.writer("a");
    assertThatThrownBy(() -> writer.fileName("a\0")).hasMessageContaining("NUL");
    assertThatThrownBy(() -> writer.fileName("f".repeat(1025)))
        .hasMessageContaining("1024 characters");
    assertThatThrownBy(() -> writer.contentType("text/csv\r\nX: y"))
        .hasMessageContaining("control");
  }

  @DatabaseTest
  void withSchema_noTablesThere_saysHowToCreateThem() {
    assertThatThrownBy(() -> store.withSchema("nowhere").writer("a").write(out -> out.write(1)))
        .isInstanceOf(DatabaseException.class)
        .hasMessageContainingAll("nowhere.blobpress_streams is missing", "BlobpressMigrations");
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void on_connectionsOfTwoSchemas_keepsTheirStreamsApart() throws Exception {
    database.execute("CREATE SCHEMA tenant");
    for (String table : List.of("blobpress_streams", "blobpress_stream_chunks")) {
      database.execute("CREATE TABLE tenant.%s (LIKE %s INCLUDING ALL)".formatted(table, table));
    }
    write("a", new byte[] {1});

    try (Connection tenant = database.pool(config -> config.setSchema("tenant")).getConnection()) {
      store.on(tenant).writer("a").write(out -> out.write(2));
    }

    assertThat(read("a")).containsExactly(1);
    assertThat(read(store.withSchema("tenant").get("a"))).containsExactly(2);
  }

  @DatabaseTest
  void write_fromAnotherStreamOnPoolOfOneWithoutAutoCommit_needsNoSecondConnection()
      throws IOException {
    StreamStore single =
        StreamStore.create(
            press,
            database.pool(
                config -> {
                  config.setMaximumPoolSize(1);
                  config.setAutoCommit(false);
                }));
    byte[] content = text(40 * CHUNK, 1);
    write("a", content);

    try (InputStream in = single.get("a").newInputStream()) {
      single.writer("copy").write(in);
    }
    single
        .writer("a")
        .write(
            out -> {
              single.get("a").newInputStream().transferTo(out);
              out.write('!');
            });

    assertThat(read(single.get("copy"))).isEqualTo(content);
    assertThat(read("a")).startsWith(content).endsWith('!').hasSize(content.length + 1);
  }
}
