package io.blobpress.internal.codec;

import io.blobpress.internal.Fault;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The payload is the value itself. */
final class StoredCodec implements BlockCodec {
  @Override
  public byte @Nullable [] compress(
      byte[] original, int level, @Nullable TrainedModel dictionary, int headroom, int maxPayload) {
    return Buffers.withHeadroom(original, original.length, headroom, maxPayload);
  }

  @Override
  public byte[] decompress(
      byte[] stored, int offset, int length, @Nullable TrainedModel dictionary) {
    int extra = stored.length - offset - length;
    if (extra != 0) {
      throw extra < 0 ? Fault.cut(stored.length) : Fault.trailingBytes(extra);
    }
    return Arrays.copyOfRange(stored, offset, stored.length);
  }
}
