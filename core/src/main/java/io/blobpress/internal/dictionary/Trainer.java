package io.blobpress.internal.dictionary;

import io.blobpress.format.Codec;
import io.blobpress.internal.codec.Codecs;
import io.blobpress.internal.codec.TrainedCodec;
import io.blobpress.internal.codec.TrainedModel;
import io.blobpress.internal.envelope.Compression;
import io.blobpress.internal.envelope.Envelopes;
import io.blobpress.internal.envelope.TextMark;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/** Has zstd make dictionaries, and judges them on rows that they were not made from. */
public final class Trainer {
  /** Fewer leave too little to judge on. */
  static final int MIN_SAMPLES = 30;

  static final int HOLD_OUT_ONE_IN = 6;

  /** How much smaller the rows must become than they are with the present choice. */
  static final double MIN_GAIN = 0.05;

  /** How much smaller the rows must become to justify a larger dictionary. */
  private static final double MIN_GAIN_OF_LARGER = 0.01;

  private record Candidate(TrainedModel dictionary, long stored, boolean pays) {
    boolean beats(Candidate smaller) {
      return pays == smaller.pays ? stored < smaller.stored * (1 - MIN_GAIN_OF_LARGER) : pays;
    }
  }

  private final Envelopes envelopes;
  private final Compression compression;

  /**
   * For rows that will be written with {@code compression}, whose codec is zstd or falls back on
   * it.
   */
  public Trainer(Envelopes envelopes, Compression compression) {
    this.envelopes = envelopes;
    this.compression = compression;
  }

  /**
   * Returns the best candidate and whether to publish it. It is closed, and so holds no native
   * memory.
   *
   * @param current what the profile writes with now
   * @param totalBytes the size of the data that the samples stand for, which has to repay the
   *     dictionary
   */
  public Verdict train(List<byte[]> samples, @Nullable TrainedModel current, long totalBytes) {
    List<byte[]> distinct = usable(samples);
    long sampleBytes = length(distinct);
    if (distinct.size() < MIN_SAMPLES) {
      return new Verdict(
          Verdict.Kind.TOO_FEW,
          explainTooFew(samples, distinct.size()),
          null,
          samples.size(),
          sampleBytes,
          0,
          0);
    }
    Collections.shuffle(distinct, new Random(0));
    List<byte[]> heldOut = distinct.subList(0, distinct.size() / HOLD_OUT_ONE_IN);
    double original = (double) length(heldOut);
    long storedNow = stored(heldOut, current);
    // A dictionary that no longer fits the rows can be worse than none, which is the easier change.
    long storedToBeat = current == null ? storedNow : Math.min(storedNow, stored(heldOut, null));
    double scale = Math.max(totalBytes, sampleBytes) / original;
    Candidate best =
        best(distinct.subList(heldOut.size(), distinct.size()), heldOut, storedToBeat, scale);
    double now = original / storedNow;
    double ratio = best == null ? now : original / best.stored();
    return new Verdict(
        best != null && best.pays() ? Verdict.Kind.BETTER : Verdict.Kind.NO_GAIN,
        explain(best, heldOut.size(), now, ratio, original / storedToBeat),
        best == null ? null : best.dictionary(),
        samples.size(),
        sampleBytes,
        now,
        ratio);
  }

  /** Repeats are dropped: a row that is both trained on and held out would flatter the result. */
  List<byte[]> usable(List<byte[]> samples) {
    return new ArrayList<>(
        samples.stream()
            .filter(sample -> sample.length >= Math.max(8, compression.minSize()))
            .map(ByteBuffer::wrap)
            .distinct()
            .map(Trainer::array)
            .toList());
  }

  private @Nullable Candidate best(
      List<byte[]> training, List<byte[]> heldOut, long storedToBeat, double scale) {
    List<Candidate> candidates = new ArrayList<>();
    TrainedCodec kind = Codecs.trained(Codec.ZSTD);
    kind.train(
        training,
        content -> {
          try (TrainedModel model = kind.load(content)) {
            long stored = stored(heldOut, model);
            boolean pays =
                stored <= storedToBeat * (1 - MIN_GAIN)
                    && (storedToBeat - stored) * scale > content.length;
            candidates.add(new Candidate(model, stored, pays));
          }
        });
    return candidates.stream()
        .reduce((best, larger) -> larger.beats(best) ? larger : best)
        .orElse(null);
  }

  private long stored(List<byte[]> values, @Nullable TrainedModel dictionary) {
    return values.stream()
        .mapToLong(value -> envelopes.seal(value, TextMark.EXACT, compression, dictionary).length)
        .sum();
  }

  private String explainTooFew(List<byte[]> samples, int usable) {
    if (samples.size() < MIN_SAMPLES) {
      return "There are %d values, and training needs at least %d. Train again when there are more."
          .formatted(samples.size(), MIN_SAMPLES);
    }
    return String.format(
        Locale.ROOT,
        "The values are identical or too short: of %,d, only %d are distinct and at least %d bytes long, and"
            + " training needs %d. Train again on more varied rows.",
        samples.size(),
        usable,
        Math.max(8, compression.minSize()),
        MIN_SAMPLES);
  }

  private static String explain(
      @Nullable Candidate best, int heldOut, double now, double ratio, double toBeat) {
    if (best == null || ratio < 1.02) {
      return "The values have too little in common for a dictionary; they look random, encrypted or already compressed.";
    }
    String conclusion =
        best.pays()
            ? ""
            : ratio * (1 - MIN_GAIN) < toBeat
                ? ", and it has to save 5% over that, and over no dictionary, to be worth a change"
                : ", but there is too little data yet to repay its own size";
    return String.format(
        Locale.ROOT,
        "On %,d held-out values, a dictionary of %,d bytes gives %.2fx where the present choice gives %.2fx%s.",
        heldOut,
        best.dictionary().content().length,
        ratio,
        now,
        conclusion);
  }

  @SuppressWarnings("ByteBufferBackingArray") // The buffer wraps the whole array.
  private static byte[] array(ByteBuffer wrapper) {
    return wrapper.array();
  }

  static long length(List<byte[]> values) {
    return values.stream().mapToLong(value -> value.length).sum();
  }
}
