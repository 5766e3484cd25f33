package io.blobpress.column;

import static java.util.Objects.requireNonNull;

import io.blobpress.BlobpressException;
import io.blobpress.DatabaseException;
import io.blobpress.column.internal.keys.BatchSizer;
import io.blobpress.column.internal.keys.KeyedColumn;
import io.blobpress.column.internal.keys.RowKey;
import io.blobpress.column.internal.sampling.KeySampler;
import io.blobpress.column.internal.workers.SharedLender;
import io.blobpress.column.internal.workers.Workers;
import io.blobpress.internal.sql.Condition;
import io.blobpress.internal.sql.TableColumn;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A walk through a column in key order, in batches bounded in rows and bytes. Set it up and {@link
 * #run()} it on one thread; only {@link #cancel()} may be called from another. It can share the
 * rows among {@link #workers} of its own.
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

  private static final int MOST_WORKERS = 256;

  /** Enough for a worker's batches to outweigh the two queries that each stretch adds. */
  private static final int BATCHES_IN_A_STRETCH = 10;

  /** In a small range, stretches are shorter, so that the workers end at about the same time. */
  private static final int STRETCHES_FOR_A_WORKER = 16;

  final KeyedColumn column;
  final TextColumns text;
  private final CompletableFuture<Boolean> cancelled = new CompletableFuture<>();
  private @Nullable RowKey after;
  private Condition upTo = Condition.ALWAYS;
  private Condition only = Condition.ALWAYS;
  private @Nullable RowKey rangeAfter;
  private Condition rangeEnd = Condition.ALWAYS;
  private int workers = 1;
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
    after = bound(key);
    return self();
  }

  /** Ends with this key, which need not exist. The first values of a composite key are enough. */
  public final J upTo(Key key) {
    upTo = column.table().compare("<=", bound(key));
    return self();
  }

  /**
   * Keeps to one of the ranges of {@link Column#split}. {@link #after}, {@link #upTo} and {@link
   * #only} narrow it further.
   */
  public final J range(KeyRange range) {
    rangeAfter = range.after().map(this::bound).orElse(null);
    rangeEnd =
        range.upTo().map(key -> column.table().compare("<=", bound(key))).orElse(Condition.ALWAYS);
    return self();
  }

  private RowKey bound(Key key) {
    return column.table().check(key.row, false);
  }

  /**
   * Sets how many threads share the rows, from 1 to 256. By default {@link #run()} does all the
   * work itself. There is still one report and one rate, and the job's thread still borrows every
   * connection and calls the listeners. Each worker needs the memory of a batch. Where the pool has
   * fewer connections than there are workers, they take turns.
   *
   * @throws IllegalArgumentException for more than one, if the job hands over rows in key order
   */
  public final J workers(int count) {
    if (count < 1 || count > MOST_WORKERS) {
      throw new IllegalArgumentException(
          "workers must be from 1 to " + MOST_WORKERS + ", but is " + count);
    }
    if (count > 1 && keepsKeyOrder()) {
      throw new IllegalArgumentException(
          "a scan hands over its rows in key order, and so has one worker; split the column, and"
              + " scan each range on a thread of your own");
    }
    workers = count;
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
    cancelled.complete(true);
  }

  /**
   * Does the job, and returns when it and any workers have ended.
   *
   * @throws DatabaseException if the database fails. What was done stays done, and the message has
   *     the key to go on after.
   * @throws BlobpressException before any work, if a text column needs {@link
   *     Column#withLargeObjects}
   * @throws IllegalArgumentException if the job's settings do not fit the column
   */
  public final JobReport run() {
    Workers threads = new Workers();
    KeyedColumn shared =
        workers == 1
            ? column
            : column.withLender(
                new SharedLender(
                    column.dataSource(), threads, column.table().dialect().hasOneWriter()));
    Throttle throttle = new Throttle(rowsPerSecond);
    var unused = cancelled.thenRun(throttle::stop);
    JobCounters counters =
        new JobCounters(column, failure -> threads.tell(() -> onFailure.accept(failure)));
    Steps steps = start(shared, counters, batchBytes, throttle::isStopped);
    // Under a limit, several small batches a second make a steadier load than one burst.
    int maxRows = (int) Math.max(1, Math.min(batchRows, rowsPerSecond / 4 / workers));
    Stretches stretches = stretches(shared);
    Condition range = stretches.undealt();
    try {
      steps.columns().forEach(fetched -> text.checkRange(column, fetched, range));
      long estimate = column.transaction(on -> new KeySampler(column.table()).rows(on, range));
      counters.expect(estimate);
      Runnable progress = () -> onProgress.accept(counters.report(stretches.reached(), false));
      Walk walk =
          new Walk(
              shared,
              steps,
              counters,
              throttle,
              stretches,
              stretchRows(estimate, maxRows),
              () -> threads.tell(progress));
      threads.run(
          workers,
          () -> walk.run(new BatchSizer(shared, steps.columns(), maxRows, batchBytes)),
          throttle::stop);
      if (stretches.allEnded()) {
        hiddenRows(counters)
            .ifPresentOrElse(counters::incomplete, () -> steps.finish().accept(range));
        return counters.report(stretches.reached(), true);
      }
    } catch (DatabaseException e) {
      // A pool refuses an interrupted thread its connection.
      if (!Thread.currentThread().isInterrupted()) {
        RowKey reached = stretches.reached();
        throw e.at(column + (reached == null ? "" : ", after key " + reached));
      }
    }
    return counters.report(stretches.reached(), false);
  }

  /**
   * Of two lower bounds, a database may seek by the wrong one, so there is one where that will do.
   */
  private Stretches stretches(KeyedColumn shared) {
    Condition filter =
        after == null || rangeAfter == null
            ? only
            : only.and(column.table().compare(">", rangeAfter));
    return new Stretches(shared, after == null ? rangeAfter : after, upTo.and(rangeEnd), filter);
  }

  private OptionalLong stretchRows(long estimate, long maxRows) {
    long share = Math.max(1, estimate / workers / STRETCHES_FOR_A_WORKER);
    return workers == 1
        ? OptionalLong.empty()
        : OptionalLong.of(Math.min(share, maxRows * BATCHES_IN_A_STRETCH));
  }

  private Optional<String> hiddenRows(JobCounters counters) {
    boolean metItsOnlyRow = !only.equals(Condition.ALWAYS) && counters.rows() > 0;
    return metItsOnlyRow ? Optional.empty() : column.transaction(column.table()::hiddenRows);
  }

  boolean keepsKeyOrder() {
    return false;
  }

  /**
   * Prepares a run, whose workers share the steps and reach the database through {@code shared}.
   */
  abstract Steps start(
      KeyedColumn shared, JobCounters counters, long maxBytes, BooleanSupplier stopped);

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
