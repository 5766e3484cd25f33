package io.blobpress.internal.codec;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdCompressCtx;
import com.github.luben.zstd.ZstdDecompressCtx;
import com.github.luben.zstd.ZstdException;
import io.blobpress.internal.Fault;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Standard zstd frames, as other programs write and read them. */
public final class ZstdFrameCodec implements AutoCloseable {
  private final Pool<ZstdCompressCtx> compressors =
      new Pool<>(() -> new ZstdCompressCtx().setChecksum(true), ZstdCompressCtx::close);
  private final Pool<ZstdDecompressCtx> decompressors =
      new Pool<>(() -> new ZstdDecompressCtx(), ZstdDecompressCtx::close);

  ZstdFrameCodec() {}

  /** Returns one frame with its content size and checksum. */
  public byte[] compress(byte[] original, int level) {
    ZstdLibrary.require();
    ZstdCompressCtx context = compressors.take();
    try {
      return context.setLevel(level).compress(original);
    } finally {
      if (original.length > ZstdCodec.MAX_VALUE_OF_KEPT_CONTEXT) {
        context.close();
      } else {
        compressors.give(context);
      }
    }
  }

  /**
   * Expands the frames before {@code end}; null if they give more than {@code most} bytes.
   *
   * <p>It starts again with a larger array for as long as the frames fill it. Streaming would let a
   * frame header choose the size of a native window, which a pooled context then keeps.
   */
  public byte @Nullable [] decompress(byte[] stored, int end, int most) {
    ZstdLibrary.require();
    ZstdDecompressCtx context = decompressors.take();
    try {
      for (long room = 4096 + 16L * end; ; room *= 4) {
        byte[] original = attempt(context, stored, end, (int) Math.min(room, most));
        if (original != null || room >= most) {
          return original;
        }
      }
    } finally {
      decompressors.give(context);
    }
  }

  private static byte @Nullable [] attempt(
      ZstdDecompressCtx context, byte[] stored, int end, int room) {
    byte[] original = new byte[room];
    try {
      int size = context.decompressByteArray(original, 0, room, stored, 0, end);
      return size == room ? original : Arrays.copyOf(original, size);
    } catch (ZstdException e) {
      if (e.getErrorCode() == Zstd.errDstSizeTooSmall()) {
        return null;
      }
      throw Fault.damaged("zstd reports \"" + e.getMessage() + "\"");
    }
  }

  @Override
  public void close() {
    compressors.close();
    decompressors.close();
  }
}
