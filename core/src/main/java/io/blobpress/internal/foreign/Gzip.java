package io.blobpress.internal.foreign;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.blobpress.format.Codec;
import io.blobpress.format.Format;
import io.blobpress.format.ValueInfo;
import io.blobpress.internal.Fault;
import io.blobpress.internal.codec.Codecs;
import io.blobpress.internal.codec.DeflateCodec;
import io.blobpress.internal.codec.Output;
import java.nio.ByteBuffer;
import java.util.stream.IntStream;
import java.util.zip.CRC32;

/**
 * One or more gzip members. The JDK's reader is not used: it can drop later members, and ignores
 * damage after the first.
 *
 * <pre>
 * header | deflate stream | CRC-32 (4) | length modulo 2^32 (4)
 * </pre>
 */
final class Gzip extends StoredFormat implements StoredFormat.Writable {
  private static final byte[] MAGIC = {0x1F, (byte) 0x8B};
  private static final byte[] MEMBER = {0x1F, (byte) 0x8B, GzipHeader.DEFLATE_METHOD};
  private static final int HEADER_SIZE = 10;
  private static final int TRAILER_SIZE = 8;
  private static final byte UNKNOWN_SYSTEM = (byte) 0xFF;

  Gzip() {
    super(Format.GZIP, Codec.DEFLATE, MAGIC);
  }

  static boolean hasMemberAt(byte[] stored, int offset) {
    return offset <= stored.length && new Cursor(stored, offset).startsWith(MEMBER);
  }

  @Override
  protected byte[] read(byte[] stored, ReadContext context) {
    return readMembers(stored, 0, context);
  }

  byte[] readMembers(byte[] stored, int offset, ReadContext context) {
    Cursor cursor = new Cursor(stored, offset);
    Output output = context.newOutput(stored);
    do {
      GzipHeader.read(stored, cursor);
      int before = output.size();
      CRC32 crc = new CRC32();
      if (!cursor.inflate(context, output, crc) || cursor.remaining() < TRAILER_SIZE) {
        throw unfinished(stored);
      }
      checkSum(cursor.u32(), crc.getValue());
      checkLength(cursor.u32(), output.size() - before);
    } while (cursor.startsWith(MAGIC));
    cursor.requireEnd(Format.GZIP);
    return output.toBytes();
  }

  /** Returns one member, with no name and no time. */
  @Override
  public byte[] write(byte[] original, int level, Codecs codecs) {
    byte[] stored = codecs.deflate().deflate(original, level, HEADER_SIZE, TRAILER_SIZE);
    CRC32 crc = new CRC32();
    crc.update(original);
    ByteBuffer.wrap(stored)
        .order(LITTLE_ENDIAN)
        .put(0, MEMBER)
        .put(HEADER_SIZE - 1, UNKNOWN_SYSTEM)
        .putInt(stored.length - TRAILER_SIZE, (int) crc.getValue())
        .putInt(stored.length - Integer.BYTES, original.length);
    return stored;
  }

  @Override
  ValueInfo describe(byte[] stored) {
    Cursor cursor = new Cursor(stored, 0);
    try {
      GzipHeader header = GzipHeader.read(stored, cursor);
      return info(stored, Codec.DEFLATE, statedSize(stored, cursor.position()), header.fileName());
    } catch (Fault e) {
      if (!hasMemberAt(stored, 0)) {
        throw e;
      }
      return super.describe(stored); // The start of a value still tells its format.
    }
  }

  /** The last four bytes are the size only of a single member that is whole and not padded. */
  private static long statedSize(byte[] stored, int body) {
    long bodySize = (long) stored.length - TRAILER_SIZE - body;
    if (bodySize < 2
        || IntStream.range(body, stored.length).anyMatch(i -> hasMemberAt(stored, i))) {
      return -1;
    }
    Cursor trailer = new Cursor(stored, stored.length - TRAILER_SIZE);
    long crc = trailer.u32();
    long size = trailer.u32();
    boolean plausible =
        size == 0
            ? crc == 0 && bodySize < TRAILER_SIZE
            : bodySize <= size + size / 8 + 16 && size <= bodySize * DeflateCodec.MAX_RATIO;
    return plausible ? size : -1;
  }
}
