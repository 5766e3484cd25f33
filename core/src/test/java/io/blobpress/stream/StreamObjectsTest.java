package io.blobpress.stream;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.blobpress.Blobpress;
import io.blobpress.CorruptValueException;
import io.blobpress.SerializationException;
import io.blobpress.TypeRef;
import io.blobpress.serializer.JacksonSerializer;
import io.blobpress.serializer.JavaSerializer;
import io.blobpress.serializer.Serializer;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Engine;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.reflect.Type;
import java.sql.Timestamp;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Date;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

class StreamObjectsTest extends StoreFixture {
  private static final TypeRef<List<Reading>> READINGS = new TypeRef<>() {};

  record Reading(long sequence, Instant time, String note) {}

  /** Jackson can write this but not construct it. */
  static final class OneWay {
    public final int sum;

    OneWay(int first, int second) {
      sum = first + second;
    }
  }

  private static List<Reading> readings(int count) {
    return IntStream.range(0, count)
        .mapToObj(i -> new Reading(i, Instant.ofEpochSecond(i), "größe " + i))
        .toList();
  }

  @DatabaseTest
  void writeObject_listOverTheValueLimit_readsBack() {
    StoredStream written = store.writer("a").writeObject(readings(5000), READINGS);

    assertThat(written.originalSize()).isGreaterThan(10L * press.maxValueSize());
    assertThat(store.get("a").readObject(READINGS)).isEqualTo(readings(5000));
  }

  @DatabaseTest(Engine.H2)
  void writeObject_stringOverJacksonsReadLimit_readsBack() {
    Reading large = new Reading(1, Instant.EPOCH, "x".repeat(20_000_001));

    StoredStream written = store.writer("a").writeObject(large, Reading.class);

    assertThat(written.readObject(Reading.class).note().length()).isEqualTo(20_000_001);
  }

  @DatabaseTest(Engine.H2)
  void writeObject_mapperThatLimitsDocuments_readsBack() {
    ObjectMapper guarded = new ObjectMapper();
    guarded
        .getFactory()
        .setStreamReadConstraints(
            StreamReadConstraints.builder()
                .maxDocumentLength(200_000)
                .maxTokenCount(30_000)
                .build());
    long[] numbers = new Random(1).longs(40_000).toArray();

    StoredStream written =
        storeWith(JacksonSerializer.create(guarded)).writer("a").writeObject(numbers, long[].class);

    assertThat(written.readObject(long[].class)).isEqualTo(numbers);
  }

  @DatabaseTest(Engine.H2)
  void writeObject_classThatCannotBeRead_isRefused() {
    for (int count : new int[] {1, 50_000}) {
      List<OneWay> values = Collections.nCopies(count, new OneWay(1, 2));

      assertThatThrownBy(
              () -> store.writer("a").writeObject(values, new TypeRef<List<OneWay>>() {}))
          .isInstanceOf(SerializationException.class)
          .hasMessageContaining("could not be read back");
    }
    assertThat(store.find("a")).isEmpty();
  }

  @DatabaseTest(Engine.H2)
  void writeObject_javaSerialization_readsBackOrIsRefusedWhole() {
    long[] numbers = new Random(1).longs(30_000).toArray();
    StreamWriter writer = storeWith(JavaSerializer.allowing("java.util.ArrayList")).writer("a");
    StoredStream written = writer.writeObject(numbers, long[].class);

    assertThatThrownBy(
            () -> writer.writeObject(new Object[] {numbers, Instant.EPOCH}, Object[].class))
        .isInstanceOf(SerializationException.class)
        .hasMessageContaining("allow-list");
    assertThat(written.readObject(long[].class)).isEqualTo(numbers);
  }

  @DatabaseTest(Engine.H2)
  void readObject_serializerClosesAndSwallows_stillWorksOrFails() {
    byte[] content = text(9 * CHUNK, 1);
    StoredStream written = storeWith(new Careless()).writer("a").writeObject(content, byte[].class);
    assertThat(written.readObject(byte[].class)).isEqualTo(content);

    database.execute("DELETE FROM blobpress_stream_chunks WHERE chunk_index = 7");

    assertThatThrownBy(() -> written.readObject(byte[].class))
        .isInstanceOf(CorruptValueException.class);
  }

  @DatabaseTest(Engine.H2)
  void readObject_otherContentOrDamage_tellsWhich() throws IOException {
    for (String content : List.of("null", "", "secret", "[] []")) {
      assertThatThrownBy(() -> write("a", content.getBytes(UTF_8)).readObject(READINGS))
          .isInstanceOf(SerializationException.class)
          .hasMessageStartingWith("stream 'a': ")
          .hasMessageNotContaining("secret");
    }
    StoredStream written = store.writer("a").writeObject(readings(5000), READINGS);
    database.execute("DELETE FROM blobpress_stream_chunks WHERE chunk_index = 7");

    assertThatThrownBy(() -> written.readObject(READINGS))
        .isInstanceOf(CorruptValueException.class);
  }

  @DatabaseTest(Engine.H2)
  void writeObject_lastElementComesBackChanged_isRefused() {
    Timestamp micros = Timestamp.from(Instant.ofEpochSecond(0, 1000));
    for (int count : new int[] {1, 20_000}) {
      List<Date> dates = new ArrayList<>(Collections.nCopies(count, Date.from(Instant.EPOCH)));
      dates.add(micros);

      assertThatThrownBy(() -> store.writer("a").writeObject(dates, new TypeRef<List<Date>>() {}))
          .isInstanceOf(SerializationException.class)
          .hasMessageStartingWith("stream 'a': ")
          .hasMessageContaining("come back changed");
    }
    assertThat(store.find("a")).isEmpty();
  }

  @DatabaseTest(Engine.H2)
  void writeObject_subclass_isRefusedOnlyIfStrict() {
    try (Blobpress own = Blobpress.builder().profile("s", p -> p.strictObjects()).build()) {
      StreamStore streams = StreamStore.create(own, database.dataSource());

      assertThatThrownBy(
              () -> streams.withProfile("s").writer("a").writeObject(new Wide(), Narrow.class))
          .isInstanceOf(SerializationException.class)
          .hasMessageContaining("extra");
      assertThat(streams.writer("a").writeObject(new Wide(), Narrow.class).readObject(Narrow.class))
          .isExactlyInstanceOf(Narrow.class);
    }
  }

  static class Narrow {
    public int shared = 1;
  }

  static final class Wide extends Narrow {
    public int extra = 2;
  }

  private StreamStore storeWith(Serializer serializer) {
    return StreamStore.create(
        Blobpress.builder()
            .maxValueSize(CHUNK)
            .defaults(profile -> profile.serializer(serializer))
            .build(),
        database.dataSource());
  }

  /** Closes the streams that it is given, and takes a failure for the end. */
  private static final class Careless implements Serializer {
    @Override
    public void write(Object value, Type type, OutputStream out) throws IOException {
      try (out) {
        out.write((byte[]) value);
      }
    }

    @Override
    public Object read(InputStream in, Type type) {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      try (in) {
        in.transferTo(bytes);
      } catch (IOException swallowed) { // What a Scanner does.
      }
      return bytes.toByteArray();
    }
  }
}
