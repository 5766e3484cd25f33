package io.blobpress.stream;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.blobpress.Blobpress;
import io.blobpress.BlobpressListener;
import io.blobpress.ValueTooLargeException;
import io.blobpress.format.Codec;
import io.blobpress.format.Format;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Engine;
import io.blobpress.testing.Samples;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.AfterEach;

/** What ends up in the chunk rows. */
class StreamChunksTest extends StoreFixture {
  private final Blobpress defaults = Blobpress.builder().build();

  @AfterEach
  void close() {
    defaults.close();
  }

  @DatabaseTest(Engine.H2)
  void write_oneByteAtATimeWithFlushes_storesTheSameChunks() throws IOException {
    byte[] content = text(5 * CHUNK + 100, 1);
    StoredStream blocks = write("blocks", content);

    StoredStream bytes =
        store
            .writer("bytes")
            .write(
                out -> {
                  for (byte value : content) {
                    out.write(value);
                    out.flush();
                  }
                });

    assertThat(bytes.storedSize()).isEqualTo(blocks.storedSize());
    assertThat(chunksOf(bytes)).containsExactlyElementsOf(chunksOf(blocks));
  }

  @DatabaseTest({Engine.H2, Engine.POSTGRESQL, Engine.MARIADB, Engine.MYSQL})
  void write_noiseLargerThanMariaDbPacket_growsUnderATenthOfAPercent() throws IOException {
    byte[] noise = Samples.noise(17 << 20, 1);

    StoredStream stream =
        StreamStore.create(defaults, database.dataSource())
            .writer("a")
            .write(out -> out.write(noise));

    assertThat(stream.storedSize()).isBetween((long) noise.length, noise.length * 1001L / 1000);
    assertThat(Arrays.mismatch(read(stream), noise)).isEqualTo(-1);
  }

  @DatabaseTest(Engine.H2)
  void maxValueSize_farBelowAChunk_limitsValuesButNotStreams() throws IOException {
    byte[] noise = Samples.noise(600_000, 1);
    StreamStore.create(defaults, database.dataSource())
        .writer("large chunks")
        .write(out -> out.write(noise));

    try (Blobpress strict = Blobpress.builder().maxValueSize(100).build()) {
      StreamStore streams = StreamStore.create(strict, database.dataSource());
      StoredStream own = streams.writer("own").write(out -> out.write(noise));

      assertThatThrownBy(() -> strict.encode(noise))
          .isInstanceOf(ValueTooLargeException.class)
          .hasMessageContaining("StreamStore");
      assertThat(own.storedSize()).isLessThan(noise.length * 1001L / 1000);
      assertThat(read(own)).isEqualTo(noise);
      assertThat(read(streams.get("large chunks"))).isEqualTo(noise);
    }
  }

  @DatabaseTest(Engine.H2)
  void withProfile_anyFormatOrCodec_writesEnvelopes() throws IOException {
    byte[] content = text(50_000, 1);
    try (Blobpress varied =
        Blobpress.builder()
            .profile("gzip", profile -> profile.write(Format.GZIP).level(9))
            .profile(
                "base64", profile -> profile.writeBase64(Format.BLOBPRESS).codec(Codec.DEFLATE))
            .profile("text", profile -> profile.write(Format.PLAIN).textColumn())
            .profile("lz4", profile -> profile.codec(Codec.LZ4))
            .build()) {
      for (var expected :
          Map.of("gzip", Codec.ZSTD, "base64", Codec.DEFLATE, "text", Codec.ZSTD, "lz4", Codec.LZ4)
              .entrySet()) {
        StoredStream stream =
            StreamStore.create(varied, database.dataSource())
                .withProfile(expected.getKey())
                .writer("a")
                .write(out -> out.write(content));

        byte[] chunk = chunksOf(stream).get(0);
        assertThat(defaults.decode(chunk)).isEqualTo(content);
        assertThat(defaults.inspect(chunk).codec()).contains(expected.getValue());
        assertThat(read(stream)).isEqualTo(content);
      }
      assertThat(varied.profile("lz4").stats()).isNotEqualTo(varied.profile("unused").stats());
    }
  }

