package io.blobpress.analysis;

import io.blobpress.Blobpress;
import io.blobpress.BlobpressException;
import io.blobpress.Profile;
import io.blobpress.analysis.Analysis.Candidate;
import io.blobpress.analysis.Analysis.Method;
import io.blobpress.column.Column;
import io.blobpress.format.Format;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/**
 * Measures what gzip, lz4, zstd and zstd with a dictionary would save and cost, before anything is
 * switched. It samples in bounded time and memory, writes nothing, and takes some seconds.
 */
public final class Analyzer {
  private static final long FILE_READ_LIMIT = 128 << 20;

  /** Less than this share of the present size does not repay a column that SQL cannot read. */
  private static final double MIN_SAVING = 0.10;

  private Analyzer() {}

  /**
   * Analyzes a column, which may be on a read-only connection. Values that are compressed already
   * are measured by their originals, whatever formats the column's profile reads.
   *
   * @throws BlobpressException if the database fails
   */
  public static Analysis analyze(Column column) {
    return analyze(column, Set.of());
  }

  /**
   * Like {@link #analyze(Column)}, and also measures {@link Method#PHRASE} if that is among the
   * {@code further} methods, which takes some seconds more.
   */
  public static Analysis analyze(Column column, Set<Method> further) {
    return analyze(Sample.of(column.sample()), column.profile(), further);
  }

  /**
   * Analyzes a JSON Lines file, or a file that is one JSON array of values, in UTF-8, UTF-16 or
   * UTF-32. A line that is a JSON string stands for its text; any other line is the value itself. A
   * file of more than 128 MiB is sampled from end to end; of a pipe, only that much is read and
   * counted. An array must be in a regular file.
   *
   * @throws BlobpressException if the file cannot be read
   */
  public static Analysis analyze(Path jsonLines) {
    return analyze(jsonLines, Set.of());
  }

  /** Like {@link #analyze(Column, Set)}, for a file. */
  public static Analysis analyze(Path jsonLines, Set<Method> further) {
    Sample sample = new FileSampler(jsonLines, FILE_READ_LIMIT).sample();
    try (Blobpress press = Blobpress.builder().build()) {
      return analyze(sample, press.profile(Blobpress.DEFAULT_PROFILE), further);
    }
  }

  private static Analysis analyze(Sample sample, Profile profile, Set<Method> further) {
    DecodedSample survey;
    try (Blobpress inspector = Blobpress.builder().build()) {
      survey = new DecodedSample(sample, inspector, profile);
    }
    double keptShare = (double) sample.currentBytes() / Math.max(1, sample.storedBytes());
    MethodComparison trial =
        new MethodComparison(
            survey.originals(),
            survey.measurableBytes(),
            Math.round(survey.otherBytes() * keptShare),
            further.contains(Method.PHRASE));
    Optional<Candidate> best = best(trial);
    Optional<Candidate> recommended =
        best.filter(choice -> saving(choice, sample) >= MIN_SAVING && !survey.isMostlyOpaque());
    return new Analysis(
        sample.rows(),
        sample.estimatedRows(),
        survey.formats(),
        survey.unreadableRows(),
        survey.unreadableReason(),
        survey.oversizedRows(),
        survey.isText(),
        survey.sizes(),
        survey.measurableBytes() + survey.otherBytes(),
        sample.currentBytes(),
        sample.tableBytes(),
        trial.heldOutRows(),
        trial.candidates(),
        recommended,
        recommended
            .map(choice -> whyChosen(choice, sample, trial) + trial.whenPhrase(choice))
            .or(() -> best.map(choice -> whyNot(choice, sample, survey)))
            .orElseGet(() -> whyNothingMeasured(survey)));
  }

  /** gzip and lz4 are measured for comparison. Neither beats zstd by enough in size or in speed. */
  private static Optional<Candidate> best(MethodComparison trial) {
    return trial.candidates().stream()
        .filter(
            candidate ->
                candidate.method() == Method.ZSTD
                    || (candidate.method() == Method.ZSTD_DICTIONARY && trial.dictionaryPays()))
        .min(Comparator.comparingLong(Candidate::projectedBytes));
  }

  private static double saving(Candidate candidate, Sample sample) {
    return 1 - (double) candidate.projectedBytes() / Math.max(1, sample.currentBytes());
  }

  private static String whyChosen(Candidate choice, Sample sample, MethodComparison trial) {
    boolean dictionary = choice.method() == Method.ZSTD_DICTIONARY;
    return String.format(
        Locale.ROOT,
        "Use zstd%s: it would save %d%% of the space that the values take now%s",
        dictionary ? " with a dictionary" : "",
        (int) (saving(choice, sample) * 100),
        dictionary ? ", its own size counted." : ". " + trial.whyNoDictionary());
  }

  private static String whyNot(Candidate best, Sample sample, DecodedSample survey) {
    if (survey.isMostlyOpaque()) {
      return "Compression would not pay: the values look compressed or encrypted already, in no"
          + " format that is known here. If they are compressed, give the profile a decoder for"
          + " them, and analyze again.";
    }
    int percent = (int) (saving(best, sample) * 100);
    String cause;
    if (survey.otherBytes() > survey.measurableBytes()) {
      cause = "Most of the bytes are in values that were not measured.";
    } else if (survey.formats().get(0).format() != Format.PLAIN) {
      cause = "The values are compressed already.";
    } else if (best.ratio() * (1 - MIN_SAVING) > 1
        && sample.currentBytes() < sample.storedBytes()) {
      cause = "The database compresses them about as well.";
    } else {
      cause = "The values are too few or too short, or are random, encrypted or compressed.";
    }
    return "Compression would not pay: it would save %s. %s"
        .formatted(
            percent > 0 ? "only " + percent + "% of the space in use now" : "nothing", cause);
  }

  private static String whyNothingMeasured(DecodedSample survey) {
    if (survey.unreadableRows() > 0) {
      return "Nothing could be measured, because the values do not decode.";
    }
    return survey.oversizedRows() > 0
        ? "Nothing was measured, because the values are over 8 MiB. Try encode on a few of them."
        : "There is nothing to measure: there are no values, or only empty ones.";
  }
}
