package io.blobpress.internal.foreign;

import static io.blobpress.internal.foreign.Stored.as;
import static io.blobpress.internal.foreign.Stored.hex;
import static io.blobpress.internal.foreign.Stored.join;
import static io.blobpress.internal.foreign.Stored.profile;
import static io.blobpress.internal.foreign.Stored.reading;
import static io.blobpress.internal.foreign.Stored.utf8;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.blobpress.Blobpress;
import io.blobpress.CorruptValueException;
import io.blobpress.Profile;
import io.blobpress.ValueTooLargeException;
import io.blobpress.format.Format;
import io.blobpress.format.Wrapper;
import java.io.IOException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Wrappers, a prefix, an application's decoder, and formats whose reader is missing. */
class LayersTest {
  private static final byte[] ORDER = Stored.order(1);
  private static final byte[] GZIP = as(Format.GZIP, ORDER);
  private static final String DIGITS = HexFormat.of().formatHex(GZIP);

  private final Profile all =
      profile(
          p ->
              p.read(Format.GZIP, Format.PLAIN)
                  .readWrapped(Wrapper.HEX)
                  .readWrapped(Wrapper.LATIN1)
                  .readPrefix(hex("01")));

  @Test
  void decode_wrappedOrPrefixed() {
    for (byte[] stored :
        List.of(
            GZIP,
            join(hex("01"), GZIP),
            utf8(DIGITS),
            utf8("0x" + DIGITS.toUpperCase(Locale.ROOT) + "\n"),
            utf8("\\x01" + DIGITS),
            utf8(new String(GZIP, ISO_8859_1)),
            utf8(new String(GZIP, ISO_8859_1).replace('\u008B', '\u2039')))) {
      assertThat(all.decode(stored)).isEqualTo(ORDER);
      assertThat(all.with(p -> p.write(Format.GZIP)).recompress(stored).orElse(stored))
          .startsWith(hex("1f8b08"));
    }
  }

  @Test
  void decode_cutOrDamagedInsideIsNotPlain() {
    for (byte[] whole :
        List.of(utf8(DIGITS), utf8(new String(GZIP, ISO_8859_1)), join(hex("01"), GZIP))) {
      for (int length = 12; length < whole.length; length++) {
        byte[] cut = Arrays.copyOf(whole, length);
        assertThatThrownBy(() -> all.decode(cut), "%d bytes", length)
            .isInstanceOf(CorruptValueException.class);
      }
    }
    assertThatThrownBy(
            () -> all.decode(utf8(DIGITS.substring(0, 40) + "zz" + DIGITS.substring(40))))
        .hasMessageContaining("do not belong in hex");
    assertThatThrownBy(() -> all.decode(join(hex("01"), as(Format.ZSTD, ORDER))))
        .hasMessageContaining("has the prefix");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "cafe",
        "1f8b",
        "größe",
        "Áß",
        "da39a3ee5e6b4b0d3255bfef95601890afd80709",
        "\u0001text"
      })
  void decodeText_plainThatResemblesALayer(String text) {
    assertThat(all.decodeText(utf8(text))).isEqualTo(text);
  }

  @Test
  void decode_wrapperNotEnabled() {
    assertThatThrownBy(() -> reading(Format.GZIP).decode(utf8(DIGITS)))
        .hasMessageContainingAll("hex of gzip", "readWrapped(Wrapper.HEX)");
    assertThat(reading(Format.GZIP, Format.PLAIN).decode(utf8(DIGITS))).isEqualTo(utf8(DIGITS));
  }

  @Test
  void decode_ownDecoderNeverGetsAnEnvelope() {
    Profile own = profile(p -> p.readWith((stored, maxSize) -> Optional.of(ORDER)));
    byte[] envelope = own.encode(utf8("abc"));

    assertThat(own.decode(utf8("x"))).isEqualTo(ORDER);
    assertThat(
            own.with(p -> p.write(Format.GZIP))
                .decode(own.with(p -> p.write(Format.GZIP)).recompress(utf8("x")).orElseThrow()))
        .isEqualTo(ORDER);
    assertThat(own.decode(envelope)).isEqualTo(utf8("abc"));
    assertThatThrownBy(() -> own.with(p -> p.read(Format.MYSQL)).decode(Arrays.copyOf(envelope, 5)))
        .isInstanceOf(CorruptValueException.class);
    assertThatThrownBy(() -> own.with(p -> p.write(Format.PLAIN)).encode(utf8("x")))
        .hasMessageContaining("prefix or decoder");
  }

  @Test
  void decode_ownDecoderFailsOrGivesTooMuch() {
    IOException failure = new IOException("secret");
    Profile failing =
        all.with(
            p ->
                p.readWith(
                    (stored, maxSize) -> {
                      throw failure;
                    }));
    Blobpress small =
        Blobpress.builder()
            .maxValueSize(9)
            .defaults(p -> p.readWith((stored, maxSize) -> Optional.of(new byte[maxSize + 1])))
            .build();

    assertThatThrownBy(() -> failing.decode(ORDER))
        .isInstanceOf(CorruptValueException.class)
        .hasCause(failure)
        .hasMessageNotContaining("secret");
    assertThatThrownBy(() -> small.decode(ORDER)).isInstanceOf(ValueTooLargeException.class);
  }

  @Test
  void inspect_formatWhoseReaderIsMissing() {
    Map.of(
            Format.XZ,
            "fd377a585a000004",
            Format.BZIP2,
            "425a6839314159265359ad97",
            Format.SNAPPY_STREAM,
            "ff060000734e61507059")
        .forEach(
            (format, start) -> {
              assertThat(Blobpress.builder().build().inspect(hex(start)).format())
                  .isEqualTo(format);
              assertThatThrownBy(() -> reading().decode(hex(start)))
                  .hasMessageContainingAll("looks like " + format, "blobpress-formats");
              assertThatThrownBy(() -> reading(format))
                  .isInstanceOf(IllegalArgumentException.class)
                  .hasMessageContaining("blobpress-formats");
              assertThat(Stored.readingAll().decode(hex(start))).isEqualTo(hex(start));
            });
  }
}
