package io.blobpress.column.internal.sampling;

import io.blobpress.column.internal.keys.KeyedColumn;
import io.blobpress.column.internal.keys.KeyedTable;
import io.blobpress.column.internal.keys.RowKey;
import io.blobpress.internal.sql.Condition;
import io.blobpress.internal.sql.Pager;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.LongStream;

/**
 * Finds the keys that cut a table into equal parts. It has the database skip through the key's
 * index in strides, and so needs no statistics and knows nothing of the order of keys.
 */
public final class EqualRanges {
  /** A cut is off by less than one stride. */
  private static final int STRIDES_IN_A_PART = 16;

  /** Keeps each query and its transaction short. */
  private static final long LONGEST_STRIDE = 100_000;

  private final KeyedColumn column;
  private final KeyedTable table;
  private final int parts;

  public EqualRanges(KeyedColumn column, int parts) {
    this.column = column;
    this.table = column.table().forAnySession();
    this.parts = parts;
  }

  /** The last key of each part but the last, in key order. A small table has fewer. */
  public List<RowKey> cuts() {
    return parts == 1
        ? List.of()
        : cuts(column.transaction(on -> new KeySampler(table).rows(on, Condition.ALWAYS)));
  }

  private List<RowKey> cuts(long expectedRows) {
    NavigableMap<Long, RowKey> byRank = new TreeMap<>();
    Pager<RowKey> pager = new Pager<>(Condition.ALWAYS, null, key -> table.compare(">", key));
    long passed = 0;
    while (true) {
      long share = Math.max(expectedRows, passed) / parts / STRIDES_IN_A_PART;
      long stride = Math.max(1, Math.min(LONGEST_STRIDE, share));
      Optional<RowKey> next = column.transaction(on -> table.nthKey(on, stride, pager.rest()));
      if (next.isEmpty()) {
        break;
      }
      pager.movePast(KeyedTable.requireAfter(pager.last(), next.get()));
      passed += stride;
      byRank.put(passed, next.get());
    }
    long rows = passed + column.transaction(on -> table.count(on, pager.rest()));
    if (rows < expectedRows / 2) {
      return cuts(rows); // The statistics were stale, and the strides too long.
    }
    return LongStream.range(1, parts)
        .mapToObj(part -> Optional.ofNullable(byRank.floorEntry(rows * part / parts)))
        .flatMap(Optional::stream)
        .map(Map.Entry::getValue)
        .distinct()
        .toList();
  }
}
