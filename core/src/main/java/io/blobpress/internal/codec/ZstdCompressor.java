package io.blobpress.internal.codec;

import com.github.luben.zstd.ZstdCompressCtx;
import org.jspecify.annotations.Nullable;

/** A pooled zstd context. It keeps its level and dictionary until a value needs others. */
final class ZstdCompressor {
  /** Padded for the same reason as in {@link ZstdDecompressor}. */
  @SuppressWarnings({"UnusedVariable", "MultiVariableDeclaration"})
  private static final class Padded extends ZstdCompressCtx {
    private long p0, p1, p2, p3, p4, p5, p6, p7;
  }

  private final ZstdCompressCtx context;
  private final Scratch scratch = new Scratch();
  private int level;
  private @Nullable ZstdDictionary dictionary;

  ZstdCompressor() {
    ZstdLibrary.require();
    context = new Padded();
    omitFrameFields();
  }

  /** The envelope states all of these itself. */
  private void omitFrameFields() {
    context.setMagicless(true).setContentSize(false).setDictID(false).setChecksum(false);
  }

  void use(int newLevel, @Nullable ZstdDictionary newDictionary) {
    if (newLevel == level && newDictionary == dictionary) {
      return;
    }
    if (newDictionary != null) {
      context.setLevel(newLevel).loadDict(newDictionary.holdForWriting(newLevel));
    } else {
      // zstd-jni before 1.5.7-13 throws on loadDict(null).
      context.reset();
      omitFrameFields();
      context.setLevel(newLevel);
    }
    if (dictionary != null) {
      dictionary.release();
    }
    level = newLevel;
    dictionary = newDictionary;
  }

  byte @Nullable [] compress(byte[] original, int headroom, int maxPayload) {
    // At least ZSTD_compressBound, which would cost a native call.
    int bound = original.length + (original.length >>> 8) + 64;
    byte[] payload = scratch.atLeast(bound);
    int size = context.compressByteArray(payload, 0, bound, original, 0, original.length);
    return Buffers.withHeadroom(payload, size, headroom, maxPayload);
  }

  void free() {
    context.close();
    if (dictionary != null) {
      dictionary.release();
    }
  }
}
