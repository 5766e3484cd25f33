package io.blobpress.internal.codec;

import org.jspecify.annotations.Nullable;

/** Compresses and expands whole values. Implementations are thread-safe. */
public interface BlockCodec {
  /**
   * Returns {@code headroom} zero bytes followed by the payload, or null if the payload would be
   * longer than {@code maxPayload}.
   */
  byte @Nullable [] compress(
      byte[] original, int level, @Nullable TrainedModel dictionary, int headroom, int maxPayload);

  /**
   * Expands the payload that runs from {@code offset} to the end of {@code stored} into exactly
   * {@code length} bytes. A length that the payload cannot reach is refused before it is allocated.
   */
  byte[] decompress(byte[] stored, int offset, int length, @Nullable TrainedModel dictionary);
}
