package io.blobpress.column;

import java.util.List;
import java.util.OptionalLong;

/**
 * Values drawn from across a column, and what they say of all of it. The totals are estimates
 * unless the sample is the whole table.
 *
 * @param values stored values in random order, text as UTF-8. SQL NULL and values over 8 MiB are
 *     left out.
 * @param sampledRows the rows looked at, those left out included
 * @param oversizedRows the rows left out for their size. The totals count them.
 * @param estimatedRows the rows of the table
 * @param estimatedValues the rows whose value is not SQL NULL
 * @param estimatedStoredBytes the size of all values as the application fetches them
 * @param estimatedDiskBytes their size after PostgreSQL's own compression; on other databases the
 *     same as {@code estimatedStoredBytes}
 * @param tableBytes the whole table on disk with its indexes and partitions; unknown on H2
 */
public record ColumnSample(
    List<byte[]> values,
    int sampledRows,
    int oversizedRows,
    long estimatedRows,
    long estimatedValues,
    long estimatedStoredBytes,
    long estimatedDiskBytes,
    OptionalLong tableBytes) {}
