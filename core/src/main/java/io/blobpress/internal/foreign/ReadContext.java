package io.blobpress.internal.foreign;

import io.blobpress.internal.codec.Output;
import io.blobpress.internal.codec.TrainedModel;
import io.blobpress.internal.envelope.Envelopes;
import java.util.function.IntFunction;

/** What a format needs to read a value: codecs, the size limit and dictionaries. */
public record ReadContext(Envelopes envelopes, IntFunction<TrainedModel> dictionaries) {
  /** Throws if content of this size is over the limit. */
  public void checkSize(long size) {
    envelopes.checkSize(size);
  }

  public Output newOutput(byte[] stored) {
    return new Output(stored.length, envelopes.maxValueSize());
  }
}
