package io.blobpress.internal.foreign;

import io.blobpress.format.Codec;
import io.blobpress.format.Format;
import io.blobpress.format.ValueInfo;
import io.blobpress.internal.Fault;
import io.blobpress.internal.envelope.Envelopes;
import java.util.Locale;

/**
 * Zstandard frames, and skippable ones among them (RFC 8878, section 3.1). Their headers are walked
 * first, to find where padding starts and how far the content can reach.
 *
 * <pre>
 * 28 B5 2F FD | descriptor | window | dictionary id | content size | blocks | checksum (4)
 * 5x 2A 4D 18 | length (4) | bytes to skip
 * </pre>
 */
final class ZstdFrames implements Container {
  private static final byte[] MAGIC = {0x28, (byte) 0xB5, 0x2F, (byte) 0xFD};
  private static final int SKIPPABLE_MAGIC = 0x184D2A5;
  private static final int SINGLE_SEGMENT = 0x20;
  private static final int HAS_CHECKSUM = 0x04;
  private static final int RLE_BLOCK = 1;
  private static final int COMPRESSED_BLOCK = 2;
  private static final int MAX_BLOCK = 128 * 1024;

  /** The bytes that frames expand to: exactly so many if all state it, else at most. */
  private record Extent(long size, boolean isStated) {}

  @Override
  public Format format() {
    return Format.ZSTD;
  }

  @Override
  public Signature signature(byte[] stored) {
    return isSkippable(stored, 0) ? Signature.STRONG : Signature.of(stored, MAGIC);
  }

  private static boolean isSkippable(byte[] stored, int offset) {
    return stored.length - offset >= Integer.BYTES
        && new Source(stored, offset).u32() >>> 4 == SKIPPABLE_MAGIC;
  }

  @Override
  public Unpacked read(byte[] stored, Expansion expansion) {
    Source source = new Source(stored, 0);
    Extent extent = walk(stored, source);
    source.requireEnd(Format.ZSTD);
    Envelopes envelopes = expansion.envelopes();
    if (extent.isStated()) {
      envelopes.checkSize(extent.size());
    }
    int limit = envelopes.maxValueSize();
    byte[] original =
        envelopes
            .codecs()
            .zstdFrames()
            .decompress(stored, source.position(), (int) Math.min(extent.size(), limit));
    if (original == null) {
      throw extent.size() > limit
          ? Fault.tooLarge(limit + 1L, limit)
          : Fault.damaged("its zstd frames give more bytes than their headers state");
    }
    return content(original);
  }

  private static Extent walk(byte[] stored, Source source) {
    long size = 0;
    boolean isStated = true;
    boolean hasFrame = false;
    while (true) {
      if (isSkippable(stored, source.position())) {
        source.skip(Integer.BYTES);
        source.skip(source.u32());
      } else if (source.startsWith(MAGIC)) {
        Extent frame = walkFrame(source);
        size += frame.size();
        isStated &= frame.isStated();
        hasFrame = true;
      } else if (hasFrame) {
        return new Extent(size, isStated);
      } else {
        // To zstd this is the empty value, but it is what a cut leaves of pzstd's output.
        throw Expansion.unfinished(Format.ZSTD, stored);
      }
    }
  }

  private static Extent walkFrame(Source source) {
    source.skip(MAGIC.length);
    int descriptor = source.u8();
    boolean singleSegment = (descriptor & SINGLE_SEGMENT) != 0;
    source.skip(singleSegment ? 0 : 1);
    long dictionary = source.number((1 << (descriptor & 3)) >> 1);
    if (dictionary != 0) {
      throw Fault.of(
          Fault.Kind.UNKNOWN_FORMAT,
          "value is a zstd frame that needs its writer's dictionary %d, or is damaged; expand it"
              + " with 'zstd -d -D DICTIONARY' and write it again",
          dictionary);
    }
    int sizeBytes = descriptor >>> 6 == 0 && !singleSegment ? 0 : 1 << (descriptor >>> 6);
    long stated = source.number(sizeBytes) + (sizeBytes == 2 ? 256 : 0);
    long reach = walkBlocks(source);
    source.skip((descriptor & HAS_CHECKSUM) == 0 ? 0 : Integer.BYTES);
    if (stated > reach) {
      throw Fault.damaged(
          String.format(
              Locale.ROOT,
              "its zstd frame states %,d bytes, but its blocks hold %,d at most",
              stated,
              reach));
    }
    return sizeBytes == 0 ? new Extent(reach, false) : new Extent(stated, true);
  }

  private static long walkBlocks(Source source) {
    long reach = 0;
    long header;
    do {
      header = source.number(3);
      long type = (header >>> 1) & 3;
      long size = header >>> 3;
      source.skip(type == RLE_BLOCK ? 1 : size);
      reach += type == COMPRESSED_BLOCK ? MAX_BLOCK : Math.min(size, MAX_BLOCK);
    } while ((header & 1) == 0);
    return reach;
  }

  @Override
  public ValueInfo describe(byte[] stored) {
    long size;
    try {
      Extent extent = walk(stored, new Source(stored, 0));
      size = extent.isStated() ? extent.size() : -1;
    } catch (Fault e) {
      size = -1; // The start of a value still tells its format.
    }
    return info(stored, Codec.ZSTD, size, null);
  }
}
