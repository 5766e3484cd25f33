package io.blobpress.column;

import io.blobpress.BlobpressException;
import io.blobpress.internal.sql.Cell;
import io.blobpress.internal.sql.Condition;
import io.blobpress.internal.sql.Dialect;
import io.blobpress.internal.sql.Sql;
import io.blobpress.internal.sql.Table;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.function.Predicate;

/** Fetches the values of keys drawn from across a table, until it has enough or time is up. */
final class Sampler {
  private static final int MAX_ROWS = 20_000;
  private static final long MAX_BYTES = 32 << 20;
  private static final long MAX_VALUE = 8 << 20;
  private static final long BYTES_PER_FETCH = 4 << 20;
  private static final int ROWS_PER_FETCH = 200;
  private static final Duration TIME_LIMIT = Duration.ofSeconds(30);

  /** A length below 0 stands for SQL NULL. */
  private record Size(Key key, long stored, long onDisk) {}

  private final Column column;
  private long estimatedRows;
  private int sampledRows;
  private int oversizedRows;
  private int values;
  private long storedBytes;
  private long diskBytes;

  Sampler(Column column) {
    this.column = column;
  }

  ColumnSample sample() {
    List<byte[]> kept = new ArrayList<>();
    read(
        MAX_BYTES,
        row -> {
          try {
            Optional.ofNullable(row.stored()).ifPresent(kept::add);
          } catch (BlobpressException e) {
            throw RowFailure.of(column, row.key(), e).error();
          }
          return true;
        });
    Table table = column.table().table();
    long tableBytes = column.transaction(on -> table.dialect().bytesOnDisk(on, table));
    return new ColumnSample(
        List.copyOf(kept),
        sampledRows,
        oversizedRows,
        estimatedRows,
        scaled(values),
        scaled(storedBytes),
        scaled(diskBytes),
        tableBytes == 0 ? OptionalLong.empty() : OptionalLong.of(tableBytes));
  }

  /** About how many values the column has, once {@link #read} is done. */
  long estimatedValues() {
    return scaled(values);
  }

  /** Hands over rows in random order, up to so many stored bytes or until {@code more} says no. */
  void read(long maxBytes, Predicate<StoredRow> more) {
    Census.Draw draw =
        column.transaction(connection -> new Census(column.table()).draw(connection, MAX_ROWS));
    estimatedRows = draw.rows();
    List<Key> keys = draw.keys();
    long began = System.nanoTime();
    long room = maxBytes;
    int next = 0;
    while (next < keys.size() && room >= 0 && System.nanoTime() - began < TIME_LIMIT.toNanos()) {
      // Few at first: the values may be huge, and MariaDB reads a value to measure it.
      long fitting =
          sampledRows == 0 ? 4 : BYTES_PER_FETCH * sampledRows / Math.max(1, storedBytes);
      int end = (int) Math.min(keys.size(), next + Math.max(1, Math.min(ROWS_PER_FETCH, fitting)));
      List<Key> wanted = new ArrayList<>();
      for (Size size : measure(keys.subList(next, end))) {
        count(size);
        if (size.stored() > Math.min(MAX_VALUE, Cell.maxStoredSize(column.maxValueSize()))) {
          oversizedRows++;
        } else if (size.stored() >= 0) {
          room -= size.stored();
          if (room < 0) {
            break;
          }
          wanted.add(size.key());
        }
      }
      if (!wanted.isEmpty() && !fetch(wanted).stream().allMatch(more)) {
        return;
      }
      next = end;
    }
  }

  private List<Size> measure(List<Key> keys) {
    KeyedTable table = column.table();
    Dialect dialect = table.dialect();
    Condition any = table.isAnyOf(keys);
    List<String> sizes =
        List.of(
            "COALESCE(" + dialect.octetLength(column.value()) + ", -1)",
            dialect.sizeOnDisk(column.value()));
    List<Size> found =
        column.transaction(
            connection ->
                Sql.list(
                    connection,
                    table.select(sizes) + any.where(),
                    row -> new Size(table.read(row, 2), row.getLong(1), row.getLong(2)),
                    any.parameters()));
    return inOrderOf(keys, found, Size::key);
  }

  private List<StoredRow> fetch(List<Key> keys) {
    return inOrderOf(
        keys, StoredRow.fetch(column, column.table().isAnyOf(keys), keys.size()), StoredRow::key);
  }

  /** Back from the database's order to the random one, so that stopping early favours no keys. */
  private static <T> List<T> inOrderOf(List<Key> keys, List<T> rows, Function<T, Key> key) {
    Map<Key, T> byKey = new HashMap<>();
    rows.forEach(row -> byKey.put(key.apply(row), row));
    return keys.stream().filter(byKey::containsKey).map(byKey::get).toList();
  }

  private void count(Size size) {
    sampledRows++;
    if (size.stored() >= 0) {
      values++;
      storedBytes += size.stored();
      diskBytes += size.onDisk();
    }
  }

  private long scaled(long sampled) {
    return Math.round((double) sampled * estimatedRows / Math.max(1, sampledRows));
  }
}
