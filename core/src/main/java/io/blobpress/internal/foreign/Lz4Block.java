package io.blobpress.internal.foreign;

import io.blobpress.internal.Fault;
import net.jpountz.xxhash.XXHashFactory;
import org.jspecify.annotations.Nullable;

/**
 * One LZ4 block. lz4-java is not used, because it can neither tell a block's size beforehand nor
 * read one that refers to the block before it, as most writers of frames make them.
 *
 * <pre>
 * token | more literal length | literals | distance (2) | more match length    repeated
 * </pre>
 *
 * @param history how many bytes of content before this block a match may refer to
 */
public record Lz4Block(int start, int end, long history) {
  private static final int MIN_MATCH = 4;
  private static final int HAS_MORE = 15;

  /** Checks the block, and returns the size of its content. It allocates nothing. */
  public long measure(byte[] stored) {
    return expand(stored, null, 0, Long.MAX_VALUE).size();
  }

  /** Where the block ended, and the size of its content. */
  record Extent(int end, long size) {}

  /**
   * Writes the content to {@code original}, if there is one; {@link #measure} must have passed. The
   * block ends early if its last literals complete {@code expected} bytes.
   */
  Extent expand(byte[] stored, byte @Nullable [] original, int offset, long expected) {
    Cursor cursor = new Cursor(stored, start);
    long size = 0;
    while (true) {
      int token = cursor.u8();
      long literals = length(token >>> 4, cursor);
      if (literals > expected - size) {
        throw Fault.damaged("its lz4 block gives more than the %,d bytes stated", expected);
      }
      int from = cursor.skip(literals);
      if (cursor.position() > end) {
        throw Fault.damaged("an lz4 block runs past its stated end");
      }
      if (original != null) {
        System.arraycopy(stored, from, original, offset + (int) size, (int) literals);
      }
      size += literals;
      if (cursor.position() == end || size == expected) {
        return new Extent(cursor.position(), size);
      }
      int distance = cursor.u16();
      if (distance == 0 || distance > history + size) {
        throw Fault.damaged("an lz4 block refers to bytes before its content");
      }
      long match = length(token & HAS_MORE, cursor) + MIN_MATCH;
      if (original != null) {
        for (int to = offset + (int) size, last = to + (int) match; to < last; to++) {
          original[to] = original[to - distance];
        }
      }
      size += match;
    }
  }

  private static long length(int inToken, Cursor cursor) {
    long length = inToken;
    if (inToken == HAS_MORE) {
      int more;
      do {
        more = cursor.u8();
        length += more;
      } while (more == 0xFF);
    }
    return length;
  }

  /**
   * Returns the size of a block that may be stored as it is; with {@code original}, writes it too.
   */
  long read(byte[] stored, boolean isCompressed, byte @Nullable [] original, long offset) {
    if (isCompressed) {
      return expand(stored, original, (int) offset, Long.MAX_VALUE).size();
    }
    if (original != null) {
      System.arraycopy(stored, start, original, (int) offset, end - start);
    }
    return (long) end - start;
  }

  static long xxHash(byte[] bytes, long offset, long length, int seed) {
    return Integer.toUnsignedLong(
        XXHashFactory.safeInstance().hash32().hash(bytes, (int) offset, (int) length, seed));
  }
}
