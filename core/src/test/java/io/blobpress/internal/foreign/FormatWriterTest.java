package io.blobpress.internal.foreign;

import static io.blobpress.internal.foreign.Stored.as;
import static io.blobpress.internal.foreign.Stored.base64;
import static io.blobpress.internal.foreign.Stored.hex;
import static io.blobpress.internal.foreign.Stored.join;
import static io.blobpress.internal.foreign.Stored.le32;
import static io.blobpress.internal.foreign.Stored.order;
import static io.blobpress.internal.foreign.Stored.profile;
import static io.blobpress.internal.foreign.Stored.readingAll;
import static io.blobpress.internal.foreign.Stored.utf8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.luben.zstd.ZstdInputStream;
import io.blobpress.Blobpress;
import io.blobpress.BlobpressListener.Outcome;
import io.blobpress.Profile;
import io.blobpress.SerializationException;
import io.blobpress.UnknownFormatException;
import io.blobpress.ValueTooLargeException;
import io.blobpress.format.Format;
import io.blobpress.internal.text.Text;
import io.blobpress.testing.Samples;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class FormatWriterTest {
  @ParameterizedTest
  @EnumSource(
      to = "ZIP",
      mode = EnumSource.Mode.EXCLUDE,
      names = {"ZIP", "PLAIN"})
  void encode_readsBackAmongAllFormats(Format format) {
    Profile all = readingAll();
    Random random = new Random(format.toString().hashCode());
    for (Profile profile :
        List.of(all.with(p -> p.write(format)), all.with(p -> p.writeBase64(format)))) {
      for (int size = 0; size < 400_000; size += 1 + size / 3) {
        byte[] text = utf8(Samples.order(size).repeat(1 + size / 300));
        byte[] original =
            random.nextBoolean() ? Samples.noise(size, size) : Arrays.copyOf(text, size);
        assertThat(Arrays.equals(all.decode(profile.encode(original)), original))
            .as("size %d", size)
            .isTrue();
      }
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"GZIP", "ZLIB", "DEFLATE", "LENGTH_GZIP", "MYSQL", "ZSTD"})
  void encode_readByTheJdkOrZstdJni(Format format) throws IOException {
    byte[] stored = profile(p -> p.write(format)).encode(order(1));
    InputStream in = new ByteArrayInputStream(stored);
    if (format == Format.LENGTH_GZIP || format == Format.MYSQL) {
      assertThat(in.readNBytes(4)).isEqualTo(le32(order(1).length));
    }
    try (InputStream expanded =
        switch (format) {
          case GZIP, LENGTH_GZIP -> new GZIPInputStream(in);
          case ZSTD -> new ZstdInputStream(in);
          default -> new InflaterInputStream(in, new Inflater(format == Format.DEFLATE));
        }) {
      assertThat(expanded.readAllBytes()).isEqualTo(order(1));
    }
    assertThat(profile(p -> p.writeBase64(format)).encode(order(1))).isEqualTo(base64(stored));
  }

  @ParameterizedTest
  @EnumSource(names = {"GZIP", "ZSTD"})
  void encode_higherLevelIsSmaller(Format format) {
    byte[] original = join(Samples.orders(300).toArray(byte[][]::new));
    Profile profile = profile(p -> p.write(format));

    assertThat(profile.with(p -> p.level(9)).encode(original).length)
        .isLessThan(profile.with(p -> p.level(1)).encode(original).length);
  }

  @ParameterizedTest
  @EnumSource(to = "ZIP", mode = EnumSource.Mode.EXCLUDE, names = "ZIP")
  void encode_overTheLimit(Format format) {
    Blobpress press = Blobpress.builder().maxValueSize(100).defaults(p -> p.write(format)).build();

    assertThat(press.decode(press.encode(new byte[100]))).hasSize(100);
    assertThatThrownBy(() -> press.encode(new byte[101]))
        .isInstanceOf(ValueTooLargeException.class);
  }

  @Test
  void encode_plainIsACopyOfTheValue() {
    byte[] original = order(1);
    Profile profile = readingAll().with(p -> p.write(Format.PLAIN));

    assertThat(profile.encode(original)).isEqualTo(original).isNotSameAs(original);
    assertThat(profile.decode(original)).isEqualTo(original).isNotSameAs(original);
  }

  @ParameterizedTest
  @EnumSource(to = "ZIP", mode = EnumSource.Mode.EXCLUDE, names = "PLAIN")
  void encode_plainThatWouldReadAsAnotherFormat(Format format) {
    Profile profile = readingAll().with(p -> p.write(Format.PLAIN));
    byte[] value = as(format, order(1));

    assertThatThrownBy(() -> profile.encode(value))
        .isInstanceOf(UnknownFormatException.class)
        .hasMessageContaining("would be read back as " + format);
    assertThatThrownBy(() -> profile.encode(base64(value)))
        .hasMessageContaining("would be read back as Base64 of " + format);
    assertThatThrownBy(() -> profile.encode(Arrays.copyOf(value, value.length - 9)))
        .isInstanceOf(UnknownFormatException.class)
        .hasMessageContaining("reading it would fail");
  }

  @Test
  void encode_plainUploadWhoseFormatIsNotRead() {
    Profile uploads = profile(p -> p.write(Format.PLAIN));
    byte[] upload = as(Format.GZIP, order(1));

    assertThat(uploads.decode(uploads.encode(upload))).isEqualTo(upload);
  }

  @Test
  void encode_plainNoiseIsRefusedOrReadsBack() {
    Profile profile = readingAll().with(p -> p.write(Format.PLAIN));
    int refused = 0;
    for (int seed = 0; seed < 20_000; seed++) {
      byte[] original = Samples.noise(seed % 90, seed * 0x9E3779B97F4A7C15L);
      byte[] stored;
      try {
        stored = profile.encode(original);
      } catch (UnknownFormatException e) {
        refused++;
        continue;
      }
      assertThat(profile.decode(stored)).isEqualTo(original);
    }
    assertThat(refused).isBetween(1, 200);
  }

  @Test
  void encode_deflateThatIsAlsoText() {
    Profile profile =
        profile(p -> p.write(Format.DEFLATE).read(Format.PLAIN).charset(StandardCharsets.UTF_16LE));
    byte[] oddBytes =
        IntStream.range(0, 1000)
            .mapToObj(i -> Samples.noise(21, i))
            .filter(
                bytes -> Text.isOrdinary(as(Format.DEFLATE, bytes), 0, StandardCharsets.UTF_16LE))
            .findFirst()
            .orElseThrow();

    assertThatThrownBy(() -> profile.encode(oddBytes))
        .isInstanceOf(UnknownFormatException.class)
        .hasMessageContaining("cannot be written as deflate")
        .hasMessageContaining("both as plain text and as raw deflate");
  }

  @Test
  void encode_bytesThatATextColumnCannotHold() {
    Profile profile = profile(p -> p.write(Format.PLAIN).textColumn());

    assertThatThrownBy(() -> profile.encode(hex("61 ff")))
        .isInstanceOf(SerializationException.class)
        .hasMessageContaining("not valid UTF-8");
  }

  @Test
  void encode_outcomesAreCounted() {
    Profile profile = profile(p -> p.writeBase64(Format.BLOBPRESS));
    profile.encode(new byte[0]);
    profile.encode(order(1));
    profile.encode(Samples.noise(500, 1));
    profile.with(p -> p.write(Format.GZIP)).encode(order(1));
    profile.with(p -> p.write(Format.PLAIN)).encode(order(1));

    assertThat(profile.stats().outcomes())
        .containsEntry(Outcome.TOO_SMALL, 1L)
        .containsEntry(Outcome.COMPRESSED, 2L)
        .containsEntry(Outcome.INCOMPRESSIBLE, 1L)
        .containsEntry(Outcome.COMPRESSION_OFF, 1L);
  }
}
