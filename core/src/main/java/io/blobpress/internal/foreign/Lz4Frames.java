package io.blobpress.internal.foreign;

import io.blobpress.format.Format;
import io.blobpress.internal.Fault;
import org.jspecify.annotations.Nullable;

/**
 * LZ4 frames, with linked or independent blocks, and skippable frames among them.
 *
 * <pre>
 * 04 22 4D 18 | flags | block size | content size (8) | dictionary id (4) | header checksum
 *             | length (4), block, checksum (4)    repeated
 *             | 00 00 00 00 | content checksum (4)
 * </pre>
 */
final class Lz4Frames extends Lz4Format {
  private static final byte[] MAGIC = {0x04, 0x22, 0x4D, 0x18};
  private static final int VERSION_AND_RESERVED = 0xC2;
  private static final int VERSION_1 = 0x40;
  private static final int INDEPENDENT = 0x20;
  private static final int HAS_BLOCK_CHECKSUMS = 0x10;
  private static final int HAS_SIZE = 0x08;
  private static final int HAS_CHECKSUM = 0x04;
  private static final int HAS_DICTIONARY = 0x01;
  private static final long UNCOMPRESSED = 0x8000_0000L;

  Lz4Frames() {
    super(Format.LZ4_FRAME, MAGIC);
  }

  @Override
  Signature signature(byte[] stored) {
    if (!ZstdFrames.isSkippable(stored, 0)) {
      return super.signature(stored);
    }
    try {
      return skipToFrame(stored, new Cursor(stored, 0)) ? Signature.STRONG : Signature.NONE;
    } catch (Fault e) {
      return Signature.NONE;
    }
  }

  /** Skippable frames are the same as zstd's. Returns whether an LZ4 frame follows them. */
  private static boolean skipToFrame(byte[] stored, Cursor cursor) {
    while (ZstdFrames.isSkippable(stored, cursor.position())) {
      cursor.skip(Integer.BYTES);
      cursor.skip(cursor.u32());
    }
    return cursor.startsWith(MAGIC);
  }

  @Override
  long walk(byte[] stored, byte @Nullable [] original) {
    Cursor cursor = new Cursor(stored, 0);
    long size = 0;
    while (skipToFrame(stored, cursor)) {
      size += walkFrame(stored, cursor, original, size);
    }
    if (cursor.position() == 0) {
      throw unfinished(stored);
    }
    cursor.requireEnd(format);
    return size;
  }

  private long walkFrame(byte[] stored, Cursor cursor, byte @Nullable [] original, long offset) {
    cursor.skip(MAGIC.length);
    int descriptor = cursor.position();
    int flags = cursor.u8();
    cursor.skip(1);
    long stated = (flags & HAS_SIZE) == 0 ? -1 : cursor.number(Long.BYTES);
    cursor.skip((flags & HAS_DICTIONARY) == 0 ? 0 : Integer.BYTES);
    long headerHash = Lz4Block.xxHash(stored, descriptor, cursor.position() - descriptor, 0);
    checkSum(cursor.u8(), (headerHash >>> 8) & 0xFF);
    if ((flags & (VERSION_AND_RESERVED | HAS_DICTIONARY)) != VERSION_1) {
      throw Fault.of(
          Fault.Kind.UNKNOWN_FORMAT,
          "value is an LZ4 frame that needs its writer's dictionary, or is of a later version;"
              + " expand it with 'lz4 -d' and write it again");
    }
    long size = 0;
    for (long header; (header = cursor.u32()) != 0; ) {
      int start = cursor.skip(header & ~UNCOMPRESSED);
      Lz4Block block =
          new Lz4Block(start, cursor.position(), (flags & INDEPENDENT) == 0 ? size : 0);
      if ((flags & HAS_BLOCK_CHECKSUMS) != 0) {
        checkSum(cursor.u32(), Lz4Block.xxHash(stored, start, block.end() - start, 0));
      }
      size += block.read(stored, header < UNCOMPRESSED, original, offset + size);
    }
    checkLength(stated < 0 ? size : stated, size);
    if ((flags & HAS_CHECKSUM) != 0) {
      long sum = cursor.u32();
      checkSum(sum, original == null ? sum : Lz4Block.xxHash(original, offset, size, 0));
    }
    return size;
  }
}
