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

/** Content for the stream tests, and what they check in the tables. */
final class Contents {
  /** The chunk size of {@link #smallChunks}. */
  static final int CHUNK = 16 * 1024;

  private Contents() {}

  /** Its limit on values makes chunks small, so that short streams have many. */
  static Blobpress smallChunks() {
    return Blobpress.builder().maxValueSize(CHUNK).build();
  }

  static byte[] text(int length, long seed) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    for (long i = seed * 1_000_000; out.size() < length; i++) {
      out.writeBytes(Samples.order(i).getBytes(UTF_8));
    }
    return Arrays.copyOf(out.toByteArray(), length);
  }

  static StoredStream write(StreamStore store, String name, byte[] content) throws IOException {
    return store.writer(name).write(new ByteArrayInputStream(content));
  }

  static byte[] read(StreamStore store, String name) throws IOException {
    try (InputStream in = store.get(name).newInputStream()) {
      return in.readAllBytes();
    }
  }

  static long chunkRows(TestDatabase database) {
    return ((Number) database.query("SELECT COUNT(*) FROM blobpress_stream_chunks").get(0))
        .longValue();
  }

  static void assertNothingLeaked(TestDatabase database) {
    assertThat(
            database.query(
                "SELECT stream_id FROM blobpress_stream_chunks WHERE stream_id NOT IN (SELECT id FROM blobpress_streams)"))
        .as("chunks without a stream")
        .isEmpty();
    assertThat(database.dataSource().getHikariPoolMXBean().getActiveConnections())
        .as("connections in use")
        .isZero();
  }
}
