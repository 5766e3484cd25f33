package io.blobpress.internal.codec;

/**
 * What a {@link TrainedCodec} has learned from sample rows; users call it a dictionary. It is
 * thread-safe, and still works after {@link #close}, only more slowly.
 */
public interface TrainedModel extends AutoCloseable {
  TrainedCodec kind();

  /** {@link ContentId#of} its content. */
  int id();

  /** The stored bytes themselves, not a copy. */
  byte[] content();

  /** Frees native memory, once no thread uses it. */
  @Override
  void close();

  /** An open model of the same content, which closing this one does not touch. */
  default TrainedModel copy() {
    return kind().load(content());
  }
}
