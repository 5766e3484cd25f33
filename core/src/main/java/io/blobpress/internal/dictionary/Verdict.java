package io.blobpress.internal.dictionary;

import io.blobpress.internal.codec.TrainedModel;
import org.jspecify.annotations.Nullable;

/**
 * What came of one training.
 *
 * @param dictionary the best candidate, if any could be made
 * @param currentRatio original to stored bytes on the held-out rows, with the present choice
 * @param ratio the same with the candidate
 * @param fallback a zstd dictionary to publish with a phrase model, for values that do not suit it
 */
public record Verdict(
    Kind kind,
    String explanation,
    @Nullable TrainedModel dictionary,
    int samples,
    long sampleBytes,
    double currentRatio,
    double ratio,
    @Nullable Verdict fallback) {
  Verdict(
      Kind kind,
      String explanation,
      @Nullable TrainedModel dictionary,
      int samples,
      long sampleBytes,
      double currentRatio,
      double ratio) {
    this(kind, explanation, dictionary, samples, sampleBytes, currentRatio, ratio, null);
  }

  /** The same, with a sentence before its explanation. */
  Verdict after(String sentence) {
    return new Verdict(
        kind,
        sentence + " " + explanation,
        dictionary,
        samples,
        sampleBytes,
        currentRatio,
        ratio,
        fallback);
  }

  /** Why a dictionary is published, or is not. */
  public enum Kind {
    BETTER,
    TOO_FEW,
    NO_GAIN,
    OVERTAKEN
  }

  public static Verdict fromAnotherDatabase() {
    return new Verdict(
        Kind.TOO_FEW,
        "The rows are in another database than the dictionaries, so none of them was used. Build a"
            + " Blobpress with its dictionaries in their database, or, if the two are apart on"
            + " purpose, call dictionariesInSeparateDatabase() on the builder.",
        null,
        0,
        0,
        0,
        0);
  }

  Verdict overtaken() {
    return new Verdict(
        Kind.OVERTAKEN,
        "Another node changed this profile's dictionary during the training, and its choice stands.",
        dictionary,
        samples,
        sampleBytes,
        currentRatio,
        ratio);
  }
}
