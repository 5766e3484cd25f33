package io.blobpress.internal.foreign;

import io.blobpress.format.Codec;
import io.blobpress.format.Format;
import io.blobpress.format.ValueInfo;
import io.blobpress.internal.codec.DeflateCodec;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.InflaterInputStream;

/**
 * The result of Qt's {@code qCompress()}: the original length in four big-endian bytes, then zlib.
 */
final class Qt extends StoredFormat {
  private static final int PREFIX = Integer.BYTES;

  Qt() {
    super(Format.QT, Codec.DEFLATE);
  }

  @Override
  Signature signature(byte[] stored) {
    if (LengthGzip.isEmptyValue(stored)) {
      return Signature.WEAK;
    }
    return Zlib.signatureAt(stored, PREFIX) == Signature.LIKELY && stored[0] >= 0
        ? Signature.LIKELY
        : Signature.NONE;
  }

  @Override
  protected byte[] read(byte[] stored, ReadContext context) {
    if (stored.length == PREFIX) {
      return new byte[0];
    }
    Cursor cursor = new Cursor(stored, PREFIX);
    byte[] original = new Zlib().readStream(stored, cursor, context);
    if (statedLength(stored) != original.length && Mysql.statedLength(stored) == original.length) {
      throw Inspector.notEnabled("mysql", Format.MYSQL, null);
    }
    cursor.requireEnd(format);
    checkLength(statedLength(stored), original.length);
    return original;
  }

  /** MySQL's format differs only in the order of the length's bytes. */
  @Override
  boolean isNameFor(byte[] stored) {
    long qt = statedLength(stored);
    long mysql = Mysql.statedLength(stored);
    long most = stored.length * DeflateCodec.MAX_RATIO;
    if (signature(stored) != Signature.LIKELY || qt == mysql || qt > most) {
      return false;
    }
    return mysql > Math.min(most, Mysql.MAX_LENGTH)
        || isLongerThan(stored, Math.min(qt, mysql)) == (qt > mysql);
  }

  /** Where both lengths are possible, only counting the content up to the smaller one tells. */
  private static boolean isLongerThan(byte[] stored, long smaller) {
    try (InputStream content =
        new InflaterInputStream(new ByteArrayInputStream(stored, PREFIX, stored.length - PREFIX))) {
      return content.skip(smaller + 1) > smaller;
    } catch (IOException e) {
      return true; // The rest of the content is missing.
    }
  }

  @Override
  ValueInfo describe(byte[] stored) {
    return info(stored, codec, statedLength(stored), null);
  }

  static long statedLength(byte[] stored) {
    return new Cursor(stored, 0).bigEndian(PREFIX);
  }
}
