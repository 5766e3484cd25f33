package io.blobpress.spark;

import static java.util.Objects.requireNonNull;

import io.blobpress.column.Column;
import io.blobpress.column.JobReport;
import io.blobpress.column.KeyRange;
import io.blobpress.column.Recompression;
import io.blobpress.column.Scan;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/**
 * A column whose jobs run on the executors, with a task for each key range. It is immutable.
 *
 * <p>A task can be killed, retried, or run twice at once: it overwrites no concurrent write, and
 * skips rows that are current. A job returns one {@linkplain JobReport#merge merged} report, from
 * the last attempt at each range. If Spark gives up on a range, the job throws its {@code
 * SparkException}; what was done stays done.
 */
public final class SparkColumn {
  private static final int RANGES_FOR_A_CORE = 4;
  private static final int MOST_RANGES = 10_000;

  private final JavaSparkContext context;
  private final ColumnAddress address;
  private final @Nullable Integer ranges;

  SparkColumn(JavaSparkContext context, ColumnAddress address, @Nullable Integer ranges) {
    this.context = context;
    this.address = address;
    this.ranges = ranges;
  }

  /** Returns this column with changes such as {@link Column#withProfile}. */
  public SparkColumn with(Setup<Column> changes) {
    return new SparkColumn(context, address.with(requireNonNull(changes, "changes")), ranges);
  }

  /**
   * Returns this column with so many ranges, as {@link Column#split} takes them. By default there
   * are four times Spark's default parallelism. Each running task has a connection.
   */
  public SparkColumn withRanges(int count) {
    return new SparkColumn(context, address, count);
  }

  /** Runs {@link Column#recompress()}. */
  public JobReport recompress() {
    return recompress(job -> job);
  }

  /**
   * Runs {@link Column#recompress()} with some settings. They hold for each task by itself, a rate
   * too. The task sets {@code range} and {@code onProgress}.
   */
  public JobReport recompress(Setup<Recompression> settings) {
    return run(column -> settings.apply(column.recompress()));
  }

  /** Runs {@link Column#verify()}. */
  public JobReport verify() {
    return verify(job -> job);
  }

  /** Runs {@link Column#verify()} with settings, as {@link #recompress(Setup)} takes them. */
  public JobReport verify(Setup<Scan> settings) {
    return run(column -> settings.apply(column.verify()));
  }

  private JobReport run(RangeTask.Jobs jobs) {
    int parts =
        ranges != null
            ? ranges
            : Math.min(MOST_RANGES, RANGES_FOR_A_CORE * context.defaultParallelism());
    List<KeyRange> split =
        address.open(
            column -> {
              jobs.of(column); // A bad setting fails here, and not in every attempt of every task.
              return column.split(parts);
            });
    List<byte[]> results =
        context
            .parallelize(IntStream.range(0, split.size()).boxed().toList(), split.size())
            .map(new RangeTask(address, jobs, split))
            .collect();
    Map<KeyRange, JobReport> reports = new HashMap<>();
    for (int i = 0; i < results.size(); i++) {
      reports.put(split.get(i), RangeTask.reportOf(results.get(i)));
    }
    return JobReport.merge(reports);
  }
}
