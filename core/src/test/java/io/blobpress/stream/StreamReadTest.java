package io.blobpress.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.blobpress.CorruptValueException;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Engine;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.Proxy;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import javax.sql.DataSource;

class StreamReadTest extends StoreFixture {
  private static final byte[] CONTENT = text(20 * CHUNK + 123, 1);

  private final AtomicInteger fetched = new AtomicInteger();

  @DatabaseTest
  void ranges_seededRandom_matchTheContentAndFetchOnlyTheirChunks() throws IOException {
    write("a", CONTENT);
    StoredStream stream =
        StreamStore.create(press, counting(DataSource.class, database.dataSource())).get("a");
    Random random = new Random(1);
    for (int i = 0; i < 60; i++) {
      int offset = Math.max(0, random.nextInt(21) * CHUNK + random.nextInt(5) - 2);
      int length = 1 + random.nextInt(i % 2 == 0 ? 4096 : 4 * CHUNK);
      int end = Math.min(CONTENT.length, offset + length);
      byte[] expected = Arrays.copyOfRange(CONTENT, offset, end);
      int needed = (end - 1) / CHUNK - offset / CHUNK + 1;

      try (InputStream in = stream.newInputStream(offset, length)) {
        assertThat(in.readAllBytes()).isEqualTo(expected);
      }
      assertThat(fetched.getAndSet(0)).isEqualTo(needed);

      ByteBuffer buffer = ByteBuffer.allocateDirect(length + 3).position(3);
      try (SeekableByteChannel channel = stream.newChannel()) {
        assertThat(channel.position(offset).read(buffer)).isEqualTo(expected.length);
        assertThat(channel.position()).isEqualTo(end);
      }
      assertThat(buffer.flip().position(3)).isEqualTo(ByteBuffer.wrap(expected));
      assertThat(fetched.getAndSet(0)).isEqualTo(needed);
    }
    try (InputStream in = stream.newInputStream()) {
      in.skipNBytes(17 * CHUNK);
      assertThat(in.read()).isEqualTo(CONTENT[17 * CHUNK] & 0xFF);
    }
    assertThat(fetched).hasValue(1);
  }

  @DatabaseTest(Engine.H2)
  void newInputStream_seededMixOfCalls_behavesAsAnArrayStream() throws IOException {
    StoredStream stream = write("a", CONTENT);
    Random random = new Random(2);
    for (int round = 0; round < 30; round++) {
      int offset = random.nextInt(CONTENT.length);
      int length = random.nextInt(CONTENT.length);
      InputStream expected = new ByteArrayInputStream(CONTENT, offset, length);
      try (InputStream actual = stream.newInputStream(offset, length)) {
        for (int step = 0; step < 12; step++) {
          int count = random.nextInt(random.nextBoolean() ? 100 : 2 * CHUNK);
          switch (random.nextInt(3)) {
            case 0 -> assertThat(actual.read()).isEqualTo(expected.read());
            case 1 -> assertThat(actual.skip(count)).isEqualTo(expected.skip(count));
            default -> assertThat(actual.readNBytes(count)).isEqualTo(expected.readNBytes(count));
          }
        }
        ByteArrayOutputStream rest = new ByteArrayOutputStream();
        assertThat(actual.transferTo(rest)).isEqualTo(expected.available());
        assertThat(rest.toByteArray()).isEqualTo(expected.readAllBytes());
      }
    }
  }

  @DatabaseTest(Engine.H2)
  void newInputStream_edgesOfTheRange_areClippedOrRefused() throws IOException {
    StoredStream stream = write("a", new byte[] {1, 2, 3});

    assertThat(stream.newInputStream(1, Long.MAX_VALUE).readAllBytes()).containsExactly(2, 3);
    assertThat(stream.newInputStream(3, 1).read()).isEqualTo(-1);
    assertThatThrownBy(() -> stream.newInputStream(4, 1))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("from 0 to 3");
    assertThatThrownBy(() -> stream.newInputStream(-1, 1))
        .isInstanceOf(IllegalArgumentException.class);
    assertThatThrownBy(() -> stream.newInputStream(0, -1))
        .isInstanceOf(IllegalArgumentException.class);
    InputStream closed = stream.newInputStream();
    closed.close();
    assertThatThrownBy(closed::read).isInstanceOf(IOException.class);
  }

  @DatabaseTest(Engine.H2)
  void newChannel_edges_followTheChannelContract() throws IOException {
    SeekableByteChannel channel = write("a", CONTENT).newChannel();
    ByteBuffer buffer = ByteBuffer.allocate(8);

    assertThat(channel.size()).isEqualTo(CONTENT.length);
    assertThat(channel.read(ByteBuffer.allocate(0))).isZero();
    assertThat(channel.position(1L << 40).read(buffer)).isEqualTo(-1);
    assertThatThrownBy(() -> channel.position(-1)).isInstanceOf(IllegalArgumentException.class);
    assertThatThrownBy(() -> channel.write(buffer)).isInstanceOf(NonWritableChannelException.class);
    assertThatThrownBy(() -> channel.truncate(0)).isInstanceOf(NonWritableChannelException.class);
    channel.close();
    assertThat(channel.isOpen()).isFalse();
    assertThatThrownBy(() -> channel.read(buffer)).isInstanceOf(ClosedChannelException.class);
  }

