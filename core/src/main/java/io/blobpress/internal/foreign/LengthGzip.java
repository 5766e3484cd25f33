package io.blobpress.internal.foreign;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.blobpress.format.Codec;
import io.blobpress.format.Format;
import io.blobpress.format.ValueInfo;
import io.blobpress.internal.codec.DeflateCodec;
import java.nio.ByteBuffer;

/** The original length in four little-endian bytes, then gzip. */
final class LengthGzip implements Container {
  private static final int PREFIX = Integer.BYTES;

  @Override
  public Format format() {
    return Format.LENGTH_GZIP;
  }

  @Override
  public Signature signature(byte[] stored) {
    if (isEmptyValue(stored)) {
      return Signature.WEAK;
    }
    return Gzip.hasMemberAt(stored, PREFIX) ? Signature.STRONG : Signature.NONE;
  }

  /** A writer that gives zero bytes for empty input leaves the length alone. */
  private static boolean isEmptyValue(byte[] stored) {
    return stored.length == PREFIX && new Source(stored, 0).isAtPadding();
  }

  @Override
  public Unpacked read(byte[] stored, Expansion expansion) {
    byte[] original =
        isEmptyValue(stored) ? new byte[0] : Gzip.readMembers(stored, PREFIX, expansion);
    Expansion.checkLength(format(), new Source(stored, 0).u32(), original.length);
    return content(original);
  }

  static byte[] write(byte[] original, int level, DeflateCodec deflate) {
    byte[] stored = Gzip.write(original, level, deflate, PREFIX);
    ByteBuffer.wrap(stored).order(LITTLE_ENDIAN).putInt(original.length);
    return stored;
  }

  @Override
  public ValueInfo describe(byte[] stored) {
    Source source = new Source(stored, 0);
    long size = source.u32();
    String fileName = isEmptyValue(stored) ? null : GzipHeader.read(stored, source).fileName();
    return info(stored, Codec.DEFLATE, size, fileName);
  }
}
