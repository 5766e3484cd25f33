package io.blobpress.internal.codec;

import io.blobpress.internal.Fault;

/**
 * What the block headers of one zstd frame say (RFC 8878, section 3.1.1.2).
 *
 * @param end the offset after the last block
 * @param maxContent the most bytes that the blocks can expand to
 */
public record ZstdBlocks(int end, long maxContent) {
  private static final int HEADER_SIZE = 3;
  private static final int MAX_BLOCK = 128 * 1024;
  private static final int RLE = 1;
  private static final int COMPRESSED = 2;

  /** Walks the blocks that start at {@code offset}, and throws if the value ends before they do. */
  public static ZstdBlocks walk(byte[] stored, int offset) {
    long maxContent = 0;
    for (int at = offset; at <= stored.length - HEADER_SIZE; ) {
      int header =
          (stored[at] & 0xFF) | (stored[at + 1] & 0xFF) << 8 | (stored[at + 2] & 0xFF) << 16;
      int type = (header >>> 1) & 3;
      int size = header >>> 3;
      maxContent += type == COMPRESSED ? MAX_BLOCK : Math.min(size, MAX_BLOCK);
      at += HEADER_SIZE + (type == RLE ? 1 : size);
      if ((header & 1) != 0 && at <= stored.length) {
        return new ZstdBlocks(at, maxContent);
      }
    }
    throw Fault.cut(stored.length);
  }
}
