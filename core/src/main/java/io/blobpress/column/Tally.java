package io.blobpress.column;

import io.blobpress.BlobpressException;
import io.blobpress.error.Diagnosis;
import io.blobpress.error.Diagnosis.Problem;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The counters of one run. */
final class Tally {
  private static final System.Logger LOG = System.getLogger("io.blobpress");
  private static final int KEPT_FAILURES = 100;

  private final Column column;
  private final Consumer<RowFailure> onFailure;
  private final long start = System.nanoTime();
  private final List<RowFailure> failures = new ArrayList<>();
  private long rewritten;
  private long skipped;
  private long failed;
  private long bytesBefore;
  private long bytesAfter;
  private long filled;
  private long replaced;
  private long erased;
  private long refused;
  private @Nullable RowFailure firstRefused;
  private OptionalLong unfilled = OptionalLong.empty();
  private @Nullable String shortfall;

  Tally(Column column, Consumer<RowFailure> onFailure) {
    this.column = column;
    this.onFailure = onFailure;
  }

  void rewritten(Plan.Write write) {
    rewritten++;
    bytesBefore += write.sizeBefore();
    bytesAfter += write.sizeAfter();
    filled += write.effect() == Plan.Effect.FILLS ? 1 : 0;
    replaced += write.effect() == Plan.Effect.REPLACES ? 1 : 0;
    if (write.effect() == Plan.Effect.ERASES && erased++ == 0) {
      String finding =
          column
              + ": overwriting erases values whose source is NULL, the first at key "
              + write.key();
      LOG.log(
          Level.WARNING,
          "{0}; neverErase keeps them",
          new Diagnosis(Problem.ERASES_VALUES, finding, List.of()));
    }
  }

  void skipped(long size) {
    skipped++;
    bytesBefore += size;
    bytesAfter += size;
  }

  void failed(Key key, BlobpressException error) {
    add(RowFailure.of(column, key, error));
  }

  void refused(Key key, BlobpressException error) {
    RowFailure failure = RowFailure.of(column, key, error);
    if (refused++ == 0) {
      firstRefused = failure;
    }
    add(failure);
  }

  private void add(RowFailure failure) {
    if (failed++ < KEPT_FAILURES) {
      failures.add(failure);
    }
    onFailure.accept(failure);
  }

  /** Takes the final count of a fill, in which a dry run still finds the rows it would fill. */
  void unfilled(long rows, boolean dryRun) {
    unfilled = OptionalLong.of(rows);
    long left = dryRun ? rows - filled : rows;
    if (left > 0) {
      incomplete(
          "%s %s left with a source and no value in %s; keep the source column, mend any failed rows, make every writer write both columns, and run again"
              .formatted(rows(left), dryRun ? "would be" : left == 1 ? "is" : "are", column));
    }
  }

  void incomplete(String reason) {
    shortfall = reason;
  }

  private Optional<String> incompleteReason() {
    if (firstRefused == null) {
      return Optional.ofNullable(shortfall);
    }
    return Optional.of(
        (shortfall == null ? "" : shortfall + ". ")
            + rows(refused)
            + " cannot be written, such as "
            + firstRefused.error().getMessage());
  }

  private static String rows(long count) {
    return String.format(Locale.ROOT, count == 1 ? "%,d row" : "%,d rows", count);
  }

  long rows() {
    return rewritten + skipped + failed;
  }

  JobReport report(long estimatedRows, @Nullable Key lastKey, boolean atEnd) {
    Optional<String> reason = atEnd ? incompleteReason() : Optional.empty();
    return new JobReport(
        rewritten,
        skipped,
        failed,
        atEnd ? rows() : Math.max(rows(), estimatedRows),
        bytesBefore,
        bytesAfter,
        Duration.ofNanos(System.nanoTime() - start),
        Optional.ofNullable(lastKey),
        atEnd && reason.isEmpty(),
        List.copyOf(failures),
        replaced,
        erased,
        unfilled,
        reason);
  }
}
