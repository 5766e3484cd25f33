package io.blobpress.internal.foreign;

import static io.blobpress.internal.foreign.Stored.as;
import static io.blobpress.internal.foreign.Stored.base64;
import static io.blobpress.internal.foreign.Stored.deflate;
import static io.blobpress.internal.foreign.Stored.flip;
import static io.blobpress.internal.foreign.Stored.hex;
import static io.blobpress.internal.foreign.Stored.join;
import static io.blobpress.internal.foreign.Stored.le32;
import static io.blobpress.internal.foreign.Stored.order;
import static io.blobpress.internal.foreign.Stored.patch;
import static io.blobpress.internal.foreign.Stored.readingAll;
import static io.blobpress.internal.foreign.Stored.utf8;
import static io.blobpress.internal.foreign.Stored.zip;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.luben.zstd.Zstd;
import io.blobpress.CorruptValueException;
import io.blobpress.Profile;
import io.blobpress.UnknownFormatException;
import io.blobpress.format.Format;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import org.junit.jupiter.api.Test;

/** Each format's own flags and damages, one at a time, in a profile that also reads plain. */
class StoredFormatTest {
  private static final byte[] ORDER = order(1);
  private static final byte[] ABC = utf8("abc");
  private static final byte[] GZIP = as(Format.GZIP, ORDER);

  private final Profile all = readingAll();

  @Test
  void gzip_everyCombinationOfHeaderFields() {
    for (int flags = 0; flags < 0x20; flags++) {
      assertThat(all.decode(Stored.gzipWithFlags(flags, ORDER))).isEqualTo(ORDER);
    }
  }

  @Test
  void gzip_severalMembers() {
    byte[] stored =
        join(GZIP, as(Format.GZIP, new byte[0]), Stored.gzipWithFlags(0x1E, ABC), new byte[3]);

    assertThat(all.decode(stored)).isEqualTo(join(ORDER, ABC));
  }

  @Test
  void gzip_damagedLaterMember() {
    assertDamaged(join(GZIP, Arrays.copyOf(GZIP, 50)), "value ends after");
    assertDamaged(join(GZIP, flip(GZIP, 0)), "trailing bytes");
    assertDamaged(join(GZIP, new byte[4], GZIP), "trailing bytes");
  }

  @Test
  void gzip_damagedFields() {
    assertDamaged(patch(GZIP, 2, hex("07")), "method 7");
    assertDamaged(patch(GZIP, 3, hex("20")), "reserved flags 0x20");
    assertDamaged(patch(GZIP, 10, hex("07")), "invalid block type");
    assertDamaged(patch(GZIP, -8, new byte[4]), "checksum is 00000000");
    assertDamaged(patch(GZIP, -4, le32(7)), "states 7 bytes");
    assertDamaged(hex("1f8b 08 08 00000000 00 00 616263"), "value ends after 13 bytes");
  }

  @Test
  void gzip_headerChecksum() {
    byte[] stored = Stored.gzipWithFlags(0x02, ORDER);

    assertThat(stored[11]).isNotZero();
    assertThat(all.decode(patch(stored, 11, hex("00")))).as("as Perl writes it").isEqualTo(ORDER);
    assertDamaged(flip(stored, 8 * 5), "header checksum");
  }

