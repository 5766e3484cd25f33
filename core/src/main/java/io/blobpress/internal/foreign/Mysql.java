package io.blobpress.internal.foreign;

import io.blobpress.format.Codec;
import io.blobpress.format.Format;
import io.blobpress.format.ValueInfo;
import io.blobpress.internal.Fault;
import io.blobpress.internal.codec.Codecs;
import java.util.Arrays;

/**
 * The result of {@code COMPRESS()}. The dot keeps a {@code CHAR} column from trimming the stream.
 *
 * <pre>
 * original length (4, below 2^30) | zlib stream | '.' if the stream ends in a space
 * </pre>
 */
final class Mysql extends StoredFormat implements StoredFormat.Writable {
  private static final int PREFIX = Integer.BYTES;
  static final int MAX_LENGTH = 0x3FFF_FFFF;
  private static final byte[] DOT = {'.'};

  Mysql() {
    super(Format.MYSQL, Codec.DEFLATE);
  }

  @Override
  Signature signature(byte[] stored) {
    Signature zlib = Zlib.signatureAt(stored, PREFIX);
    return zlib == Signature.NONE || statedLength(stored) > MAX_LENGTH ? Signature.NONE : zlib;
  }

  @Override
  protected byte[] read(byte[] stored, ReadContext context) {
    Cursor cursor = new Cursor(stored, PREFIX);
    byte[] original = new Zlib().readStream(stored, cursor, context);
    if (stored[cursor.position() - 1] == ' ' && cursor.startsWith(DOT)) {
      cursor.skip(1);
    }
    cursor.requireEnd(Format.MYSQL);
    if (statedLength(stored) != original.length && Qt.statedLength(stored) == original.length) {
      throw Inspector.notEnabled("qt", Format.QT, null);
    }
    checkLength(statedLength(stored), original.length);
    return original;
  }

  @Override
  public byte[] write(byte[] original, int level, Codecs codecs) {
    if (original.length == 0) {
      return new byte[0];
    }
    if (original.length > MAX_LENGTH) {
      throw Fault.tooLarge(original.length, MAX_LENGTH);
    }
    byte[] stored =
        LengthGzip.afterLength(original.length, new Zlib().write(original, level, codecs));
    if (stored[stored.length - 1] == ' ') {
      stored = Arrays.copyOf(stored, stored.length + 1);
      stored[stored.length - 1] = DOT[0];
    }
    return stored;
  }

  @Override
  boolean isNameFor(byte[] stored) {
    return !new Qt().isNameFor(stored);
  }

  @Override
  ValueInfo describe(byte[] stored) {
    return info(stored, Codec.DEFLATE, statedLength(stored), null);
  }

  static long statedLength(byte[] stored) {
    return new Cursor(stored, 0).u32();
  }
}
