package io.blobpress.internal.foreign;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.blobpress.format.Codec;
import io.blobpress.format.Format;
import io.blobpress.format.ValueInfo;
import io.blobpress.internal.Fault;
import io.blobpress.internal.codec.DeflateCodec;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * The result of {@code COMPRESS()}. The dot keeps a {@code CHAR} column from trimming the stream.
 *
 * <pre>
 * original length (4, below 2^30) | zlib stream | '.' if the stream ends in a space
 * </pre>
 */
final class Mysql implements Container {
  private static final int PREFIX = Integer.BYTES;
  private static final int MAX_LENGTH = 0x3FFF_FFFF;
  private static final byte[] DOT = {'.'};

  @Override
  public Format format() {
    return Format.MYSQL;
  }

  @Override
  public Signature signature(byte[] stored) {
    Signature zlib = Zlib.signatureAt(stored, PREFIX);
    return zlib == Signature.NONE || statedLength(stored) > MAX_LENGTH ? Signature.NONE : zlib;
  }

  @Override
  public Unpacked read(byte[] stored, Expansion expansion) {
    Source source = new Source(stored, PREFIX);
    byte[] original = Zlib.readStream(stored, source, expansion);
    if (stored[source.position() - 1] == ' ' && source.startsWith(DOT)) {
      source.skip(1);
    }
    source.requireEnd(Format.MYSQL);
    Expansion.checkLength(Format.MYSQL, statedLength(stored), original.length);
    return content(original);
  }

  static byte[] write(byte[] original, int level, DeflateCodec deflate) {
    if (original.length == 0) {
      return new byte[0];
    }
    if (original.length > MAX_LENGTH) {
      throw Fault.tooLarge(original.length, MAX_LENGTH);
    }
    byte[] stored = Zlib.write(original, level, deflate, PREFIX);
    ByteBuffer.wrap(stored).order(LITTLE_ENDIAN).putInt(original.length);
    if (stored[stored.length - 1] == ' ') {
      stored = Arrays.copyOf(stored, stored.length + 1);
      stored[stored.length - 1] = DOT[0];
    }
    return stored;
  }

  @Override
  public ValueInfo describe(byte[] stored) {
    return info(stored, Codec.DEFLATE, statedLength(stored), null);
  }

  private static long statedLength(byte[] stored) {
    return new Source(stored, 0).u32();
  }
}