  @Test
  void gzip_flushedButNeverClosed() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream gzip = new GZIPOutputStream(bytes, true)) {
      assertDamaged(bytes.toByteArray(), "before it closed the stream");
      gzip.write(ORDER);
      gzip.flush();

      assertDamaged(bytes.toByteArray(), "before it closed the stream");
      assertDamaged(base64(bytes.toByteArray()), "before it closed the stream");
      assertDamaged(join(bytes.toByteArray(), new byte[500]), "damaged");
    }
  }

  @Test
  void lengthGzip_wrongLength() {
    assertDamaged(join(le32(5), GZIP), "states 5 bytes");
    assertDamaged(join(le32(-1), GZIP), "states 4,294,967,295 bytes");
  }

  @Test
  void lengthGzip_lengthZeroWithNoStream() {
    assertThat(all.decode(new byte[4])).isEmpty();
    assertThat(all.decode(utf8("AAAAAA=="))).isEmpty();
  }

  @Test
  void zlib_everyWindowSizeAndLevel() {
    for (int level = 0; level <= 9; level++) {
      byte[] stored = deflate(ABC, level, false);
      for (int window = 0; window < 8; window++) {
        int header = window << 12 | 0x0800 | (stored[1] & 0xC0);
        header += (31 - header % 31) % 31;
        byte[] changed = patch(stored, 0, new byte[] {(byte) (header >>> 8), (byte) header});

        assertThat(all.decode(changed)).isEqualTo(ABC);
        assertDamaged(Arrays.copyOf(changed, changed.length - 1), "value ends after");
      }
    }
  }

  @Test
  void zlib_presetDictionary() {
    assertUnsupported(hex("78bb 024d0127 4b4c4a0600 024d0127"), "preset dictionary");
  }

  @Test
  void mysql_dotAfterAFinalSpace() {
    byte[] original = {0x1F}; // Its Adler-32 ends in 20.
    byte[] stored = join(as(Format.MYSQL, original), utf8("."));

    assertThat(all.decode(stored)).isEqualTo(original);
    assertThat(all.with(p -> p.write(Format.MYSQL)).encode(original)).isEqualTo(stored);
    assertDamaged(join(as(Format.MYSQL, ABC), utf8(".")), "trailing bytes");
  }

  @Test
  void zstd_framesWithAndWithoutSizeAndSkippableOnes() {
    byte[] skippable = hex("5a2a4d18 03000000 010203");
    byte[] runOfX = hex("28b52ffd 00 00 2b0000 78");
    byte[] stored =
        join(skippable, Zstd.compress(ORDER), skippable, as(Format.ZSTD, ABC), runOfX, skippable);

    assertThat(all.decode(stored)).isEqualTo(join(ORDER, ABC, utf8("xxxxx")));
  }

  @Test
  void zstd_highRatioWithoutContentSize() {
    byte[] original = utf8("abcdefg".repeat(500_000));

    assertThat(Arrays.equals(all.decode(as(Format.ZSTD, original)), original)).isTrue();
  }

  @Test
  void zstd_damagedFields() {
    assertDamaged(hex("502a4d18 04000000 00010000"), "value ends after 12 bytes");
    assertDamaged(hex("502a4d18 ffffffff"), "value ends after 8 bytes");
    assertDamaged(hex("28b52ffd 20 02 190000 616263"), "more bytes than their headers state");
    assertDamaged(hex("28b52ffd e0 ffffffffffffffff 190000 616263"), "blocks hold 3 at most");
    assertDamaged(patch(as(Format.ZSTD, ORDER), -4, new byte[4]), "checksum");
    assertUnsupported(hex("28b52ffd 21 07 03 190000 616263"), "dictionary 7");
  }

  @Test
  void zip_storedAndZip64AndCommented() {
    assertThat(all.decode(zip(ZipEntry.STORED, ORDER, "a"))).isEqualTo(ORDER);
    assertThat(all.decode(Stored.zip64(ORDER))).isEqualTo(ORDER);
    assertThat(all.decode(join(patch(as(Format.ZIP, ORDER), -2, hex("0300")), ABC)))
        .isEqualTo(ORDER);
  }

  @Test
  void zip_notOneEntry() {
    assertUnsupported(zip(ZipEntry.DEFLATED, ORDER, "a", "b", "c"), "zip archive of 3 entries");
    assertUnsupported(zip(ZipEntry.DEFLATED, ORDER), "zip archive of 0 entries");
  }

  @Test
  void zip_encryptedOrAnotherMethod() {
    byte[] stored = zip(ZipEntry.STORED, ORDER, "a");
    int directory = -(22 + 1 + 46);

    assertUnsupported(patch(stored, directory + 8, hex("01")), "is encrypted");
    assertUnsupported(patch(stored, directory + 10, hex("0c")), "compression method 12");
  }

  @Test
  void zip_cutAtTheEndOfAnArchiveInside() {
    byte[] inner = as(Format.ZIP, ORDER);
    byte[] outer = zip(ZipEntry.STORED, inner, "a");

    assertDamaged(Arrays.copyOf(outer, 30 + 1 + inner.length), "zip directory");
  }

  @Test
  void base64_asWritersLayItOut() {
    String line = Base64.getEncoder().encodeToString(GZIP);
    for (String text :
        List.of(
            Base64.getMimeEncoder().encodeToString(GZIP) + "\r\n",
            Base64.getMimeEncoder(64, utf8("\n")).encodeToString(GZIP),
            "\n  " + line.replaceAll(".{40}", "$0\n\t ") + "\n",
            Base64.getUrlEncoder().withoutPadding().encodeToString(GZIP),
            line + " ".repeat(100),
            line + "\0".repeat(100))) {
      assertThat(all.decode(utf8(text))).isEqualTo(ORDER);
    }
  }

  @Test
  void base64_strayCharacters() {
    String line = Base64.getEncoder().encodeToString(GZIP);

    assertDamaged(utf8(line.replace('+', ' ')), "do not belong in Base64");
    assertDamaged(utf8(line + " and a remark after it"), "do not belong in Base64");
    assertDamaged(utf8(line.substring(0, 41)), "value ends after 41 bytes");
  }

  private void assertDamaged(byte[] stored, String cause) {
    assertThatThrownBy(() -> all.decode(stored))
        .isInstanceOf(CorruptValueException.class)
        .hasMessageContaining(cause);
  }

  private void assertUnsupported(byte[] stored, String cause) {
    assertThatThrownBy(() -> all.decode(stored))
        .isInstanceOf(UnknownFormatException.class)
        .hasMessageContaining(cause);
  }
}
