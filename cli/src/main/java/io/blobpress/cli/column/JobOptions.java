package io.blobpress.cli.column;

import io.blobpress.cli.terminal.Failure;
import io.blobpress.cli.terminal.Interruption;
import io.blobpress.cli.terminal.ProgressMeter;
import io.blobpress.cli.terminal.ShellWords;
import io.blobpress.column.Column;
import io.blobpress.column.ColumnJob;
import io.blobpress.column.JobReport;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The range and rate of a job on a column. It runs the job, with progress and Ctrl-C. */
final class JobOptions {
  /** How long Ctrl-C waits for the current batch to end. */
  private static final Duration TIME_TO_STOP = Duration.ofSeconds(20);

  @Option(names = "--after", paramLabel = "KEY", description = "Start after this key.")
  @Nullable String after;

  @Option(names = "--up-to", paramLabel = "KEY", description = "End with this key.")
  @Nullable String upTo;

  @Option(
      names = "--rate",
      paramLabel = "ROWS",
      description = "Read at most so many rows a second.")
  @Nullable Double rate;

  /**
   * Runs a job until it is complete or is stopped.
   *
   * @param resume what to advise after Ctrl-C; the option that resumes the job is added to it
   */
  JobReport run(
      ColumnJob<?> job,
      Column column,
      ProgressMeter progress,
      Interruption interruption,
      String resume) {
    try (progress) {
      limit(job, column);
      interruption.advise("Run the same command again to go on.", TIME_TO_STOP, job::cancel);
      JobReport report =
          job.onProgress(sofar -> progress.update(sofar.rows(), sofar.estimatedRows())).run();
      Optional<String> last = report.lastKey().map(key -> ShellWords.quote(key.toString()));
      last.ifPresent(key -> interruption.advise(resume + " --after=" + key));
      return report;
    }
  }

  /** Ends the command unless the job saw and wrote every row. */
  static void requireComplete(JobReport report) {
    if (report.incompleteReason().isPresent()) {
      throw new Failure("the run is not complete: " + report.incompleteReason().get());
    }
    if (!report.complete()) {
      throw new Interruption.Stopped();
    }
  }

  private void limit(ColumnJob<?> job, Column column) {
    if (after != null) {
      job.after(column.parseKey(after));
    }
    if (upTo != null) {
      job.upTo(column.parseKey(upTo));
    }
    if (rate != null) {
      if (!(rate > 0)) {
        throw new IllegalArgumentException("--rate must be above 0");
      }
      job.rowsPerSecond(rate);
    }
  }
}
