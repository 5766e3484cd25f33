package io.blobpress;

import io.blobpress.internal.codec.ContentId;
import io.blobpress.internal.codec.TrainedModel;
import io.blobpress.internal.dictionary.Verdict;
import java.util.Optional;

/**
 * What came of training a dictionary. Unless one was published, the profile writes as before.
 *
 * @param profile the profile trained for
 * @param outcome whether a dictionary was published, or why not
 * @param explanation the same in a sentence or two, with the figures
 * @param dictionaryId the id of the dictionary, if it was published
 * @param dictionarySize the bytes of the best candidate; 0 if there was none
 * @param samples the number of values sampled
 * @param ratioBefore original to stored bytes on the held-out values as the profile wrote before; 0
 *     with too few samples
 * @param ratioAfter the same with the best candidate
 */
public record TrainingResult(
    String profile,
    Outcome outcome,
    String explanation,
    Optional<String> dictionaryId,
    int dictionarySize,
    int samples,
    double ratioBefore,
    double ratioAfter) {

  /** Whether a dictionary was published, or why not. */
  public enum Outcome {
    /**
     * The dictionary is committed, and the profile writes with it: at once, or in automatic mode
     * after two refresh intervals.
     */
    PUBLISHED,
    /** There are too few distinct values to train on and judge by. */
    TOO_FEW_SAMPLES,
    /** No candidate beat the present choice by enough to repay its own size. */
    NO_GAIN,
    /** Another node changed the profile's dictionary meanwhile, and its choice stands. */
    OVERTAKEN
  }

  /** Returns whether the profile now writes with a new dictionary. */
  public boolean published() {
    return outcome == Outcome.PUBLISHED;
  }

  static TrainingResult of(String profile, Verdict verdict) {
    Outcome outcome =
        switch (verdict.kind()) {
          case BETTER -> Outcome.PUBLISHED;
          case TOO_FEW -> Outcome.TOO_FEW_SAMPLES;
          case NO_GAIN -> Outcome.NO_GAIN;
          case OVERTAKEN -> Outcome.OVERTAKEN;
        };
    Optional<TrainedModel> best = Optional.ofNullable(verdict.dictionary());
    return new TrainingResult(
        profile,
        outcome,
        verdict.explanation(),
        best.filter(dictionary -> outcome == Outcome.PUBLISHED)
            .map(dictionary -> ContentId.hex(dictionary.id())),
        best.map(dictionary -> dictionary.content().length).orElse(0),
        verdict.samples(),
        verdict.currentRatio(),
        verdict.ratio());
  }
}
