package io.blobpress.column;

import io.blobpress.BlobpressException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The counters of one run. */
final class Tally {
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

  Tally(Column column, Consumer<RowFailure> onFailure) {
    this.column = column;
    this.onFailure = onFailure;
  }

  void rewritten(long before, long after) {
    rewritten++;
    bytesBefore += before;
    bytesAfter += after;
  }

  void skipped(long size) {
    skipped++;
    bytesBefore += size;
    bytesAfter += size;
  }

  void failed(Key key, BlobpressException error) {
    RowFailure failure = RowFailure.of(column, key, error);
    if (failed++ < KEPT_FAILURES) {
      failures.add(failure);
    }
    onFailure.accept(failure);
  }

  long rows() {
    return rewritten + skipped + failed;
  }

  JobReport report(long estimatedRows, @Nullable Key lastKey, boolean complete) {
    return new JobReport(
        rewritten,
        skipped,
        failed,
        complete ? rows() : Math.max(rows(), estimatedRows),
        bytesBefore,
        bytesAfter,
        Duration.ofNanos(System.nanoTime() - start),
        Optional.ofNullable(lastKey),
        complete,
        List.copyOf(failures));
  }
}
