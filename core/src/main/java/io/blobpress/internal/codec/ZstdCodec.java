package io.blobpress.internal.codec;

import io.blobpress.internal.Fault;
import org.jspecify.annotations.Nullable;

/** One zstd frame without its magic number, content size, dictionary id and checksum. */
final class ZstdCodec implements BlockCodec, AutoCloseable {
  private static final int FRAME_HEADER = 2;
  private static final int BLOCK_HEADER = 3;
  private static final int MAX_BLOCK = 128 * 1024;
  private static final int RLE_BLOCK = 1;
  private static final int COMPRESSED_BLOCK = 2;

  /** A context keeps the workspace of its largest value, up to 90 MB at level 19. */
  static final int MAX_VALUE_OF_KEPT_CONTEXT = 4 * 1024 * 1024;

  private final Pool<ZstdCompressor> compressors =
      new Pool<>(ZstdCompressor::new, ZstdCompressor::free);
  private final Pool<ZstdDecompressor> decompressors =
      new Pool<>(ZstdDecompressor::new, ZstdDecompressor::free);

  @Override
  public byte @Nullable [] compress(
      byte[] original,
      int level,
      @Nullable ZstdDictionary dictionary,
      int headroom,
      int maxPayload) {
    ZstdCompressor compressor = compressors.take();
    try {
      compressor.use(level, dictionary);
      return compressor.compress(original, headroom, maxPayload);
    } finally {
      if (original.length > MAX_VALUE_OF_KEPT_CONTEXT) {
        compressor.free();
      } else {
        compressors.give(compressor);
      }
    }
  }

  @Override
  public byte[] decompress(
      byte[] stored, int offset, int length, @Nullable ZstdDictionary dictionary) {
    byte[] original = Buffers.forLength(length, reach(stored, offset));
    ZstdDecompressor decompressor = decompressors.take();
    try {
      decompressor.use(dictionary);
      Buffers.checkLength(length, decompressor.decompress(stored, offset, original));
      return original;
    } finally {
      decompressors.give(decompressor);
    }
  }

  /**
   * Walks the block headers (RFC 8878, section 3.1.1.2) and returns the most that the frame can
   * expand to. The walk also tells a cut or padded value from a damaged one.
   */
  private static long reach(byte[] stored, int offset) {
    if (offset < stored.length && stored[offset] != 0) {
      throw Fault.damaged("its zstd frame header has flags that an envelope never sets");
    }
    long reach = 0;
    int position = offset + FRAME_HEADER;
    boolean last = false;
    while (!last) {
      if (position > stored.length - BLOCK_HEADER) {
        throw Fault.cut(stored.length);
      }
      int header =
          (stored[position] & 0xFF)
              | (stored[position + 1] & 0xFF) << 8
              | (stored[position + 2] & 0xFF) << 16;
      int type = (header >>> 1) & 3;
      int size = header >>> 3;
      last = (header & 1) != 0;
      reach += type == COMPRESSED_BLOCK ? MAX_BLOCK : Math.min(size, MAX_BLOCK);
      position += BLOCK_HEADER + (type == RLE_BLOCK ? 1 : size);
    }
    if (position != stored.length) {
      throw position > stored.length
          ? Fault.cut(stored.length)
          : Fault.trailingBytes(stored.length - position);
    }
    return reach;
  }

  @Override
  public void close() {
    compressors.close();
    decompressors.close();
  }
}
