package io.blobpress.internal.foreign;

import io.blobpress.format.Codec;
import io.blobpress.format.Format;
import io.blobpress.format.ValueInfo;
import io.blobpress.internal.Fault;
import io.blobpress.internal.codec.Codecs;
import io.blobpress.internal.codec.ZstdBlocks;
import io.blobpress.internal.envelope.Envelopes;

/**
 * Zstandard frames, and skippable ones among them (RFC 8878, section 3.1). Their headers are walked
 * first, to find where padding starts and how large the content can be.
 *
 * <pre>
 * 28 B5 2F FD | descriptor | window | dictionary id | content size | blocks | checksum (4)
 * 5x 2A 4D 18 | length (4) | bytes to skip
 * </pre>
 */
final class ZstdFrames extends StoredFormat implements StoredFormat.Writable {
  private static final byte[] MAGIC = {0x28, (byte) 0xB5, 0x2F, (byte) 0xFD};
  private static final int SKIPPABLE_MAGIC = 0x184D2A5;
  private static final int SINGLE_SEGMENT = 0x20;
  private static final int HAS_CHECKSUM = 0x04;

  /** The bytes that frames expand to: exactly so many if all state it, else at most. */
  private record Extent(long size, boolean isStated) {}

  ZstdFrames() {
    super(Format.ZSTD, Codec.ZSTD, MAGIC);
  }

  @Override
  Signature signature(byte[] stored) {
    return isSkippable(stored, 0) ? Signature.STRONG : Signature.of(stored, MAGIC);
  }

  static boolean isSkippable(byte[] stored, int offset) {
    return stored.length - offset >= Integer.BYTES
        && new Cursor(stored, offset).u32() >>> 4 == SKIPPABLE_MAGIC;
  }

  @Override
  protected byte[] read(byte[] stored, ReadContext context) {
    Cursor cursor = new Cursor(stored, 0);
    Extent extent = walk(stored, cursor);
    cursor.requireEnd(Format.ZSTD);
    Envelopes envelopes = context.envelopes();
    if (extent.isStated()) {
      envelopes.checkSize(extent.size());
    }
    int limit = envelopes.maxValueSize();
    byte[] original =
        envelopes
            .codecs()
            .zstdFrames()
            .decompress(stored, cursor.position(), (int) Math.min(extent.size(), limit));
    if (original == null) {
      throw extent.size() > limit
          ? Fault.tooLarge(limit + 1L, limit)
          : Fault.damaged("its zstd frames give more bytes than their headers state");
    }
    return original;
  }

  private Extent walk(byte[] stored, Cursor cursor) {
    long size = 0;
    boolean isStated = true;
    boolean hasFrame = false;
    while (true) {
      if (isSkippable(stored, cursor.position())) {
        cursor.skip(Integer.BYTES);
        cursor.skip(cursor.u32());
      } else if (cursor.startsWith(MAGIC)) {
        Extent frame = walkFrame(stored, cursor);
        size += frame.size();
        isStated &= frame.isStated();
        hasFrame = true;
      } else if (hasFrame) {
        return new Extent(size, isStated);
      } else {
        // zstd reads skippable frames alone as empty, but pzstd's output looks so when it is cut.
        throw unfinished(stored);
      }
    }
  }

  private static Extent walkFrame(byte[] stored, Cursor cursor) {
    cursor.skip(MAGIC.length);
    int descriptor = cursor.u8();
    boolean singleSegment = (descriptor & SINGLE_SEGMENT) != 0;
    cursor.skip(singleSegment ? 0 : 1);
    long dictionary = cursor.number((1 << (descriptor & 3)) >> 1);
    if (dictionary != 0) {
      throw Fault.of(
          Fault.Kind.UNKNOWN_FORMAT,
          "value is a zstd frame that needs its writer's dictionary %d, or is damaged; expand it"
              + " with 'zstd -d -D DICTIONARY' and write it again",
          dictionary);
    }
    int sizeBytes = descriptor >>> 6 == 0 && !singleSegment ? 0 : 1 << (descriptor >>> 6);
    long stated = cursor.number(sizeBytes) + (sizeBytes == 2 ? 256 : 0);
    ZstdBlocks blocks = ZstdBlocks.walk(stored, cursor.position());
    cursor.skip(blocks.end() - cursor.position());
    long reach = blocks.maxContent();
    cursor.skip((descriptor & HAS_CHECKSUM) == 0 ? 0 : Integer.BYTES);
    if (stated > reach) {
      throw Fault.damaged(
          "its zstd frame states %,d bytes, but its blocks hold %,d at most", stated, reach);
    }
    return sizeBytes == 0 ? new Extent(reach, false) : new Extent(stated, true);
  }

  @Override
  public byte[] write(byte[] original, int level, Codecs codecs) {
    return codecs.zstdFrames().compress(original, level);
  }

  @Override
  ValueInfo describe(byte[] stored) {
    try {
      Extent extent = walk(stored, new Cursor(stored, 0));
      return info(stored, codec, extent.isStated() ? extent.size() : -1, null);
    } catch (Fault e) {
      return super.describe(stored); // The start of a value still tells its format.
    }
  }
}
