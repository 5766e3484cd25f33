package io.blobpress.internal.foreign;

import static io.blobpress.internal.foreign.Stored.as;
import static io.blobpress.internal.foreign.Stored.base64;
import static io.blobpress.internal.foreign.Stored.flip;
import static io.blobpress.internal.foreign.Stored.hex;
import static io.blobpress.internal.foreign.Stored.join;
import static io.blobpress.internal.foreign.Stored.le32;
import static io.blobpress.internal.foreign.Stored.order;
import static io.blobpress.internal.foreign.Stored.patch;
import static io.blobpress.internal.foreign.Stored.profile;
import static io.blobpress.internal.foreign.Stored.reading;
import static io.blobpress.internal.foreign.Stored.readingAll;
import static io.blobpress.internal.foreign.Stored.utf8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.luben.zstd.Zstd;
import io.blobpress.Blobpress;
import io.blobpress.BlobpressException;
import io.blobpress.CorruptValueException;
import io.blobpress.Profile;
import io.blobpress.TypeRef;
import io.blobpress.UnknownFormatException;
import io.blobpress.ValueTooLargeException;
import io.blobpress.format.Codec;
import io.blobpress.format.Format;
import io.blobpress.testing.Samples;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.FieldSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which format a value is taken for, and that damage never passes for another. */
class FormatReaderTest {
  private static final byte[] ORDER = order(1);

  private final Profile all = readingAll();

  @ParameterizedTest
  @EnumSource(to = "ZIP")
  void decode_mixedFormatsAsBytesTextAndObjects(Format format) {
    byte[] stored = as(format, ORDER);

    assertThat(all.decode(stored)).isEqualTo(ORDER);
    assertThat(all.decodeText(stored)).isEqualTo(Samples.order(1));
    assertThat(all.type(new TypeRef<Map<String, Object>>() {}).decode(stored))
        .containsEntry("orderNumber", 1);
  }

  @ParameterizedTest
  @EnumSource(
      to = "ZIP",
      mode = EnumSource.Mode.EXCLUDE,
      names = {"BLOBPRESS", "PLAIN"})
  void decode_zeroPaddingOrZeroBytes(Format format) {
    for (Profile profile : List.of(reading(format), all)) {
      for (int padding : new int[] {1, 2, 3, 4, 7, 8, 9, 22, 100_000}) {
        assertThat(profile.decode(join(as(format, ORDER), new byte[padding]))).isEqualTo(ORDER);
      }
      assertThat(profile.decode(new byte[0])).isEmpty();
      assertThat(profile.decode(as(format, new byte[0]))).isEmpty();
    }
  }

  @ParameterizedTest
  @EnumSource(to = "ZIP", mode = EnumSource.Mode.EXCLUDE, names = "PLAIN")
  void decode_removesExactlyOneLayer(Format outer) {
    for (Format inner : Stored.UP_TO_ZIP) {
      byte[] upload = as(inner, ORDER);
      assertThat(all.decode(as(outer, upload))).isEqualTo(upload);
    }
  }

  @ParameterizedTest
  @FieldSource("io.blobpress.internal.foreign.Stored#SIGNED")
  void decode_formatNotEnabled(Format format) {
    byte[] stored = as(format, ORDER);

    assertThat(reading(Format.PLAIN).decode(stored)).isEqualTo(stored);
    for (Profile profile : List.of(reading(), reading(Format.DEFLATE))) {
      assertThatThrownBy(() -> profile.decode(stored))
          .isInstanceOf(UnknownFormatException.class)
          .hasMessageContainingAll("looks like " + format, "read(Format." + format.name() + ")")
          .hasMessageNotContaining("--");
    }
    assertThatThrownBy(() -> reading(format).decode(base64(stored)))
        .hasMessageContainingAll("Base64 of " + format, "readBase64()");
  }

  @Test
  void decode_noSignatureAndNothingEnabled() {
    Profile none = reading();

    assertThatThrownBy(() -> none.decode(ORDER))
        .isInstanceOf(UnknownFormatException.class)
        .hasMessageContainingAll("looks like plain text", "read(Format.PLAIN)")
        .hasMessageNotContaining("orderNumber");
    assertThatThrownBy(() -> none.decode(new byte[0])).hasMessageContaining("empty value");
    assertThatThrownBy(() -> none.decode(as(Format.DEFLATE, ORDER)))
        .hasMessageContaining("read(Format.DEFLATE)");
    assertThatThrownBy(() -> none.decode(base64(none.encode(ORDER))))
        .hasMessageContaining("add readBase64() to the profile");
  }

