package io.blobpress.analysis;

import static java.util.Objects.requireNonNull;

import io.blobpress.Blobpress;
import io.blobpress.BlobpressException;
import io.blobpress.CodecUnavailableException;
import io.blobpress.Profile;
import io.blobpress.analysis.Analysis.Candidate;
import io.blobpress.analysis.Analysis.Method;
import io.blobpress.format.Codec;
import io.blobpress.format.Format;
import io.blobpress.internal.Fault;
import io.blobpress.internal.codec.Codecs;
import io.blobpress.internal.codec.TrainedModel;
import io.blobpress.internal.dictionary.ModelTrainer;
import io.blobpress.internal.dictionary.Reservoir;
import io.blobpress.internal.dictionary.Trainer;
import io.blobpress.internal.dictionary.Verdict;
import io.blobpress.internal.envelope.Compression;
import io.blobpress.internal.envelope.Envelopes;
import io.blobpress.internal.envelope.Header;
import io.blobpress.internal.envelope.TextMark;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Measures every method on the same held-out values. The trainer holds out values too, but picks a
 * size by them, so they would flatter its dictionary.
 */
final class MethodComparison {
  private static final int HOLD_OUT_ONE_IN = 4;

  /** With fewer, three quarters are too few to train on. */
  private static final int MIN_FOR_DICTIONARY = 40;

  private static final Duration TIMING = Duration.ofMillis(100);

  /** A model gains from more, but takes seconds for each MiB. */
  private static final int PHRASE_TRAINING_BYTES = 1 << 20;

  private final List<byte[]> training;
  private final List<byte[]> heldOut;
  private final long measurableBytes;
  private final long otherBytes;
  private final List<Candidate> candidates = new ArrayList<>();
  private @Nullable Verdict verdict;

  /**
   * Runs the trial.
   *
   * @param values in random order
   * @param measurableBytes the size of all that they stand for
   * @param otherBytes what is added to each projection as it is
   */
  MethodComparison(List<byte[]> values, long measurableBytes, long otherBytes, boolean phrase) {
    int held = values.size() < MIN_FOR_DICTIONARY ? values.size() : values.size() / HOLD_OUT_ONE_IN;
    this.heldOut = values.subList(0, held);
    this.training = values.subList(held, values.size());
    this.measurableBytes = measurableBytes;
    this.otherBytes = otherBytes;
    if (Sample.length(heldOut) > 0) {
      run(phrase);
    }
  }

  private void run(boolean phrase) {
    // An instance of its own, so that the trial shows in nobody's statistics.
    try (Blobpress press = Blobpress.builder().build();
        Codecs codecs = new Codecs()) {
      Profile gzip = press.profile(Blobpress.DEFAULT_PROFILE).with(p -> p.write(Format.GZIP));
      Envelopes envelopes = new Envelopes(codecs, Sample.MAX_VALUE);
      measure(Method.GZIP, gzip::encode, gzip::decode, 0);
      measure(Method.LZ4, envelopes, Codec.LZ4, null, null);
      measure(Method.ZSTD, envelopes, Codec.ZSTD, null, null);
      try (TrainedModel dictionary = training.isEmpty() ? null : train(envelopes)) {
        if (dictionary != null) {
          measure(Method.ZSTD_DICTIONARY, envelopes, Codec.ZSTD, dictionary, null);
          if (phrase) {
            Reservoir some =
                new Reservoir(Integer.MAX_VALUE, PHRASE_TRAINING_BYTES, Reservoir.MAX_SAMPLE);
            training.forEach(some::offer);
            measure(
                Method.PHRASE,
                envelopes,
                Codec.PHRASE,
                dictionary,
                ModelTrainer.learn(some.samples()));
          }
        }
      }
    } catch (Fault e) {
      // The values are within the limit and are read as they were written, so little else can fail.
      throw e.kind() == Fault.Kind.CODEC_UNAVAILABLE
          ? new CodecUnavailableException(e.getMessage(), e.getCause())
          : new BlobpressException(e.getMessage(), e.getCause());
    }
  }

