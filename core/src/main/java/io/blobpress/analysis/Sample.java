package io.blobpress.analysis;

import io.blobpress.column.ColumnSample;
import java.util.List;
import java.util.OptionalLong;

/**
 * Stored values drawn from a column or a file, and the totals that they stand for.
 *
 * @param values in random order, without the oversized ones
 * @param storedBytes all values as an application fetches them
 * @param oversizedBytes the part of that which is in oversized values
 * @param currentBytes all values as they are kept
 */
record Sample(
    List<byte[]> values,
    long rows,
    long estimatedRows,
    int oversizedRows,
    long storedBytes,
    long oversizedBytes,
    long currentBytes,
    OptionalLong tableBytes) {
  /** The largest value that is measured. */
  static final int MAX_VALUE = 8 << 20;

  /** The most bytes of values that are held at once, stored or original. */
  static final int MAX_BYTES = 32 << 20;

  static Sample of(ColumnSample column) {
    double scale = (double) column.estimatedRows() / Math.max(1, column.sampledRows());
    long usual = Math.round(length(column.values()) * scale);
    return new Sample(
        column.values(),
        column.sampledRows(),
        column.estimatedRows(),
        column.oversizedRows(),
        column.estimatedStoredBytes(),
        column.oversizedRows() == 0 ? 0 : Math.max(0, column.estimatedStoredBytes() - usual),
        column.estimatedDiskBytes(),
        column.tableBytes());
  }

  static long length(List<byte[]> values) {
    return values.stream().mapToLong(value -> value.length).sum();
  }
}
