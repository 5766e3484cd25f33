package io.blobpress.internal.codec;

import io.blobpress.format.Codec;
import java.util.List;
import java.util.function.Consumer;

/** A codec that learns from sample rows. Storing, caching and judging its models is not its job. */
public interface TrainedCodec {
  /** The codec that an envelope names when it uses one of these models. */
  Codec codec();

  /** What the name of an exported model ends in, with the dot. */
  String fileExtension();

  /** Takes over the stored bytes of a model, which must not change afterwards. */
  TrainedModel load(byte[] content);

  /** About the memory that a model of this stored size takes for reading. */
  long memory(int size);

  /** Makes the stored bytes of some models, smallest first. An interrupt cancels it. */
  void train(List<byte[]> rows, Consumer<byte[]> candidates);
}
