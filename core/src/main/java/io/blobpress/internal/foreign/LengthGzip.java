package io.blobpress.internal.foreign;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.blobpress.format.Codec;
import io.blobpress.format.Format;
import io.blobpress.format.ValueInfo;
import io.blobpress.internal.codec.Codecs;
import java.nio.ByteBuffer;

/** The original length in four little-endian bytes, then gzip. */
final class LengthGzip extends StoredFormat implements StoredFormat.Writable {
  private static final int PREFIX = Integer.BYTES;

  LengthGzip() {
    super(Format.LENGTH_GZIP, Codec.DEFLATE);
  }

  @Override
  Signature signature(byte[] stored) {
    if (isEmptyValue(stored)) {
      return Signature.WEAK;
    }
    return Gzip.hasMemberAt(stored, PREFIX) ? Signature.STRONG : Signature.NONE;
  }

  /** Some writers give no gzip stream for empty input, so the value is only a length of 0. */
  static boolean isEmptyValue(byte[] stored) {
    return stored.length == PREFIX && new Cursor(stored, 0).isAtPadding();
  }

  @Override
  protected byte[] read(byte[] stored, ReadContext context) {
    byte[] original =
        isEmptyValue(stored) ? new byte[0] : new Gzip().readMembers(stored, PREFIX, context);
    checkLength(new Cursor(stored, 0).u32(), original.length);
    return original;
  }

  @Override
  public byte[] write(byte[] original, int level, Codecs codecs) {
    return afterLength(original.length, new Gzip().write(original, level, codecs));
  }

  static byte[] afterLength(int length, byte[] stream) {
    ByteBuffer stored = ByteBuffer.allocate(PREFIX + stream.length).order(LITTLE_ENDIAN);
    return stored.putInt(length).put(stream).array();
  }

  @Override
  ValueInfo describe(byte[] stored) {
    Cursor cursor = new Cursor(stored, 0);
    long size = cursor.u32();
    String fileName = isEmptyValue(stored) ? null : GzipHeader.read(stored, cursor).fileName();
    return info(stored, Codec.DEFLATE, size, fileName);
  }
}
