package io.blobpress.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.blobpress.Blobpress;
import io.blobpress.examples.LargeFiles.Reading;
import io.blobpress.stream.StoredStream;
import io.blobpress.stream.StreamStore;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Engine;
import io.blobpress.testing.Samples;
import io.blobpress.testing.TestDatabase;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.ZipInputStream;
import javax.sql.DataSource;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.statement.StatementException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;

class LargeFilesTest {
  private static final List<String> LINES =
      IntStream.range(0, 9000).mapToObj(Samples::order).toList();
  private static final byte[] CONTENT = (String.join("\n", LINES) + "\n").getBytes(UTF_8);

  private final Blobpress press = Blobpress.builder().build();

  @TempDir Path folder;

  @AfterEach
  void close() {
    press.close();
  }

  @DatabaseTest
  void main_emptyDatabase_copiesTheFile(TestDatabase database) throws IOException {
    Path file = Files.write(folder.resolve("orders.csv"), CONTENT);
    Path copy = folder.resolve("copy.csv");

    LargeFiles.main(new String[] {database.url(), file.toString(), copy.toString()});

    assertThat(copy).hasSameBinaryContentAs(file);
    assertThat(StreamStore.create(press, database.dataSource()).get("exports/orders").fileName())
        .contains("orders.csv");
  }

  @DatabaseTest(Engine.H2)
  void recipes_writeAndRead_giveTheContentBack(TestDatabase database) throws IOException {
    database.createLibraryTables();
    StreamStore streams = StreamStore.create(press, database.dataSource());

    LargeFiles.writeLines(streams, LINES);
    ByteArrayOutputStream range = new ByteArrayOutputStream();
    ByteBuffer tail = LargeFiles.readEnds(streams.get("logs/today"), range);
    assertThat(range.toByteArray()).isEqualTo(Arrays.copyOfRange(CONTENT, 1000, 5096));
    assertThat(tail).isEqualTo(ByteBuffer.wrap(CONTENT, CONTENT.length - 100, 100));

    LargeFiles.archive(streams, Files.write(folder.resolve("orders.csv"), CONTENT));
    try (ZipInputStream zip = new ZipInputStream(streams.get("archive").newInputStream())) {
      assertThat(zip.getNextEntry().getName()).isEqualTo("orders.csv");
      assertThat(zip.readAllBytes()).isEqualTo(CONTENT);
    }

    List<Reading> readings =
        IntStream.range(0, 20_000).mapToObj(i -> new Reading(i, i / 7.0)).toList();
    assertThat(LargeFiles.storeAndLoad(streams, readings)).isEqualTo(readings);
  }

  @DatabaseTest
  void attach_jdbiTransactionOnPoolOfOne_keepsStreamAndRowTogether(TestDatabase database)
      throws IOException {
    database.createLibraryTables();
    database.execute("CREATE TABLE invoices (id BIGINT PRIMARY KEY, bytes BIGINT)");
    DataSource single = database.pool(config -> config.setMaximumPoolSize(1));
    Jdbi jdbi = Jdbi.create(single);
    StreamStore streams = StreamStore.create(press, single);

    LargeFiles.attach(jdbi, streams, 7, new ByteArrayInputStream(CONTENT));
    List<Object> chunks = database.query("SELECT checksum FROM blobpress_stream_chunks");
    assertThatThrownBy(
            () -> LargeFiles.attach(jdbi, streams, 7, new ByteArrayInputStream(new byte[9])))
        .isInstanceOf(StatementException.class);
    jdbi.useTransaction(
        handle -> {
          assertThatThrownBy(
                  () ->
                      streams
                          .on(handle.getConnection())
                          .writer("invoices/7")
                          .write(
                              out -> {
                                out.write(CONTENT);
                                throw new IOException("client went away");
                              }))
              .hasMessage("client went away");
          handle.execute("INSERT INTO invoices (id, bytes) VALUES (8, 0)");
        });

    assertThat(database.query("SELECT bytes FROM invoices ORDER BY id"))
        .map(size -> ((Number) size).longValue())
        .containsExactly((long) CONTENT.length, 0L);
    assertThat(database.query("SELECT checksum FROM blobpress_stream_chunks"))
        .containsExactlyInAnyOrderElementsOf(chunks);
    byte[] read =
        jdbi.withHandle(
            handle -> {
              StoredStream stream = streams.on(handle.getConnection()).get("invoices/7");
              return stream.newInputStream().readAllBytes();
            });
    assertThat(read).isEqualTo(CONTENT);
  }
}
