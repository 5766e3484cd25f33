package io.blobpress.internal.phrase;

import io.blobpress.internal.phrase.TreeGrower.Node;
import java.util.List;

/** Learns a {@link PhraseModel} from sample values. */
public final class PhraseTrainer {
  private PhraseTrainer() {}

  /**
   * Returns the stored bytes of a model, the same for the same samples on every machine. Any
   * samples give a model that can write any value; whether it is a good one is for the caller to
   * measure. Of more than 8 MiB, values are taken at even steps.
   *
   * @param samples in the order in which they were written, so that drift can be seen
   * @throws java.util.concurrent.CancellationException if the thread is interrupted, which it stays
   */
  public static byte[] train(List<byte[]> samples) {
    TrainingRows rows = new TrainingRows(samples);
    Vocabulary vocabulary = new Vocabulary(rows);
    byte[] symbols = vocabulary.toBytes();
    Phrases phrases = Phrases.read(new ModelInput(symbols, 0));
    byte[] votes = VoteLearner.learn(rows, vocabulary.parsed(), phrases);

    Events events = new Events(rows, vocabulary.parsed(), phrases);
    int[] all = events.all();
    TreeGrower grower = new TreeGrower(events, all);
    Node byField = grower.grow(all, Trail.ANCHOR, 2);
    List<Node> trees = List.of(grower.grow(all, Trail.SYMBOL, 3), byField);
    // Symbols and votes alone always fit, so this ends.
    for (double entryPrice = 2; ; entryPrice *= 1.5) {
      ModelOutput out = new ModelOutput();
      PhraseModel.writeHeader(out);
      out.putBytes(symbols);
      out.putBytes(votes);
      out.putBytes(
          new TableFitter(events, phrases.count(), entryPrice)
              .fit(trees, all, vocabulary::isUsable));
      byte[] model = out.toBytes();
      if (model.length <= PhraseModel.MAX_STORED_SIZE) {
        return model;
      }
    }
  }
}