  @ParameterizedTest
  @EnumSource(to = "ZIP", mode = EnumSource.Mode.EXCLUDE, names = "PLAIN")
  void decode_everyCutIsAnErrorThoughPlainIsRead(Format format) {
    // Before these lengths nothing is left of a signature.
    int shortest =
        switch (format) {
          case DEFLATE -> 16;
          case LENGTH_GZIP -> 7;
          case MYSQL -> 6;
          case ZIP -> 3;
          case ZLIB, ZSTD -> 2;
          default -> 1;
        };
    for (int seed = 0; seed < 4; seed++) {
      byte[] stored = as(format, seed == 0 ? Samples.noise(60, 1) : order(seed));
      for (int length = shortest; length < stored.length; length++) {
        assertRefused(Arrays.copyOf(stored, length));
      }
      byte[] text = base64(stored);
      int digits = (stored.length * 4 + 2) / 3;
      for (int length = Math.max(8, shortest * 4 / 3 + 2); length < digits; length++) {
        assertRefused(Arrays.copyOf(text, length));
      }
    }
  }

  @ParameterizedTest
  @EnumSource(
      to = "ZIP",
      mode = EnumSource.Mode.EXCLUDE,
      names = {"PLAIN", "DEFLATE"})
  void decode_everyFlippedBitIsAnErrorOrHarmless(Format format) {
    for (byte[] original : List.of(ORDER, utf8("abc"), new byte[0])) {
      for (byte[] stored : List.of(as(format, original), base64(as(format, original)))) {
        int errors = 0;
        for (int bit = 0; bit < 8 * stored.length; bit++) {
          try {
            assertThat(all.decode(flip(stored, bit)))
                .as("bit %d of %d bytes", bit, stored.length)
                .isEqualTo(original);
          } catch (BlobpressException e) {
            errors++;
          }
        }
        assertThat(errors).isGreaterThan(stored.length);
      }
    }
  }

  @ParameterizedTest
  @EnumSource(Codec.class)
  void decode_envelopeWithAFlippedMagicBitIsNotPlain(Codec codec) {
    Profile profile = profile(p -> p.codec(codec).read(Format.PLAIN));
    byte[] stored = profile.encode(ORDER);
    for (int bit = 0; bit < 16; bit++) {
      byte[] damaged = flip(stored, bit);
      assertThatThrownBy(() -> profile.decode(damaged))
          .isInstanceOf(CorruptValueException.class)
          .hasMessageContaining("signature has flipped");
    }
  }

  @ParameterizedTest
  @FieldSource("io.blobpress.internal.foreign.Stored#SIGNED")
  void decode_trailingBytes(Format format) {
    for (byte[] tail : List.of(hex("01"), hex("1f"), hex("0000 2e"), ORDER)) {
      assertThatThrownBy(() -> all.decode(join(as(format, ORDER), tail)))
          .isInstanceOf(CorruptValueException.class);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "x^2 + y",
        "x^",
        "x^2",
        "x = 1",
        "xڀ",
        "HK is short for Hong Kong",
        "80 apples",
        "(See below)",
        "(",
        "PK",
        "P",
        "hb",
        "XG",
        "1234x^2 + y",
        "H4sI is how Base64 gzip starts",
        "H4sI is…",
        "H4sI is",
        "H4sI\nis\nit",
        "H4sIAAAAAAAA is what you see in the column",
        "eJust a word",
        "eNotes",
        "wd9 is a postcode",
        "KLUv/Q is zstd",
        "SGVsbG8sIHdvcmxkIQ==",
        "AwA is no word",
        "Aß",
        "A\u07C0 and more",
        "\\x41",
        "C:\\x",
        "???",
        " ",
        "\n",
        "0",
        "x^2\u001B[0m\tcoloured\r\n"
      })
  void decodeText_textThatStartsLikeAFormat(String text) {
    assertThat(all.decodeText(utf8(text))).isEqualTo(text);
    assertThat(all.with(p -> p.write(Format.PLAIN)).encodeText(text)).isEqualTo(utf8(text));
  }

  @Test
  void decode_everyShortAsciiStartIsPlain() {
    for (char first = ' '; first <= '~'; first++) {
      for (char second = ' '; second <= '~'; second++) {
        for (String rest : List.of("", " ", "0", "2 + y = z, said the teacher")) {
          byte[] text = utf8("" + first + second + rest);
          assertThat(all.decode(text)).isEqualTo(text);
        }
      }
    }
  }