  private @Nullable TrainedModel train(Envelopes envelopes) {
    Reservoir reservoir = Reservoir.forTraining();
    training.forEach(reservoir::offer);
    double helped = (double) reservoir.offeredBytes() / Math.max(1, Sample.length(training));
    verdict =
        new Trainer(envelopes, Compression.DEFAULT)
            .train(reservoir.samples(), null, Math.round(measurableBytes * helped));
    TrainedModel closed = verdict.dictionary();
    // A closed dictionary works, but would make its native tables anew for each value.
    return closed == null ? null : closed.copy();
  }

  private void measure(
      Method method,
      Envelopes envelopes,
      Codec codec,
      @Nullable TrainedModel dictionary,
      @Nullable TrainedModel model) {
    Compression compression = Compression.DEFAULT.with(codec, codec.defaultLevel());
    measure(
        method,
        value -> envelopes.seal(value, TextMark.EXACT, compression, dictionary, model),
        stored ->
            envelopes.open(
                stored,
                Header.parse(stored),
                id -> model != null && model.id() == id ? model : requireNonNull(dictionary)),
        size(dictionary) + size(model));
  }

  private static int size(@Nullable TrainedModel trained) {
    return trained == null ? 0 : trained.content().length;
  }

  private void measure(
      Method method, UnaryOperator<byte[]> encode, UnaryOperator<byte[]> decode, int dictionary) {
    List<byte[]> stored = heldOut.stream().map(encode).toList();
    double ratio = (double) Sample.length(heldOut) / Sample.length(stored);
    candidates.add(
        new Candidate(
            method,
            ratio,
            Math.round(measurableBytes / ratio) + otherBytes + dictionary,
            dictionary,
            speed(encode, heldOut),
            speed(decode, stored)));
  }

  /** The best of several passes: the first ones are slowed by the JIT, and any by other work. */
  private long speed(UnaryOperator<byte[]> work, List<byte[]> inputs) {
    long fastest = Long.MAX_VALUE;
    long began = System.nanoTime();
    for (int pass = 0; pass < 2 || System.nanoTime() - began < TIMING.toNanos(); pass++) {
      long start = System.nanoTime();
      for (byte[] input : inputs) {
        byte[] unused = work.apply(input);
      }
      fastest = Math.min(fastest, Math.max(1, System.nanoTime() - start));
    }
    return Math.round(Sample.length(heldOut) * 1e9 / fastest);
  }

  int heldOutRows() {
    return heldOut.size();
  }

  List<Candidate> candidates() {
    return candidates;
  }

  /** Whether the library's own training would publish a dictionary for these values. */
  boolean dictionaryPays() {
    return verdict != null && verdict.kind() == Verdict.Kind.BETTER;
  }

  /** When to prefer the phrase codec to a recommended choice, as a further sentence or none. */
  String whenPhrase(Candidate choice) {
    Candidate phrase = candidates.get(candidates.size() - 1);
    if (phrase.method() != Method.PHRASE) {
      return "";
    }
    int further = phrase.dictionaryBytes() - choice.dictionaryBytes();
    if (ModelTrainer.pays(
        measurableBytes / phrase.ratio(), measurableBytes / choice.ratio(), further)) {
      return String.format(
          Locale.ROOT,
          " Codec.PHRASE would take %d%% less than that: prefer it where space counts for more than"
              + " speed and every reader is up to date, and zstd where stock tools must read the rows.",
          (int) (100 - 100.0 * phrase.projectedBytes() / choice.projectedBytes()));
    }
    return ModelTrainer.pays(measurableBytes / phrase.ratio(), measurableBytes / choice.ratio(), 0)
        ? " Codec.PHRASE makes smaller values, but there is too little data yet to repay its model."
        : " Codec.PHRASE would not save enough over that to be worth its lower speed.";
  }

  /** Why there is no dictionary among the candidates, or why it is not recommended. */
  String whyNoDictionary() {
    if (verdict == null) {
      return "There are too few values to try a dictionary, which takes "
          + MIN_FOR_DICTIONARY
          + ".";
    }
    return verdict.kind() == Verdict.Kind.TOO_FEW
        ? "The values are too short, or too few of them differ, to train a dictionary."
        : "A dictionary would not save enough to be worth keeping.";
  }
}
