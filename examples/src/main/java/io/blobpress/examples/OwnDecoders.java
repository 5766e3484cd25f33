package io.blobpress.examples;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.US_ASCII;

import io.blobpress.Blobpress;
import io.blobpress.format.Decoder;
import io.blobpress.format.Format;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Base64;
import java.util.Optional;
import java.util.zip.InflaterInputStream;
import net.jpountz.lz4.LZ4Factory;

/** Decoders for layouts that Blobpress does not know; see docs/interoperability.md. */
final class OwnDecoders {
  /** A session of Django: a dot, zlib in URL-safe Base64, and a signature, which is not checked. */
  static final Decoder DJANGO =
      (stored, maxSize) -> {
        String text = new String(stored, US_ASCII);
        if (!text.startsWith(".")) {
          return Optional.empty();
        }
        byte[] zlib = Base64.getUrlDecoder().decode(text.substring(1, text.indexOf(':')));
        try (InputStream content = new InflaterInputStream(new ByteArrayInputStream(zlib))) {
          return Optional.of(content.readNBytes(maxSize + 1)); // One too many is refused.
        }
      };

  /** K4os's LZ4Pickler: the first byte says how wide the count of saved bytes after it is. */
  static final Decoder K4OS_PICKLE =
      (stored, maxSize) -> {
        int width = new int[] {0, 1, 2, 4}[(stored[0] & 0xFF) >>> 6];
        int saved = ByteBuffer.allocate(4).order(LITTLE_ENDIAN).put(stored, 1, width).getInt(0);
        byte[] block = Arrays.copyOfRange(stored, 1 + width, stored.length);
        return Optional.of(saved == 0 ? block : lz4(block, block.length + saved, maxSize));
      };

  /** An LZ4 block and nothing else. It cannot grow more than 255 times. */
  static final Decoder BARE_LZ4 =
      (stored, maxSize) -> {
        int room = (int) Math.min(maxSize, 255L * stored.length);
        return Optional.of(LZ4Factory.safeInstance().safeDecompressor().decompress(stored, room));
      };

  private OwnDecoders() {}

  /** Akka's Jackson serializer: a magic number, the length, and an LZ4 block. */
  static Blobpress readingAkka() {
    Decoder akka =
        (stored, maxSize) -> {
          ByteBuffer header = ByteBuffer.wrap(stored);
          if (stored.length < 8 || header.getInt() != 0x87D96DF6) {
            return Optional.empty();
          }
          byte[] block = Arrays.copyOfRange(stored, 8, stored.length);
          return Optional.of(lz4(block, header.getInt(), maxSize));
        };
    return Blobpress.builder().profile("journal", p -> p.read(Format.PLAIN).readWith(akka)).build();
  }

  private static byte[] lz4(byte[] block, int length, int maxSize) throws IOException {
    if (length > Math.min(maxSize, 255L * block.length)) {
      throw new IOException("the stated length is too large");
    }
    byte[] original = LZ4Factory.safeInstance().safeDecompressor().decompress(block, length);
    if (original.length != length) {
      throw new IOException("the block is cut");
    }
    return original;
  }
}
