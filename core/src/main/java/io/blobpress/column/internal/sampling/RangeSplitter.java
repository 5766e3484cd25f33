package io.blobpress.column.internal.sampling;

import io.blobpress.column.internal.keys.KeyedTable;
import io.blobpress.column.internal.keys.RowKey;
import io.blobpress.internal.sql.Condition;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalLong;
import java.util.PriorityQueue;

/**
 * Draws keys from across a large table where the database cannot sample, with a fixed number of
 * index look-ups. It halves the key range that has the most rows until there are hundreds of
 * ranges, and takes keys from each in proportion to its rows. Every range runs between two real
 * keys, so gaps and clusters cost little.
 */
record RangeSplitter(KeyedTable table, Connection connection) {
  private static final int RANGES = 400;
  private static final Duration TIME_LIMIT = Duration.ofSeconds(20);

  /** Neighbouring rows resemble each other, so only one in so many is taken. */
  private static final int STRIDE = 4;

  private record Range(RowKey first, RowKey last, double rows) {}

  List<RowKey> draw(long rows, int wanted) throws SQLException {
    Collection<Range> ranges = ranges(rows);
    double total = ranges.stream().mapToDouble(Range::rows).sum();
    List<RowKey> keys = new ArrayList<>();
    int stride = (int) Math.max(1, Math.min(STRIDE, rows / wanted / 2));
    for (Range range : ranges) {
      long share = Math.round(wanted * range.rows() / total);
      if (share > 0) {
        List<RowKey> run =
            table.firstKeys(connection, share * stride, table.between(range.first(), range.last()));
        for (int i = 0; i < run.size(); i += stride) {
          keys.add(run.get(i));
        }
      }
    }
    return keys;
  }

  private Collection<Range> ranges(long rows) throws SQLException {
    List<RowKey> first = table.firstKeys(connection, 1, Condition.ALWAYS);
    List<RowKey> last = table.lastKeys(connection, 1, Condition.ALWAYS);
    if (first.isEmpty() || last.isEmpty()) {
      return List.of();
    }
    PriorityQueue<Range> ranges =
        new PriorityQueue<>(Comparator.comparingDouble(range -> -range.rows()));
    ranges.add(new Range(first.get(0), last.get(0), (double) rows));
    long began = System.nanoTime();
    for (int i = 1;
        i < RANGES && !ranges.isEmpty() && System.nanoTime() - began < TIME_LIMIT.toNanos();
        i++) {
      ranges.addAll(halve(ranges.remove()));
    }
    return ranges;
  }

  private List<Range> halve(Range range) throws SQLException {
    Condition within = table.between(range.first(), range.last());
    for (RowKey middle : Midpoints.between(table.key(), range.first(), range.last())) {
      List<RowKey> below;
      List<RowKey> above;
      try {
        below = table.lastKeys(connection, 1, within.and(table.compare("<", middle)));
        above = table.firstKeys(connection, 1, within.and(table.compare(">=", middle)));
      } catch (SQLException e) {
        if (middle.equals(range.last())) {
          throw e;
        }
        continue; // The column's type or character set has no such value.
      }
      if (!below.isEmpty() && !above.isEmpty()) {
        return weigh(range, below.get(0), above.get(0));
      }
    }
    return List.of(new Range(range.first(), range.last(), 1));
  }

  private List<Range> weigh(Range whole, RowKey below, RowKey above) throws SQLException {
    return List.of(
        new Range(whole.first(), below, rows(whole.first(), below, whole)),
        new Range(above, whole.last(), rows(above, whole.last(), whole)));
  }

  /** Without an estimate, a short range is counted, and a long one gets half its parent's rows. */
  private double rows(RowKey first, RowKey last, Range whole) throws SQLException {
    Condition range = table.between(first, last);
    OptionalLong estimate = table.dialect().rowsInRange(connection, table.table(), range);
    if (estimate.isPresent()) {
      return (double) Math.max(1, estimate.getAsLong());
    }
    int counted = table.firstKeys(connection, RANGES, range).size();
    return counted < RANGES ? Math.max(1, counted) : Math.max(counted, whole.rows() / 2);
  }
}
