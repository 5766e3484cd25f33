package io.blobpress.internal.codec;

import io.blobpress.format.Codec;
import io.blobpress.internal.phrase.PhraseModel;
import io.blobpress.internal.phrase.PhraseTrainer;
import java.util.List;
import java.util.function.Consumer;

/** The phrase codec as a trained one. It makes one candidate, from rows in their written order. */
enum PhraseModels implements TrainedCodec {
  CODEC;

  /** A parsed model. It is immutable and all on the heap, so there is nothing to free or copy. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared by content.
  record Loaded(int id, byte[] content, PhraseModel parsed) implements TrainedModel {
    @Override
    public TrainedCodec kind() {
      return CODEC;
    }

    @Override
    public void close() {}

    @Override
    public TrainedModel copy() {
      return this;
    }
  }

  @Override
  public Codec codec() {
    return Codec.PHRASE;
  }

  @Override
  public String fileExtension() {
    return ".phrase";
  }

  @Override
  public TrainedModel load(byte[] content) {
    return new Loaded(ContentId.of(content), content, PhraseModel.parse(content));
  }

  @Override
  public long memory(int size) {
    return 12L * size + 256 * 1024;
  }

  @Override
  public void train(List<byte[]> rows, Consumer<byte[]> candidates) {
    candidates.accept(PhraseTrainer.train(rows));
  }
}