  @DatabaseTest
  void read_chunkMissingMisplacedOrDamaged_failsAndNamesIt() throws IOException {
    String chunks = "blobpress_stream_chunks";
    String atTwo = " WHERE stream_id = ? AND chunk_index = 2";
    String other = write("other", CONTENT).version();
    String setContent = "UPDATE " + chunks + " SET content = ?" + atTwo;
    byte[] intact = chunk(other, 2);
    byte[] flipped = intact.clone();
    flipped[flipped.length / 2] ^= 4;
    Map<String, Consumer<String>> damages =
        Map.of(
            "missing", id -> database.execute("DELETE FROM " + chunks + atTwo, id),
            "repeated", id -> database.execute(setContent, chunk(id, 1), id),
            "flipped", id -> database.execute(setContent, flipped, id),
            "cut", id -> database.execute(setContent, Arrays.copyOf(intact, intact.length - 1), id),
            "short", id -> database.execute(setContent, chunk(id, 20), id),
            "oversized", id -> database.execute(setContent, Arrays.copyOf(intact, 2 * CHUNK), id),
            "plain",
                id ->
                    database.execute(
                        setContent, Arrays.copyOfRange(CONTENT, 2 * CHUNK, 3 * CHUNK), id),
            "reordered",
                id -> {
                  for (int[] move : new int[][] {{2, -1}, {3, 2}, {-1, 3}}) {
                    database.execute(
                        "UPDATE "
                            + chunks
                            + " SET chunk_index = ? WHERE stream_id = ? AND chunk_index = ?",
                        move[1],
                        id,
                        move[0]);
                  }
                },
            "foreign",
                id -> {
                  database.execute("DELETE FROM " + chunks + atTwo, id);
                  database.execute(
                      "UPDATE " + chunks + " SET stream_id = ?" + atTwo,
                      id,
                      write(text(3 * CHUNK, 2)));
                });

    for (var damage : damages.entrySet()) {
      StoredStream stream = write("a", CONTENT);
      damage.getValue().accept(stream.version());
      ByteArrayOutputStream before = new ByteArrayOutputStream();
      ByteBuffer buffer = ByteBuffer.allocate(10);

      for (Throwable failure :
          Arrays.asList(
              catchThrowable(() -> stream.newInputStream().transferTo(before)),
              catchThrowable(() -> stream.newInputStream(2 * CHUNK + 5, 10).read()),
              catchThrowable(() -> stream.newChannel().position(2 * CHUNK - 5).read(buffer)))) {
        assertThat(failure)
            .as(damage.getKey())
            .isInstanceOf(IOException.class)
            .hasCauseInstanceOf(CorruptValueException.class)
            .hasMessageStartingWith("stream 'a', chunk 2: ");
      }
      assertThat(before.toByteArray()).isEqualTo(Arrays.copyOf(CONTENT, 2 * CHUNK));
      assertThat(buffer.position()).isZero();
      assertThat(stream.newInputStream(4 * CHUNK, 1).read()).isEqualTo(CONTENT[4 * CHUNK] & 0xFF);
    }
  }

  @DatabaseTest
  void read_lastChunkMissing_isNoShortRead() throws IOException {
    write("a", CONTENT);
    database.execute("DELETE FROM blobpress_stream_chunks WHERE chunk_index = 20");

    assertThatThrownBy(() -> read("a"))
        .hasCauseInstanceOf(CorruptValueException.class)
        .hasMessageContaining("chunk 20: it is missing");
  }

  @DatabaseTest
  void read_streamRowDamaged_failsAndCanBeReplacedOrDeleted() throws IOException {
    for (String damage :
        List.of("original_size = " + CHUNK, "original_size = 0", "chunk_size = 0")) {
      write("a", CONTENT);
      database.execute("UPDATE blobpress_streams SET " + damage);

      assertThatThrownBy(() -> read("a"))
          .isInstanceOf(CorruptValueException.class)
          .hasMessageContaining("blobpress_streams");
    }
    assertThat(store.delete("a")).isTrue();
    assertThat(chunkRows()).isZero();
  }

  private String write(byte[] content) {
    try {
      return write("source", content).version();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private byte[] chunk(String id, int index) {
    return (byte[])
        database
            .query(
                "SELECT content FROM blobpress_stream_chunks WHERE stream_id = ? AND chunk_index = ?",
                id,
                index)
            .get(0);
  }

  /** Passes every call on to the real driver, and counts the chunks that come back. */
  private <T> T counting(Class<T> type, Object target) {
    return type.cast(
        Proxy.newProxyInstance(
            getClass().getClassLoader(),
            new Class<?>[] {type},
            (proxy, method, arguments) -> {
              Object result = method.invoke(target, arguments);
              Class<?> returned = method.getReturnType();
              if (returned == byte[].class) {
                fetched.incrementAndGet();
              }
              return Set.of(Connection.class, PreparedStatement.class, ResultSet.class)
                      .contains(returned)
                  ? counting(returned, result)
                  : result;
            }));
  }
}
