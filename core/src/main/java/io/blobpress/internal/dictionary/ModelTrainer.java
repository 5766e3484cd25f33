package io.blobpress.internal.dictionary;

import io.blobpress.format.Codec;
import io.blobpress.internal.codec.Codecs;
import io.blobpress.internal.codec.TrainedCodec;
import io.blobpress.internal.codec.TrainedModel;
import io.blobpress.internal.envelope.Compression;
import io.blobpress.internal.envelope.Envelopes;
import io.blobpress.internal.envelope.TextMark;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Makes a phrase model and a zstd dictionary from the same rows, and judges them on runs of other
 * rows. Neighbours are often near twins, so holding out single rows would flatter the model.
 */
public final class ModelTrainer {
  private static final int RUNS = 36;

  /** How much smaller than with zstd the rows must become, to be worth a slower codec. */
  private static final double MIN_GAIN_OVER_ZSTD = 0.10;

  private final Envelopes envelopes;
  private final Compression compression;
  private final Trainer zstd;

  public ModelTrainer(Envelopes envelopes, Compression compression) {
    this.envelopes = envelopes;
    this.compression = compression;
    this.zstd = new Trainer(envelopes, compression);
  }

  /** Makes a model without judging it. */
  public static TrainedModel learn(List<byte[]> rows) {
    TrainedCodec kind = Codecs.trained(Codec.PHRASE);
    List<byte[]> made = new ArrayList<>();
    kind.train(rows, made::add);
    return kind.load(made.get(0));
  }

  /** Whether rows of {@code modelled} bytes repay a model, where zstd takes {@code withZstd}. */
  public static boolean pays(double modelled, double withZstd, int modelSize) {
    return modelled <= withZstd * (1 - MIN_GAIN_OVER_ZSTD) && withZstd - modelled > modelSize;
  }

  /**
   * Returns the verdict on a model, or, where no model is worth having, that on a zstd dictionary.
   *
   * @param dictionary the profile's present zstd dictionary
   * @param model its present model
   */
  Verdict train(
      Reservoir samples,
      @Nullable TrainedModel dictionary,
      @Nullable TrainedModel model,
      long totalBytes) {
    List<byte[]> rows = zstd.usable(samples.samplesInOrder());
    if (rows.size() < RUNS) {
      return zstd.train(samples.samples(), dictionary, totalBytes)
          .after("There are too few distinct values for a phrase model.");
    }
    List<byte[]> training = new ArrayList<>();
    List<byte[]> heldOut = new ArrayList<>();
    for (int i = 0; i < rows.size(); i++) {
      int run = i * RUNS / rows.size();
      boolean held = run % Trainer.HOLD_OUT_ONE_IN == Trainer.HOLD_OUT_ONE_IN / 2;
      (held ? heldOut : training).add(rows.get(i));
    }
    long sampleBytes = Trainer.length(rows);
    double total = (double) Math.max(totalBytes, sampleBytes);

    Verdict rival = zstd.train(training, dictionary, Math.round(total));
    Verdict fallback = rival.kind() == Verdict.Kind.BETTER ? rival : null;
    TrainedModel candidate = learn(training);
    int size = candidate.content().length;
    double now = ratio(heldOut, dictionary, model);
    double withZstd =
        Math.max(ratio(heldOut, rival.dictionary(), null), ratio(heldOut, dictionary, null));
    double ratio = ratio(heldOut, fallback == null ? dictionary : rival.dictionary(), candidate);
    String figures =
        String.format(
            Locale.ROOT,
            "On %,d held-out values, a phrase model of %,d bytes gives %.2fx where zstd with a"
                + " dictionary gives %.2fx and the present choice %.2fx",
            heldOut.size(),
            size,
            ratio,
            withZstd,
            now);

    boolean beatsZstd = pays(total / ratio, total / withZstd, size);
    boolean beatsPresent =
        now <= ratio * (1 - Trainer.MIN_GAIN) && total / now - total / ratio > size;
    int count = samples.samples().size();
    if (beatsZstd && beatsPresent) {
      return new Verdict(
          Verdict.Kind.BETTER, figures + ".", candidate, count, sampleBytes, now, ratio, fallback);
    }
    if (model != null && now >= withZstd) {
      String why = ", and it has to save 5% over that, and its own size, to be worth a change.";
      return new Verdict(
          Verdict.Kind.NO_GAIN, figures + why, candidate, count, sampleBytes, now, ratio);
    }
    String why =
        ratio * (1 - MIN_GAIN_OVER_ZSTD) < withZstd
            ? ", and it has to save 10% over zstd."
            : ", but there is too little data yet to repay its own size.";
    return zstd.train(samples.samples(), dictionary, totalBytes).after(figures + why);
  }

  private double ratio(
      List<byte[]> values, @Nullable TrainedModel dictionary, @Nullable TrainedModel model) {
    // A closed dictionary would make its native tables anew for each value.
    try (TrainedModel open = dictionary == null ? null : dictionary.copy()) {
      long stored =
          values.stream()
              .mapToLong(
                  value -> envelopes.seal(value, TextMark.EXACT, compression, open, model).length)
              .sum();
      return (double) Trainer.length(values) / stored;
    }
  }
}
