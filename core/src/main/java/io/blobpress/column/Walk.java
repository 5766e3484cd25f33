package io.blobpress.column;

import io.blobpress.BlobpressException;
import io.blobpress.column.Stretches.Stretch;
import io.blobpress.column.internal.keys.BatchSizer;
import io.blobpress.column.internal.keys.KeyedColumn;
import io.blobpress.internal.Fault;
import io.blobpress.internal.failure.Faults;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * What each worker does: it takes one stretch after another, and walks it in batches.
 *
 * @param stretchRows the rows to take at a time; none for the whole range
 */
record Walk(
    KeyedColumn column,
    ColumnJob.Steps steps,
    JobCounters counters,
    Throttle throttle,
    Stretches stretches,
    OptionalLong stretchRows,
    Runnable afterBatch) {

  void run(BatchSizer sizer) {
    while (!throttle.isStopped()) {
      Optional<Stretch> stretch = stretches.next(stretchRows);
      if (stretch.isEmpty()) {
        return;
      }
      walk(stretch.get(), sizer);
    }
  }

  private void walk(Stretch stretch, BatchSizer sizer) {
    while (!throttle.isStopped()) {
      long began = System.nanoTime();
      BatchSizer.Batch batch = sizer.next(stretch.rest());
      if (batch.rows() == 0) {
        stretch.end();
        return;
      }
      BatchSizer.Size alone = batch.unfetchable();
      if (alone == null) {
        steps.process().apply(stretch.rest(), batch.rows()).ifPresent(stretch::movePast);
      } else {
        counters.failed(alone.key(), whyUnfetchable(alone));
        stretch.movePast(alone.key());
      }
      afterBatch.run();
      throttle.pause(began, counters.rows());
    }
  }

  private BlobpressException whyUnfetchable(BatchSizer.Size row) {
    return row.lacksObject()
        ? new BlobpressException(
            "the row points to a large object that does not exist; restore the object, or if it is"
                + " lost for good, set its number to NULL. If the number is the value itself, put it"
                + " into an object first",
            null)
        : Faults.toException(Fault.tooLarge(row.largest(), column.press().maxValueSize()));
  }
}
