package io.blobpress.internal.codec;

import io.blobpress.internal.Fault;
import net.jpountz.lz4.LZ4Compressor;
import net.jpountz.lz4.LZ4Exception;
import net.jpountz.lz4.LZ4Factory;
import org.jspecify.annotations.Nullable;

/** LZ4 blocks. lz4-java falls back to pure Java where its native library cannot load. */
final class Lz4Codec implements BlockCodec {
  /** LZ4's best case: each length byte adds 255 bytes to a match. */
  private static final long MAX_RATIO = 255;

  /** Loads lz4-java on first use. */
  private static final class Lazy {
    static final LZ4Factory FACTORY = LZ4Factory.fastestInstance();
  }

  private final Pool<Scratch> scratches = new Pool<>(Scratch::new, scratch -> {});

  @Override
  public byte @Nullable [] compress(
      byte[] original, int level, @Nullable TrainedModel dictionary, int headroom, int maxPayload) {
    LZ4Compressor compressor =
        level == 1 ? Lazy.FACTORY.fastCompressor() : Lazy.FACTORY.highCompressor(level);
    Scratch scratch = scratches.take();
    try {
      byte[] payload = scratch.atLeast(compressor.maxCompressedLength(original.length));
      return Buffers.withHeadroom(
          payload, compressor.compress(original, payload), headroom, maxPayload);
    } finally {
      scratches.give(scratch);
    }
  }

  @Override
  public byte[] decompress(
      byte[] stored, int offset, int length, @Nullable TrainedModel dictionary) {
    int size = stored.length - offset;
    byte[] original = Buffers.forLength(length, size * MAX_RATIO);
    try {
      Buffers.checkLength(
          length, Lazy.FACTORY.safeDecompressor().decompress(stored, offset, size, original, 0));
      return original;
    } catch (LZ4Exception e) {
      throw Fault.damaged("its lz4 block of " + size + " bytes is cut, padded or malformed");
    }
  }
}
