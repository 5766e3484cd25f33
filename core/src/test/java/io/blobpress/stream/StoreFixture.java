package io.blobpress.stream;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.blobpress.Blobpress;
import io.blobpress.testing.Samples;
import io.blobpress.testing.TestDatabase;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** A store on empty tables. After every test, no chunk and no connection may have leaked. */
abstract class StoreFixture {
  /** The limit on values makes chunks this small, so that short streams have many. */
  static final int CHUNK = 16 * 1024;

  final Blobpress press = Blobpress.builder().maxValueSize(CHUNK).build();
  TestDatabase database;
  StreamStore store;

  @BeforeEach
  void createStore(TestDatabase testDatabase) {
    database = testDatabase;
    database.createLibraryTables();
    store = StreamStore.create(press, database.dataSource());
  }

  @AfterEach
  void checkForLeaks() {
    press.close();
    assertThat(
            database.query(
                "SELECT stream_id FROM blobpress_stream_chunks WHERE stream_id NOT IN (SELECT id FROM blobpress_streams)"))
        .as("chunks without a stream")
        .isEmpty();
    assertThat(database.dataSource().getHikariPoolMXBean().getActiveConnections())
        .as("connections in use")
        .isZero();
  }

  static byte[] text(int length, long seed) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    for (long i = seed * 1_000_000; out.size() < length; i++) {
      out.writeBytes(Samples.order(i).getBytes(UTF_8));
    }
    return Arrays.copyOf(out.toByteArray(), length);
  }

  static byte[] read(StoredStream stream) throws IOException {
    try (InputStream in = stream.newInputStream()) {
      return in.readAllBytes();
    }
  }

  byte[] read(String name) throws IOException {
    return read(store.get(name));
  }

  StoredStream write(String name, byte[] content) throws IOException {
    return store.writer(name).write(new ByteArrayInputStream(content));
  }

  long chunkRows() {
    return ((Number) database.query("SELECT COUNT(*) FROM blobpress_stream_chunks").get(0))
        .longValue();
  }
}
