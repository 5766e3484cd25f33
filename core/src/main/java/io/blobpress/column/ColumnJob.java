package io.blobpress.column;

import static java.util.Objects.requireNonNull;

import io.blobpress.BlobpressException;
import io.blobpress.DatabaseException;
import io.blobpress.column.internal.keys.BatchSizer;
import io.blobpress.column.internal.keys.KeyedColumn;
import io.blobpress.column.internal.keys.RowKey;
import io.blobpress.column.internal.sampling.KeySampler;
import io.blobpress.internal.Fault;
import io.blobpress.internal.failure.Faults;
import io.blobpress.internal.sql.Condition;
import io.blobpress.internal.sql.Pager;
import io.blobpress.internal.sql.TableColumn;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A walk through a column in key order, in batches bounded in rows and bytes. Set it up and {@link
 * #run()} it on one thread; only {@link #cancel()} may be called from another.
 *
 * <p>A row that fails is reported and does not end the run. Rows written behind the walk are not
 * seen. If row-level security hides rows of the table, the job deals with the others, and its
 * report is not {@link JobReport#complete() complete}.
 *
 * @param <J> the kind of job, which its setters return
 */
public abstract sealed class ColumnJob<J extends ColumnJob<J>> permits Recompression, Scan {
  /**
   * What one run does with each batch of rows.
   *
   * @param columns those whose values are fetched, and so count towards the size of a batch
   * @param process deals with the first rows that meet a condition, or some of them, and returns
   *     the key that it got to; nothing if the job was cancelled first or the rows are gone
   * @param finish checks the outcome in a range that was walked to its end with no row hidden
   */
  record Steps(
      List<TableColumn> columns,
      BiFunction<Condition, Integer, Optional<RowKey>> process,
      Consumer<Condition> finish) {}

  final KeyedColumn column;
  final TextColumns text;
  private final CountDownLatch cancelled = new CountDownLatch(1);
  private @Nullable RowKey after;
  private Condition upTo = Condition.ALWAYS;
  private Condition only = Condition.ALWAYS;
  private int batchRows = 500;
  private long batchBytes = 4 << 20;
  private double rowsPerSecond = Double.POSITIVE_INFINITY;
  private Consumer<JobReport> onProgress = report -> {};
  private Consumer<RowFailure> onFailure = failure -> {};

  ColumnJob(KeyedColumn column, TextColumns text) {
    this.text = text;
    this.column = column;
  }

  /**
   * Starts after this key, which need not exist. One job's {@link #upTo} and the next one's {@code
   * after} split a table with no gap or overlap. The first values of a composite key are enough.
   */
  public final J after(Key key) {
    after = column.table().check(key.row, false);
    return self();
  }

  /** Ends with this key, which need not exist. The first values of a composite key are enough. */
  public final J upTo(Key key) {
    upTo = column.table().compare("<=", column.table().check(key.row, false));
    return self();
  }

  /** Deals with the row of this key alone. If there is none, the report has no rows. */
  public final J only(Key key) {
    only = column.table().is(column.table().check(key.row, true));
    return self();
  }

  /** Sets the most rows in one batch; 500 by default. */
  public final J batchRows(int rows) {
    requirePositive("batchRows", rows);
    batchRows = rows;
    return self();
  }

  /**
   * Sets the most stored bytes in one batch; 4 MiB by default. A larger row is a batch by itself.
   */
  public final J batchBytes(long bytes) {
    requirePositive("batchBytes", bytes);
    batchBytes = bytes;
    return self();
  }

  /** Limits the rows read in a second. The job pauses between batches, with nothing locked. */
  public final J rowsPerSecond(double rows) {
    requirePositive("rowsPerSecond", rows);
    rowsPerSecond = rows;
    return self();
  }

  /** Sets what is called after each batch, on the job's thread and outside any transaction. */
  public final J onProgress(Consumer<JobReport> listener) {
    onProgress = requireNonNull(listener, "listener");
    return self();
  }

  /** Sets what is called for each failed row, on the job's thread and outside any transaction. */
  public final J onFailure(Consumer<RowFailure> listener) {
    onFailure = requireNonNull(listener, "listener");
    return self();
  }

  /**
   * Makes {@link #run()} return after the transaction under way, with a report that is not
   * complete. Interrupting its thread does the same. A cancelled job stays cancelled.
   */
  public final void cancel() {
    cancelled.countDown();
  }

  /**
   * Does the job on this thread.
   *
   * @throws DatabaseException if the database fails. What was done stays done, and the message has
   *     the key to go on after.
   * @throws BlobpressException before any work, if a text column needs {@link
   *     Column#withLargeObjects}
   * @throws IllegalArgumentException if the job's settings do not fit the column
   */
  public final JobReport run() {
    JobCounters counters = new JobCounters(column, onFailure);
    Steps steps = start(counters, batchBytes);
    // Under a limit, several small batches a second make a steadier load than one burst.
    int maxRows = (int) Math.max(1, Math.min(batchRows, rowsPerSecond / 4));
    BatchSizer sizer = new BatchSizer(column, steps.columns(), maxRows, batchBytes);
    Pager<RowKey> pager =
        new Pager<>(upTo.and(only), after, key -> column.table().compare(">", key));
    Condition range = pager.rest();
    long estimate = 0;
    try {
      steps.columns().forEach(fetched -> text.checkRange(column, fetched, range));
      estimate = column.transaction(on -> new KeySampler(column.table()).rows(on, range));
      while (!isCancelled()) {
        long began = System.nanoTime();
        long before = counters.rows();
        BatchSizer.Batch batch = sizer.next(pager.rest());
        if (batch.rows() == 0) {
          hiddenRows(counters)
              .ifPresentOrElse(counters::incomplete, () -> steps.finish().accept(range));
          return counters.report(estimate, pager.last(), true);
        }
        advance(steps, batch, pager, counters);
        onProgress.accept(counters.report(estimate, pager.last(), false));
        pause(
            (long) ((counters.rows() - before) * 1e9 / rowsPerSecond)
                - (System.nanoTime() - began));
      }
    } catch (DatabaseException e) {
      // A pool refuses an interrupted thread its connection.
      if (!Thread.currentThread().isInterrupted()) {
        throw e.at(column + (pager.last() == null ? "" : ", after key " + pager.last()));
      }
    }
    return counters.report(estimate, pager.last(), false);
  }

  private void advance(
      Steps steps, BatchSizer.Batch batch, Pager<RowKey> pager, JobCounters counters) {
    BatchSizer.Size alone = batch.unfetchable();
    if (alone != null) {
      counters.failed(
          alone.key(),
          alone.lacksObject()
              ? new BlobpressException(
                  "the row points to a large object that does not exist; restore the object, or set"
                      + " its number to NULL",
                  null)
              : Faults.toException(Fault.tooLarge(alone.largest(), column.press().maxValueSize())));
      pager.movePast(alone.key());
      return;
    }
    Optional<RowKey> reached = steps.process().apply(pager.rest(), batch.rows());
    if (reached.isPresent() && reached.get().equals(pager.last())) {
      throw new DatabaseException(
          new SQLException(
              "the database finds this key greater than itself; name another unique key"));
    }
    reached.ifPresent(pager::movePast);
  }

  private Optional<String> hiddenRows(JobCounters counters) {
    boolean metItsOnlyRow = !only.equals(Condition.ALWAYS) && counters.rows() > 0;
    return metItsOnlyRow ? Optional.empty() : column.transaction(column.table()::hiddenRows);
  }

  private void pause(long nanos) {
    try {
      boolean unused = cancelled.await(nanos, TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  final boolean isCancelled() {
    return cancelled.getCount() == 0 || Thread.currentThread().isInterrupted();
  }

  abstract Steps start(JobCounters counters, long maxBytes);

  @SuppressWarnings("unchecked") // Each permitted class passes itself as J.
  private J self() {
    return (J) this;
  }

  private static void requirePositive(String setting, Number value) {
    if (!(value.doubleValue() > 0)) {
      throw new IllegalArgumentException(setting + " must be above 0, but is " + value);
    }
  }
}
