package io.blobpress.internal.codec;

import io.blobpress.internal.Fault;
import org.jspecify.annotations.Nullable;

/** One zstd frame without its magic number, content size, dictionary id and checksum. */
final class ZstdCodec implements BlockCodec, AutoCloseable {
  private static final int FRAME_HEADER = 2;

  /** A context keeps the workspace of its largest value, up to 90 MB at level 19. */
  static final int MAX_VALUE_OF_KEPT_CONTEXT = 4 * 1024 * 1024;

  private final Pool<ZstdCompressor> compressors =
      new Pool<>(ZstdCompressor::new, ZstdCompressor::free);
  private final Pool<ZstdDecompressor> decompressors =
      new Pool<>(ZstdDecompressor::new, ZstdDecompressor::free);

  @Override
  public byte @Nullable [] compress(
      byte[] original, int level, @Nullable TrainedModel dictionary, int headroom, int maxPayload) {
    ZstdCompressor compressor = compressors.take();
    try {
      compressor.use(level, (ZstdDictionary) dictionary);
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
      byte[] stored, int offset, int length, @Nullable TrainedModel dictionary) {
    byte[] original = Buffers.forLength(length, reach(stored, offset));
    ZstdDecompressor decompressor = decompressors.take();
    try {
      decompressor.use((ZstdDictionary) dictionary);
      Buffers.checkLength(length, decompressor.decompress(stored, offset, original));
      return original;
    } finally {
      decompressors.give(decompressor);
    }
  }

  /** Returns the most that the frame can expand to, unless the value is cut or padded. */
  private static long reach(byte[] stored, int offset) {
    if (offset < stored.length && stored[offset] != 0) {
      throw Fault.damaged("its zstd frame header has flags that an envelope never sets");
    }
    ZstdBlocks blocks = ZstdBlocks.walk(stored, offset + FRAME_HEADER);
    if (blocks.end() < stored.length) {
      throw Fault.trailingBytes(stored.length - blocks.end());
    }
    return blocks.maxContent();
  }

  @Override
  public void close() {
    compressors.close();
    decompressors.close();
  }
}
