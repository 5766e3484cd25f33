package io.blobpress.internal.foreign;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.blobpress.format.Format;
import io.blobpress.internal.Fault;
import org.jspecify.annotations.Nullable;

/**
 * One or more streams of lz4-java's {@code LZ4BlockOutputStream}. Each ends in an empty block.
 *
 * <pre>
 * "LZ4Block" | method, level | stored length (4) | original length (4) | checksum (4) | block
 * </pre>
 */
final class Lz4Stream extends Lz4Format {
  private static final byte[] MAGIC = "LZ4Block".getBytes(US_ASCII);
  private static final int STORED_METHOD = 1;
  private static final int LZ4_METHOD = 2;
  private static final int SEED = 0x9747B28C;
  private static final int CHECKSUM_BITS = 0x0FFF_FFFF;

  Lz4Stream() {
    super(Format.LZ4_STREAM, MAGIC);
  }

  @Override
  Signature signature(byte[] stored) {
    Signature found = super.signature(stored);
    return found == Signature.STRONG ? Signature.LIKELY : found; // The magic is ASCII.
  }

  @Override
  long walk(byte[] stored, byte @Nullable [] original) {
    Cursor cursor = new Cursor(stored, 0);
    long size = 0;
    boolean hasEnded = false;
    while (cursor.startsWith(MAGIC)) {
      cursor.skip(MAGIC.length);
      int method = cursor.u8() >>> 4;
      if (method != STORED_METHOD && method != LZ4_METHOD) {
        throw Fault.damaged("a block of its lz4-stream has the unknown method " + method);
      }
      long length = cursor.u32();
      long stated = cursor.u32();
      long sum = cursor.u32();
      Lz4Block block = new Lz4Block(cursor.skip(length), cursor.position(), 0);
      hasEnded = length == 0;
      checkLength(stated, block.read(stored, method == LZ4_METHOD && !hasEnded, original, size));
      if (original != null) {
        checkSum(sum, hasEnded ? 0 : Lz4Block.xxHash(original, size, stated, SEED) & CHECKSUM_BITS);
      }
      size += stated;
    }
    if (!hasEnded) {
      throw unfinished(stored);
    }
    cursor.requireEnd(format);
    return size;
  }
}
