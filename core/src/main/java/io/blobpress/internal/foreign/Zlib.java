package io.blobpress.internal.foreign;

import io.blobpress.format.Codec;
import io.blobpress.format.Format;
import io.blobpress.format.ValueInfo;
import io.blobpress.internal.Fault;
import io.blobpress.internal.codec.DeflateCodec;
import io.blobpress.internal.codec.Output;
import java.nio.ByteBuffer;
import java.util.zip.Adler32;

/**
 * A zlib stream (RFC 1950).
 *
 * <pre>
 * window size, method 8 | level, dictionary flag, check bits | deflate stream | Adler-32 (4)
 * </pre>
 */
final class Zlib implements Container {
  private static final int HEADER_SIZE = 2;
  private static final int DEFLATE_32K = 0x78;
  private static final int HAS_DICTIONARY = 0x20;
  private static final int CHECK_DIVISOR = 31;

  @Override
  public Format format() {
    return Format.ZLIB;
  }

  @Override
  public Signature signature(byte[] stored) {
    return signatureAt(stored, 0);
  }

  static Signature signatureAt(byte[] stored, int offset) {
    if (stored.length < offset + HEADER_SIZE) {
      return Signature.NONE;
    }
    int method = stored[offset] & 0xFF;
    int flags = stored[offset + 1] & 0xFF;
    if ((method & 0x8F) != GzipHeader.DEFLATE_METHOD
        || (method << 8 | flags) % CHECK_DIVISOR != 0) {
      return Signature.NONE;
    }
    return method == DEFLATE_32K && (flags & HAS_DICTIONARY) == 0
        ? Signature.LIKELY
        : Signature.WEAK;
  }

  @Override
  public Unpacked read(byte[] stored, Expansion expansion) {
    Source source = new Source(stored, 0);
    byte[] original = readStream(stored, source, expansion);
    source.requireEnd(Format.ZLIB);
    return content(original);
  }

  static byte[] readStream(byte[] stored, Source source, Expansion expansion) {
    source.skip(1);
    if ((source.u8() & HAS_DICTIONARY) != 0) {
      throw Fault.of(
          Fault.Kind.UNKNOWN_FORMAT,
          "value starts like a zlib stream with a preset dictionary; only the program that has the"
              + " dictionary can read it");
    }
    Output output = expansion.newOutput(stored);
    Adler32 adler = new Adler32();
    if (!source.inflate(expansion.deflate(), output, adler) || source.remaining() < Integer.BYTES) {
      throw Expansion.unfinished(Format.ZLIB, stored);
    }
    long stated = Integer.toUnsignedLong(Integer.reverseBytes((int) source.u32()));
    Expansion.checkSum(Format.ZLIB, stated, adler);
    return output.toBytes();
  }

  /** Returns {@code headroom} zero bytes and a stream. */
  static byte[] write(byte[] original, int level, DeflateCodec deflate, int headroom) {
    byte[] stored = deflate.deflate(original, level, headroom + HEADER_SIZE, Integer.BYTES);
    Adler32 adler = new Adler32();
    adler.update(original);
    // The level in the header is a mere hint. The default's, 78 9C, starts no UTF-8 text.
    ByteBuffer.wrap(stored)
        .putShort(headroom, (short) 0x789C)
        .putInt(stored.length - Integer.BYTES, (int) adler.getValue());
    return stored;
  }

  @Override
  public ValueInfo describe(byte[] stored) {
    return info(stored, Codec.DEFLATE, -1, null);
  }
}