  @DatabaseTest(Engine.H2)
  void write_manyChunks_compressesOnOtherThreadsThatEndWithIt() throws Exception {
    Set<Thread> threads = ConcurrentHashMap.newKeySet();
    CountDownLatch together =
        new CountDownLatch(Math.min(2, Runtime.getRuntime().availableProcessors()));
    AtomicBoolean alone = new AtomicBoolean();
    StreamStore watched =
        storeThatCalls(
            () -> {
              threads.add(Thread.currentThread());
              together.countDown();
              alone.compareAndSet(false, !together.await(30, SECONDS));
            });

    watched.writer("a").write(out -> out.write(new byte[50 * CHUNK]));

    assertThat(alone).isFalse();
    assertThat(threads).hasSizeBetween(1, 8).doesNotContain(Thread.currentThread());
    for (Thread thread : threads) {
      thread.join(30_000);
      assertThat(thread.isAlive()).isFalse();
    }
  }

  @DatabaseTest(Engine.H2)
  void write_whileCompressionStalls_takesABoundedNumberOfChunks() throws Exception {
    CountDownLatch resume = new CountDownLatch(1);
    StreamStore stalled = storeThatCalls(resume::await);
    AtomicInteger taken = new AtomicInteger();
    Thread writer = Thread.currentThread();
    ExecutorService watcher = Executors.newSingleThreadExecutor();
    Future<Integer> takenWhenBlocked =
        watcher.submit(
            () -> {
              while (taken.get() < 8
                  || (writer.getState() != Thread.State.WAITING && taken.get() < 100)) {
                Thread.sleep(5);
              }
              int count = taken.get();
              resume.countDown();
              return count;
            });
    watcher.shutdown();

    stalled
        .writer("a")
        .write(
            out -> {
              for (int i = 0; i < 100; i++) {
                out.write(new byte[CHUNK]);
                taken.incrementAndGet();
              }
            });

    assertThat(takenWhenBlocked.get()).isLessThanOrEqualTo(16);
    assertThat(store.get("a").originalSize()).isEqualTo(100 * CHUNK);
  }

  /** These rows are the format: every later release must read them. */
  @DatabaseTest
  void newInputStream_rowsMadeAsTheManualDescribes_readsThem() throws IOException {
    String id = "0e3b5c1a-7d42-4f6e-9a08-5c2d1b7e4f90";
    List<String> parts = List.of("chunk", "ed ro", "ws");
    database.execute(
        "INSERT INTO blobpress_streams (name, id, original_size, stored_size, chunk_size, checksum, written_at)"
            + " VALUES ('a', ?, 12, 36, 5, ?, '2026-01-01 00:00:00')",
        id,
        crc32c(ByteBuffer.allocate(48).put(id.getBytes(UTF_8)).putLong(12).putInt(5)));
    for (int i = 0; i < parts.size(); i++) {
      byte[] part = parts.get(i).getBytes(UTF_8);
      database.execute(
          "INSERT INTO blobpress_stream_chunks (stream_id, chunk_index, checksum, content) VALUES (?, ?, ?, ?)",
          id,
          i,
          crc32c(
              ByteBuffer.allocate(44 + part.length).put(id.getBytes(UTF_8)).putLong(i).put(part)),
          defaults.encode(part));
    }

    assertThat(read("a")).asString(UTF_8).isEqualTo("chunked rows");
  }

  private static long crc32c(ByteBuffer written) {
    CRC32C crc = new CRC32C();
    crc.update(written.flip());
    return crc.getValue();
  }

  private List<byte[]> chunksOf(StoredStream stream) {
    return database
        .query(
            "SELECT content FROM blobpress_stream_chunks WHERE stream_id = ? ORDER BY chunk_index",
            stream.version())
        .stream()
        .map(byte[].class::cast)
        .toList();
  }

  private interface Step {
    void run() throws InterruptedException;
  }

  private StreamStore storeThatCalls(Step afterEachChunk) {
    BlobpressListener listener =
        new BlobpressListener() {
          @Override
          public void onEncode(String profile, int originalSize, int storedSize, Outcome outcome) {
            try {
              afterEachChunk.run();
            } catch (InterruptedException e) {
              throw new IllegalStateException(e);
            }
          }
        };
    return StreamStore.create(
        Blobpress.builder().maxValueSize(CHUNK).listener(listener).build(), database.dataSource());
  }
}
