package io.blobpress.internal.foreign;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.luben.zstd.ZstdOutputStream;
import io.blobpress.Blobpress;
import io.blobpress.Profile;
import io.blobpress.ProfileBuilder;
import io.blobpress.format.Format;
import io.blobpress.testing.Samples;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.Base64;
import java.util.EnumSet;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;
import java.util.zip.CRC32;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Stored values made without the library's writers, and ways to damage them. */
final class Stored {
  /** The foreign formats that have a signature. */
  static final List<Format> SIGNED =
      List.of(Format.GZIP, Format.ZLIB, Format.LENGTH_GZIP, Format.MYSQL, Format.ZSTD, Format.ZIP);

  /** The formats that {@link #as} makes. The later ones are tested in the formats module. */
  static final List<Format> UP_TO_ZIP = List.copyOf(EnumSet.range(Format.BLOBPRESS, Format.ZIP));

  private Stored() {}

  static Profile profile(Consumer<ProfileBuilder> settings) {
    return Blobpress.builder().defaults(settings).build().profile(Blobpress.DEFAULT_PROFILE);
  }

  static Profile reading(Format... formats) {
    return profile(p -> p.read(formats));
  }

  static Profile readingAll() {
    return profile(p -> p.read(Format.values()).readBase64());
  }

  static byte[] as(Format format, byte[] original) {
    return switch (format) {
      case BLOBPRESS -> reading().encode(original);
      case PLAIN -> original;
      case GZIP -> through(GZIPOutputStream::new, original);
      case ZLIB -> through(DeflaterOutputStream::new, original);
      case DEFLATE -> deflate(original, 6, true);
      case LENGTH_GZIP -> join(le32(original.length), as(Format.GZIP, original));
      case MYSQL -> join(le32(original.length), as(Format.ZLIB, original));
      case ZSTD -> through(out -> new ZstdOutputStream(out).setChecksum(true), original);
      case ZIP -> zip(ZipEntry.DEFLATED, original, "value.json");
      default -> throw new IllegalArgumentException(format.toString());
    };
  }

  static byte[] deflate(byte[] original, int level, boolean raw) {
    Deflater deflater = new Deflater(level, raw);
    try {
      return through(out -> new DeflaterOutputStream(out, deflater), original);
    } finally {
      deflater.end();
    }
  }

  static byte[] zip(int method, byte[] content, String... names) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (String name : names) {
        ZipEntry entry = new ZipEntry(name);
        entry.setMethod(method);
        entry.setTimeLocal(LocalDateTime.of(2020, 2, 2, 2, 2));
        if (method == ZipEntry.STORED) {
          entry.setSize(content.length);
          entry.setCrc(crc32(content));
        }
        zip.putNextEntry(entry);
        zip.write(content);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /** A stored entry named "-" whose sizes and directory are all in their 64-bit forms. */
  static byte[] zip64(byte[] content) {
    byte[] size = join(le32(content.length), new byte[4]);
    byte[] fields =
        join(
            hex("2d00 0000 0000 00000000"),
            le32(crc32(content)),
            hex("ffffffff ffffffff 0100 1400"));
    byte[] nameAndExtra = join(utf8("-"), hex("0100 1000"), size, size);
    byte[] entry = join(hex("504b0304"), fields, nameAndExtra, content);
    byte[] directory = join(hex("504b0102 2d00"), fields, new byte[14], nameAndExtra);
    return join(
        entry,
        directory,
        hex(
            "504b0606 2c00000000000000 2d00 2d00 00000000 00000000 0100000000000000 0100000000000000"),
        join(le32(directory.length), new byte[4], le32(entry.length), new byte[4]),
        join(
            hex("504b0607 00000000"),
            le32(entry.length + directory.length),
            hex("00000000 01000000")),
        hex("504b0506 0000 0000 ffff ffff ffffffff ffffffff 0000"));
  }

  /** A gzip member with the optional header fields that {@code flags} name. */
  static byte[] gzipWithFlags(int flags, byte[] original) {
    byte[] none = {};
    byte[] header =
        join(
            hex("1f8b08"),
            new byte[] {(byte) flags},
            hex("01020304 02 03"),
            (flags & 0x04) == 0 ? none : hex("0600 4142 0200 0000"),
            (flags & 0x08) == 0 ? none : utf8("größe.json\0"),
            (flags & 0x10) == 0 ? none : utf8("a comment\0"));
    return join(
        header,
        (flags & 0x02) == 0 ? none : Arrays.copyOf(le32(crc32(header)), 2),
        deflate(original, 9, true),
        le32(crc32(original)),
        le32(original.length));
  }

  interface Wrapper {
    OutputStream around(OutputStream out) throws IOException;
  }

  static byte[] through(Wrapper wrapper, byte[] original) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = wrapper.around(bytes)) {
      out.write(original);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  static long crc32(byte[] bytes) {
    CRC32 crc = new CRC32();
    crc.update(bytes);
    return crc.getValue();
  }

  static byte[] order(int seed) {
    return utf8(Samples.order(seed));
  }

  static byte[] utf8(String text) {
    return text.getBytes(UTF_8);
  }

  static byte[] hex(String digits) {
    return HexFormat.of().parseHex(digits.replace(" ", ""));
  }

  static byte[] base64(byte[] bytes) {
    return Base64.getEncoder().encode(bytes);
  }

  static byte[] le32(long number) {
    return ByteBuffer.allocate(4).order(LITTLE_ENDIAN).putInt((int) number).array();
  }

  static byte[] join(byte[]... parts) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Arrays.stream(parts).forEach(bytes::writeBytes);
    return bytes.toByteArray();
  }

  /** A copy with {@code replacement} at {@code offset}, which counts from the end if negative. */
  static byte[] patch(byte[] bytes, int offset, byte[] replacement) {
    byte[] copy = bytes.clone();
    System.arraycopy(replacement, 0, copy, Math.floorMod(offset, bytes.length), replacement.length);
    return copy;
  }

  static byte[] flip(byte[] bytes, int bit) {
    byte[] copy = bytes.clone();
    copy[bit / 8] ^= (byte) (1 << (bit % 8));
    return copy;
  }
}
