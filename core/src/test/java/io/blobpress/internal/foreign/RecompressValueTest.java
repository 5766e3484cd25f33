package io.blobpress.internal.foreign;

import static io.blobpress.internal.foreign.Stored.as;
import static io.blobpress.internal.foreign.Stored.flip;
import static io.blobpress.internal.foreign.Stored.join;
import static io.blobpress.internal.foreign.Stored.order;
import static io.blobpress.internal.foreign.Stored.readingAll;
import static io.blobpress.internal.foreign.Stored.utf8;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.blobpress.Blobpress;
import io.blobpress.CorruptValueException;
import io.blobpress.Profile;
import io.blobpress.ProfileBuilder;
import io.blobpress.SerializationException;
import io.blobpress.format.Codec;
import io.blobpress.format.Format;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Engine;
import io.blobpress.testing.Samples;
import io.blobpress.testing.TestDatabase;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class RecompressValueTest {
  private static final String TEXT = "Zoë paid 5 € for crème brûlée. ".repeat(5);

  private final Profile all = readingAll();

  private static List<Profile> targets(Profile base) {
    List<Profile> targets = new ArrayList<>();
    for (Format format : EnumSet.range(Format.BLOBPRESS, Format.ZSTD)) {
      targets.add(base.with(p -> p.write(format)));
      targets.add(
          base.with(
              format == Format.PLAIN
                  ? p -> p.write(format).textColumn()
                  : p -> p.writeBase64(format)));
    }
    return targets;
  }

  /** Recompresses, and checks that doing so again changes nothing. */
  private static byte[] move(byte[] stored, Profile target) {
    byte[] moved = target.recompress(stored).orElse(stored);
    assertThat(target.recompress(moved)).isEmpty();
    return moved;
  }

  @ParameterizedTest
  @EnumSource(to = "ZIP")
  void recompress_fromEveryFormatToEvery(Format from) {
    for (byte[] original : List.of(order(1), utf8("a"), new byte[0])) {
      List<Profile> targets = targets(all);
      if (from == Format.DEFLATE && original.length <= 1) {
        // Such a short stream is valid UTF-8, and so to a profile for a text column it is text.
        targets = List.of(all, all.with(p -> p.write(Format.PLAIN)), all.with(p -> p.write(from)));
      }
      for (Profile target : targets) {
        byte[] moved = move(as(from, original), target);

        assertThat(target.decode(moved)).isEqualTo(original);
        if (original.length > 1) {
          assertThat(Arrays.copyOf(moved, 2)).isEqualTo(Arrays.copyOf(target.encode(original), 2));
        }
      }
    }
  }

  @Test
  void recompress_whatTheProfileWroteIsCurrent() {
    for (Profile target : targets(all)) {
      for (String text : List.of(TEXT, "", "\uFEFFa")) {
        assertThat(target.recompress(target.encodeText(text))).isEmpty();
      }
    }
  }

  @Test
  void recompress_anotherWritersGzipIsCurrentButZeroBytesAreNot() {
    Profile gzip = all.with(p -> p.write(Format.GZIP));

    assertThat(gzip.recompress(Stored.gzipWithFlags(0x08, order(1)))).isEmpty();
    assertThat(gzip.recompress(new byte[0]).orElseThrow()).startsWith(0x1F, 0x8B);
  }

  @Test
  void recompress_otherCodecOrLevel() {
    byte[] original = join(Samples.orders(100).toArray(byte[][]::new));
    Profile high = all.with(ProfileBuilder::writeRarely);
    byte[] smaller = high.recompress(all.encode(original)).orElseThrow();

    assertThat(smaller).isEqualTo(high.encode(original));
    assertThat(all.recompress(smaller)).as("a lower level gains nothing").isEmpty();
    assertThat(all.with(p -> p.codec(Codec.LZ4)).recompress(smaller)).isPresent();
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, false",
    "UTF-8, true",
    "UTF-16LE, false",
    "UTF-16LE, true",
    "UTF-16BE, false",
    "windows-1252, false",
    "ISO-8859-15, false"
  })
  void recompress_foreignTextReadsTheSame(String name, boolean marked) {
    Charset charset = Charset.forName(name);
    byte[] original = ((marked ? "\uFEFF" : "") + TEXT).getBytes(charset);
    Profile base = marked ? all : all.with(p -> p.charset(charset));
    byte[] envelope = move(as(Format.GZIP, original), base);
    for (Profile target : targets(base)) {
      assertThat(target.decodeText(move(as(Format.GZIP, original), target))).isEqualTo(TEXT);
      assertThat(target.decodeText(move(envelope, target))).isEqualTo(TEXT);
      assertThat(target.decodeText(move(base.encodeText(TEXT), target))).isEqualTo(TEXT);
    }
    assertThat(move(envelope, base.with(p -> p.write(Format.PLAIN)))).isEqualTo(original);
  }

  @Test
  void recompress_utf16EnvelopeInAProfileWithoutACharset() {
    byte[] envelope =
        move(as(Format.GZIP, TEXT.getBytes(UTF_16LE)), all.with(p -> p.charset(UTF_16LE)));
    for (Profile target : targets(all)) {
      assertThat(target.decodeText(move(envelope, target))).isEqualTo(TEXT);
    }
  }

  @Test
  void recompress_leadingFeffStaysInTextAndInBytes() {
    String text = "\uFEFF" + TEXT;
    for (Profile target : targets(all)) {
      assertThat(target.decodeText(move(all.encodeText(text), target))).isEqualTo(text);
    }
    assertThat(move(all.encode(utf8(text)), all.with(p -> p.write(Format.PLAIN))))
        .isEqualTo(utf8(text));
  }

  @Test
  void recompress_valueThatTheTargetCannotHold() {
    byte[] upload = all.encode(as(Format.GZIP, order(1)));
    Profile latin = all.with(p -> p.write(Format.GZIP).charset(StandardCharsets.ISO_8859_1));

    assertThatThrownBy(() -> all.with(p -> p.write(Format.PLAIN)).recompress(upload))
        .hasMessageContaining("would be read back as gzip");
    assertThatThrownBy(() -> all.with(p -> p.write(Format.PLAIN).textColumn()).recompress(upload))
        .isInstanceOf(SerializationException.class);
    assertThatThrownBy(() -> latin.recompress(all.encodeText("東京")))
        .isInstanceOf(SerializationException.class);
  }

  @Test
  void recompress_damagedValueInTheCurrentFormat() {
    byte[] cut = Arrays.copyOf(as(Format.GZIP, order(1)), 40);

    assertThatThrownBy(() -> all.with(p -> p.write(Format.GZIP)).recompress(cut))
        .isInstanceOf(CorruptValueException.class);
  }

  @DatabaseTest(Engine.H2)
  void recompress_intoADictionaryAndOut(TestDatabase database) {
    database.createLibraryTables();
    try (Blobpress press = Blobpress.builder().dictionaries(database.dataSource()).build()) {
      Profile orders = press.profile("orders").with(p -> p.read(Format.PLAIN));
      byte[] before = orders.encode(order(1));
      press.dictionaries().train("orders", Samples.orders(600));
      byte[] after = move(before, orders);

      assertThat(press.inspect(after).dictionaryId()).isPresent();
      assertThat(move(after, orders.with(ProfileBuilder::withoutDictionary))).isEqualTo(before);
      assertThatThrownBy(() -> orders.decode(flip(after, 3)))
          .isInstanceOf(CorruptValueException.class);
    }
  }
}
