package io.blobpress.internal.codec;

import static java.util.Objects.requireNonNull;

import io.blobpress.internal.phrase.PhraseModel;
import org.jspecify.annotations.Nullable;

/** The payloads of a phrase model, which every call needs. */
final class PhraseCodec implements BlockCodec, AutoCloseable {
  private final Pool<Scratch> buffers = new Pool<>(Scratch::new, dropped -> {});

  @Override
  public byte @Nullable [] compress(
      byte[] original, int level, @Nullable TrainedModel model, int headroom, int maxPayload) {
    Scratch scratch = buffers.take();
    try {
      byte[] payload = scratch.atLeast(maxPayload);
      int size = parsed(model).compress(original, payload, 0, maxPayload);
      return size == PhraseModel.GAVE_UP
          ? null
          : Buffers.withHeadroom(payload, size, headroom, maxPayload);
    } finally {
      buffers.give(scratch);
    }
  }

  @Override
  public byte[] decompress(byte[] stored, int offset, int length, @Nullable TrainedModel model) {
    return parsed(model).decompress(stored, offset, length);
  }

  private static PhraseModel parsed(@Nullable TrainedModel model) {
    return ((PhraseModels.Loaded) requireNonNull(model)).parsed();
  }

  @Override
  public void close() {
    buffers.close();
  }
}
