package io.blobpress.column;

import io.blobpress.BlobpressException;
import io.blobpress.column.internal.keys.KeyedColumn;
import io.blobpress.column.internal.keys.RowKey;
import io.blobpress.column.internal.rewriting.RowPlan;
import io.blobpress.error.Diagnosis;
import io.blobpress.error.Diagnosis.Problem;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The counters of one run, which its workers share. */
final class JobCounters {
  private static final System.Logger LOG = System.getLogger("io.blobpress");
  static final int KEPT_FAILURES = 100;

  private final KeyedColumn column;
  private final Consumer<RowFailure> onFailure;
  private final long start = System.nanoTime();
  private final List<RowFailure> failures = new ArrayList<>();
  private final Map<String, Long> dictionaries = new TreeMap<>();
  private long estimatedRows;
  private long rewritten;
  private long skipped;
  private long failed;
  private long bytesBefore;
  private long bytesAfter;
  private long filled;
  private long replaced;
  private long erased;
  private long refused;
  private long signedAsPlain;
  private @Nullable RowFailure firstRefused;
  private OptionalLong unfilled = OptionalLong.empty();
  private @Nullable String shortfall;

  JobCounters(KeyedColumn column, Consumer<RowFailure> onFailure) {
    this.column = column;
    this.onFailure = onFailure;
  }

  synchronized void expect(long rows) {
    estimatedRows = rows;
  }

  void add(RowPlan outcome) {
    if (outcome instanceof RowPlan.Write write) {
      rewritten(write);
    } else if (outcome instanceof RowPlan.Keep keep) {
      skipped(keep.size());
    } else if (outcome instanceof RowPlan.Fail fail) {
      failed(fail.key(), fail.error());
    } else if (outcome instanceof RowPlan.Refused refusal) {
      refused(failed(refusal.key(), refusal.error()));
    }
  }

  private synchronized void refused(RowFailure failure) {
    firstRefused = refused++ == 0 ? failure : firstRefused;
  }

  private synchronized void rewritten(RowPlan.Write write) {
    rewritten++;
    bytesBefore += write.sizeBefore();
    bytesAfter += write.sizeAfter();
    signedAsPlain += write.signedAsPlain() ? 1 : 0;
    filled += write.effect() == RowPlan.Effect.FILLS ? 1 : 0;
    replaced += write.effect() == RowPlan.Effect.REPLACES ? 1 : 0;
    if (write.effect() == RowPlan.Effect.ERASES && erased++ == 0) {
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

  synchronized void needs(String dictionaryId) {
    dictionaries.merge(dictionaryId, 1L, Long::sum);
  }

  synchronized void skipped(long size) {
    skipped++;
    bytesBefore += size;
    bytesAfter += size;
  }

  RowFailure failed(RowKey key, BlobpressException error) {
    RowFailure failure = new RowFailure(new Key(key), column.locate(key, error));
    synchronized (this) {
      if (failed++ < KEPT_FAILURES) {
        failures.add(failure);
      }
    }
    onFailure.accept(failure); // It may wait for the job's thread, so it must not hold the lock.
    return failure;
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

  synchronized long rows() {
    return rewritten + skipped + failed;
  }

  synchronized JobReport report(@Nullable RowKey lastKey, boolean atEnd) {
    Optional<String> reason = atEnd ? incompleteReason() : Optional.empty();
    return new JobReport(
        rewritten,
        skipped,
        failed,
        atEnd ? rows() : Math.max(rows(), estimatedRows),
        bytesBefore,
        bytesAfter,
        Duration.ofNanos(System.nanoTime() - start),
        Optional.ofNullable(lastKey).map(Key::new),
        atEnd && reason.isEmpty(),
        List.copyOf(failures),
        replaced,
        erased,
        unfilled,
        reason,
        signedAsPlain,
        Collections.unmodifiableMap(new TreeMap<>(dictionaries)));
  }
}
