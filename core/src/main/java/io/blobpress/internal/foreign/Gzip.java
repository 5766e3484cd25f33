package io.blobpress.internal.foreign;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.blobpress.format.Codec;
import io.blobpress.format.Format;
import io.blobpress.format.ValueInfo;
import io.blobpress.internal.Fault;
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
final class Gzip implements Container {
  private static final byte[] MAGIC = {0x1F, (byte) 0x8B};
  private static final byte[] MEMBER = {0x1F, (byte) 0x8B, GzipHeader.DEFLATE_METHOD};
  private static final int HEADER_SIZE = 10;
  private static final int TRAILER_SIZE = 8;
  private static final byte UNKNOWN_SYSTEM = (byte) 0xFF;

  @Override
  public Format format() {
    return Format.GZIP;
  }

  @Override
  public Signature signature(byte[] stored) {
    return Signature.of(stored, MAGIC);
  }

  static boolean hasMemberAt(byte[] stored, int offset) {
    return offset <= stored.length && new Source(stored, offset).startsWith(MEMBER);
  }

  @Override
  public Unpacked read(byte[] stored, Expansion expansion) {
    return content(readMembers(stored, 0, expansion));
  }

  static byte[] readMembers(byte[] stored, int offset, Expansion expansion) {
    Source source = new Source(stored, offset);
    Output output = expansion.newOutput(stored);
    do {
      GzipHeader.read(stored, source);
      int before = output.size();
      CRC32 crc = new CRC32();
      if (!source.inflate(expansion.deflate(), output, crc) || source.remaining() < TRAILER_SIZE) {
        throw Expansion.unfinished(Format.GZIP, stored);
      }
      Expansion.checkSum(Format.GZIP, source.u32(), crc);
      Expansion.checkLength(Format.GZIP, source.u32(), output.size() - before);
    } while (source.startsWith(MAGIC));
    source.requireEnd(Format.GZIP);
    return output.toBytes();
  }

  /** Returns {@code headroom} zero bytes and one member, with no name and no time. */
  static byte[] write(byte[] original, int level, DeflateCodec deflate, int headroom) {
    byte[] stored = deflate.deflate(original, level, headroom + HEADER_SIZE, TRAILER_SIZE);
    CRC32 crc = new CRC32();
    crc.update(original);
    ByteBuffer.wrap(stored)
        .order(LITTLE_ENDIAN)
        .put(headroom, MEMBER)
        .put(headroom + HEADER_SIZE - 1, UNKNOWN_SYSTEM)
        .putInt(stored.length - TRAILER_SIZE, (int) crc.getValue())
        .putInt(stored.length - Integer.BYTES, original.length);
    return stored;
  }

  @Override
  public ValueInfo describe(byte[] stored) {
    Source source = new Source(stored, 0);
    try {
      GzipHeader header = GzipHeader.read(stored, source);
      return info(stored, Codec.DEFLATE, statedSize(stored, source.position()), header.fileName());
    } catch (Fault e) {
      if (!hasMemberAt(stored, 0)) {
        throw e;
      }
      return info(stored, Codec.DEFLATE, -1, null); // The start of a value still tells its format.
    }
  }

  /** The last four bytes are the size only of a single member that is whole and not padded. */
  private static long statedSize(byte[] stored, int body) {
    long bodySize = (long) stored.length - TRAILER_SIZE - body;
    if (bodySize < 2
        || IntStream.range(body, stored.length).anyMatch(i -> hasMemberAt(stored, i))) {
      return -1;
    }
    Source trailer = new Source(stored, stored.length - TRAILER_SIZE);
    long crc = trailer.u32();
    long size = trailer.u32();
    boolean plausible =
        size == 0
            ? crc == 0 && bodySize < TRAILER_SIZE
            : bodySize <= size + size / 8 + 16 && size <= bodySize * DeflateCodec.MAX_RATIO;
    return plausible ? size : -1;
  }
}
