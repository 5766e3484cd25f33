package io.blobpress.internal.foreign;

import io.blobpress.format.Codec;
import io.blobpress.format.Format;
import io.blobpress.internal.Fault;
import io.blobpress.internal.codec.Codecs;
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
final class Zlib extends StoredFormat implements StoredFormat.Writable {
  private static final int HEADER_SIZE = 2;
  private static final int DEFLATE_32K = 0x78;
  private static final int HAS_DICTIONARY = 0x20;
  private static final int CHECK_DIVISOR = 31;

  Zlib() {
    super(Format.ZLIB, Codec.DEFLATE);
  }

  @Override
  Signature signature(byte[] stored) {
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
  protected byte[] read(byte[] stored, ReadContext context) {
    Cursor cursor = new Cursor(stored, 0);
    byte[] original = readStream(stored, cursor, context);
    cursor.requireEnd(Format.ZLIB);
    return original;
  }

  byte[] readStream(byte[] stored, Cursor cursor, ReadContext context) {
    int start = cursor.skip(1);
    if ((cursor.u8() & HAS_DICTIONARY) != 0) {
      throw Fault.of(
          Fault.Kind.UNKNOWN_FORMAT,
          "value starts like a zlib stream with a preset dictionary; only the program that has the"
              + " dictionary can read it");
    }
    Output output = context.newOutput(stored);
    Adler32 adler = new Adler32();
    if (!cursor.inflate(context, output, adler) || cursor.remaining() < Integer.BYTES) {
      throw UnfinishedZlib.endsInFlush(stored) && start == 0
          ? Fault.of(
              Fault.Kind.CUT,
              "value ends after %,d bytes, where its writer flushed the zlib stream; if that writer"
                  + " never finishes its streams, %s",
              stored.length,
              Inspector.setting(Format.ZLIB_UNFINISHED, null))
          : unfinished(stored);
    }
    long stated = Integer.toUnsignedLong(Integer.reverseBytes((int) cursor.u32()));
    checkSum(stated, adler.getValue());
    return output.toBytes();
  }

  @Override
  public byte[] write(byte[] original, int level, Codecs codecs) {
    byte[] stored = codecs.deflate().deflate(original, level, HEADER_SIZE, Integer.BYTES);
    Adler32 adler = new Adler32();
    adler.update(original);
    // Readers ignore the level in the header, so write 78 9C, which no UTF-8 text starts with.
    ByteBuffer.wrap(stored)
        .putShort((short) 0x789C)
        .putInt(stored.length - Integer.BYTES, (int) adler.getValue());
    return stored;
  }
}
