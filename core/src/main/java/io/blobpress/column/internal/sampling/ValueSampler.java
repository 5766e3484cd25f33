package io.blobpress.column.internal.sampling;

import io.blobpress.BlobpressException;
import io.blobpress.column.internal.keys.KeyedColumn;
import io.blobpress.column.internal.keys.KeyedTable;
import io.blobpress.column.internal.keys.RowKey;
import io.blobpress.column.internal.keys.StoredRow;
import io.blobpress.internal.sql.Cell;
import io.blobpress.internal.sql.Condition;
import io.blobpress.internal.sql.Dialect;
import io.blobpress.internal.sql.Sql;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;

/** Fetches the values of keys drawn from across a table, until it has enough or time is up. */
public final class ValueSampler {
  private static final int MAX_ROWS = 20_000;
  private static final long MAX_BYTES = 32 << 20;
  private static final long MAX_VALUE = 8 << 20;
  private static final long BYTES_PER_FETCH = 4 << 20;
  private static final int ROWS_PER_FETCH = 200;
  private static final Duration TIME_LIMIT = Duration.ofSeconds(30);

  /** The rows looked at, and from {@code rows} on, estimates for the whole table. */
  public record Totals(
      int sampledRows,
      int oversizedRows,
      long rows,
      long values,
      long storedBytes,
      long diskBytes) {}

  /** A length below 0 stands for SQL NULL, or a large object that is missing. */
  private record Size(RowKey key, long stored, long onDisk) {}

  private final KeyedColumn column;
  private long estimatedRows;
  private int sampledRows;
  private int oversizedRows;
  private int values;
  private long storedBytes;
  private long diskBytes;

  public ValueSampler(KeyedColumn column) {
    this.column = column;
  }

  /** Adds stored values to {@code kept}. */
  public Totals sample(List<byte[]> kept) {
    read(
        MAX_BYTES,
        row -> {
          try {
            Optional.ofNullable(row.stored()).ifPresent(kept::add);
          } catch (BlobpressException e) {
            throw column.locate(row.key(), e);
          }
          return true;
        });
    return new Totals(
        sampledRows,
        oversizedRows,
        estimatedRows,
        scaled(values),
        scaled(storedBytes),
        scaled(diskBytes));
  }

  /** About how many values the column has, once {@link #read} is done. */
  long estimatedValues() {
    return scaled(values);
  }

  /** Hands over rows in random order, up to so many stored bytes or until {@code more} says no. */
  void read(long maxBytes, Predicate<StoredRow> more) {
    if (!column.table().hasKey()) {
      readWithoutKey(more);
      return;
    }
    KeySampler.Draw draw =
        column.transaction(connection -> new KeySampler(column.table()).draw(connection, MAX_ROWS));
    estimatedRows = draw.rows();
    List<RowKey> keys = draw.keys();
    long began = System.nanoTime();
    long room = maxBytes;
    int next = 0;
    while (next < keys.size() && room >= 0 && System.nanoTime() - began < TIME_LIMIT.toNanos()) {
      // Few at first: the values may be huge, and MariaDB reads a value to measure it.
      long fitting =
          sampledRows == 0 ? 4 : BYTES_PER_FETCH * sampledRows / Math.max(1, storedBytes);
      int end = (int) Math.min(keys.size(), next + Math.max(1, Math.min(ROWS_PER_FETCH, fitting)));
      List<RowKey> wanted = new ArrayList<>();
      for (Size size : measure(keys.subList(next, end))) {
        count(size);
        if (size.stored() > maxValue()) {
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

  /** These rows come in the table's order, so all of them are held, to be shuffled. */
  private void readWithoutKey(Predicate<StoredRow> more) {
    KeylessSampler.Draw draw =
        column.transaction(new KeylessSampler(column, MAX_ROWS, MAX_BYTES, maxValue())::draw);
    estimatedRows = draw.tableRows();
    for (KeylessSampler.Drawn drawn : draw.rows()) {
      count(new Size(drawn.row().key(), drawn.stored(), drawn.onDisk()));
      if (drawn.stored() > maxValue()) {
        oversizedRows++;
      } else if (drawn.stored() >= 0 && !more.test(drawn.row())) {
        return;
      }
    }
  }

  private long maxValue() {
    return Math.min(MAX_VALUE, Cell.maxStoredSize(column.press().maxValueSize()));
  }

  private List<Size> measure(List<RowKey> keys) {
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

  private List<StoredRow> fetch(List<RowKey> keys) {
    return inOrderOf(
        keys, StoredRow.fetch(column, column.table().isAnyOf(keys), keys.size()), StoredRow::key);
  }

  /** Back from the database's order to the random one, so that stopping early favours no keys. */
  private static <T> List<T> inOrderOf(List<RowKey> keys, List<T> rows, Function<T, RowKey> key) {
    Map<RowKey, T> byKey = new HashMap<>();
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