  @Test
  void decode_plainRowsOfTheCorpus() {
    for (List<byte[]> rows : Samples.corpus().values()) {
      assertThat(rows).allMatch(row -> Arrays.equals(all.decode(row), row));
    }
  }

  @Test
  void decodeText_utf16ThatStartsLikeZlib() {
    Profile utf16 = all.with(p -> p.charset(StandardCharsets.UTF_16LE));
    String text = "\u8948 starts with the bytes 48 89";

    assertThat(utf16.decodeText(text.getBytes(StandardCharsets.UTF_16LE))).isEqualTo(text);
    assertThatThrownBy(() -> utf16.decodeText(hex("789c 4b64 4862")))
        .isInstanceOf(CorruptValueException.class);
  }

  @ParameterizedTest
  @ValueSource(ints = {0xDFC1, 0x01DFC1, 0x40DFC1, 0x4BDFC1, 0x8B1F, 0x088B1F, 0x9C78, 0x0178})
  void decode_lengthPrefixThatSpellsAMagic(int length) {
    byte[] original = new byte[length];
    for (Format format : List.of(Format.LENGTH_GZIP, Format.MYSQL)) {
      byte[] stored = as(format, original);

      assertThat(Arrays.equals(all.decode(stored), original)).isTrue();
      assertThat(Arrays.equals(reading(format).decode(stored), original)).isTrue();
      assertRefused(Arrays.copyOf(stored, stored.length - 1));
    }
  }

  @ParameterizedTest
  @EnumSource(to = "ZIP")
  void decode_sizeLimit(Format format) {
    Blobpress press =
        Blobpress.builder()
            .maxValueSize(300_000)
            .defaults(p -> p.read(Format.values()).readBase64())
            .build();
    byte[] over = as(format, utf8("{}".repeat(150_000) + " "));

    assertThat(press.decode(as(format, utf8("{}".repeat(150_000))))).hasSize(300_000);
    assertThatThrownBy(() -> press.decode(over)).isInstanceOf(ValueTooLargeException.class);
    assertThatThrownBy(() -> press.decode(base64(over))).isInstanceOf(ValueTooLargeException.class);
  }

  @Test
  void decode_sizeLimitCountsAllMembersAndFrames() {
    Blobpress press =
        Blobpress.builder().maxValueSize(1000).defaults(p -> p.read(Format.values())).build();
    for (byte[] part : List.of(as(Format.GZIP, new byte[600]), Zstd.compress(new byte[600]))) {
      assertThatThrownBy(() -> press.decode(join(part, part)))
          .isInstanceOf(ValueTooLargeException.class);
    }
  }

  @Test
  void decode_statedLengthIsNeverAllocated() {
    byte[] claim = le32(200_000_000);
    byte[] abc = utf8("abc");
    byte[] emptyBlocks = join(Collections.nCopies(1600, hex("140000 0000")).toArray(byte[][]::new));
    List<byte[]> liars =
        List.of(
            patch(as(Format.GZIP, abc), -4, claim),
            patch(as(Format.LENGTH_GZIP, abc), 0, claim),
            patch(as(Format.MYSQL, abc), 0, claim),
            patch(as(Format.ZIP, abc), -(22 + "value.json".length() + 22), claim),
            join(hex("28b52ffd 80 00"), claim, hex("190000"), abc),
            join(hex("28b52ffd 80 50"), claim, emptyBlocks, hex("010000")));
    var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    for (byte[] liar : liars) {
      long before = threads.getCurrentThreadAllocatedBytes();
      assertThatThrownBy(() -> all.decode(liar)).isInstanceOf(CorruptValueException.class);
      assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(20_000_000);
    }
  }

  @Test
  void decode_afterFailuresOnManyThreads() {
    List<byte[]> stored = Stored.SIGNED.stream().map(format -> as(format, ORDER)).toList();
    IntStream.range(0, 3000)
        .parallel()
        .forEach(
            i -> {
              byte[] value = stored.get(i % stored.size());
              assertRefused(flip(value, 8 * 100 + i % 300));
              assertThat(all.decode(value)).isEqualTo(ORDER);
            });
  }

  private void assertRefused(byte[] stored) {
    assertThatThrownBy(() -> all.decode(stored), "%d bytes", stored.length)
        .isInstanceOf(BlobpressException.class);
  }
}
