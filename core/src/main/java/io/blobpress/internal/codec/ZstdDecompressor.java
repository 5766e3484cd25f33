package io.blobpress.internal.codec;

import com.github.luben.zstd.ZstdDecompressCtx;
import com.github.luben.zstd.ZstdException;
import io.blobpress.internal.Fault;
import org.jspecify.annotations.Nullable;

/** A pooled zstd context. It keeps its dictionary until a value needs another. */
final class ZstdDecompressor {
  /**
   * zstd-jni counts calls in a field, which two threads' contexts must not have in one cache line.
   */
  @SuppressWarnings({"UnusedVariable", "MultiVariableDeclaration"})
  private static final class Padded extends ZstdDecompressCtx {
    private long p0, p1, p2, p3, p4, p5, p6, p7;
  }

  private final ZstdDecompressCtx context;
  private @Nullable ZstdDictionary dictionary;

  ZstdDecompressor() {
    ZstdLibrary.require();
    context = new Padded().setMagicless(true);
  }

  void use(@Nullable ZstdDictionary newDictionary) {
    if (newDictionary == dictionary) {
      return;
    }
    if (newDictionary != null) {
      context.loadDict(newDictionary.holdForReading());
    } else {
      // zstd-jni before 1.5.7-13 throws on loadDict(null).
      context.reset();
      context.setMagicless(true);
    }
    if (dictionary != null) {
      dictionary.release();
    }
    dictionary = newDictionary;
  }

  int decompress(byte[] stored, int offset, byte[] original) {
    try {
      return context.decompressByteArray(
          original, 0, original.length, stored, offset, stored.length - offset);
    } catch (ZstdException e) {
      throw Fault.damaged("zstd reports \"" + e.getMessage() + "\"");
    }
  }

  void free() {
    context.close();
    if (dictionary != null) {
      dictionary.release();
    }
  }
}
