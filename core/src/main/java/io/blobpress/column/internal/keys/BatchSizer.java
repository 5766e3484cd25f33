package io.blobpress.column.internal.keys;

import io.blobpress.internal.sql.Cell;
import io.blobpress.internal.sql.Condition;
import io.blobpress.internal.sql.Dialect;
import io.blobpress.internal.sql.Sql;
import io.blobpress.internal.sql.TableColumn;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds how many rows the next batch can have, from their sizes alone. */
public final class BatchSizer {
  /**
   * The next batch.
   *
   * @param rows how many rows it has; 0 at the end
   * @param unfetchable its only row, if that is too large to fetch or its large object is missing
   */
  public record Batch(int rows, @Nullable Size unfetchable) {}

  public record Size(RowKey key, long largest, long total, boolean lacksObject) {}

  private final KeyedColumn column;
  private final List<String> lengths;
  private final int maxRows;
  private final long maxBytes;

  /** MariaDB reads a value to measure it, so among huge rows it must not look far ahead. */
  private int lookAhead = 16;

  public BatchSizer(KeyedColumn column, List<TableColumn> fetched, int maxRows, long maxBytes) {
    this.column = column;
    this.lengths = fetched.stream().map(column.table().dialect()::octetLength).toList();
    this.maxRows = maxRows;
    this.maxBytes = maxBytes;
  }

  public Batch next(Condition rest) {
    KeyedTable table = column.table();
    String sql = table.select(lengths) + table.first(Math.min(lookAhead, maxRows), rest);
    List<Size> sizes =
        column.transaction(connection -> Sql.list(connection, sql, this::size, rest.parameters()));
    int rows = 0;
    long bytes = 0;
    for (Size size : sizes) {
      if (size.lacksObject()
          || size.largest() > Cell.maxStoredSize(column.press().maxValueSize())) {
        return rows == 0 ? new Batch(1, size) : new Batch(rows, null);
      }
      bytes += size.total();
      if (rows > 0 && bytes > maxBytes) {
        break;
      }
      rows++;
    }
    long twice = Math.min(maxRows, rows * 2L + 1);
    // The end of a range says nothing of the size of the rows in the next.
    lookAhead = (int) (rows < sizes.size() ? twice : Math.max(lookAhead, twice));
    return new Batch(rows, null);
  }

  private Size size(ResultSet row) throws SQLException {
    long largest = 0;
    long total = 0;
    boolean lacksObject = false;
    for (int i = 1; i <= lengths.size(); i++) {
      largest = Math.max(largest, row.getLong(i));
      total += row.getLong(i);
      lacksObject |= row.getLong(i) == Dialect.MISSING_OBJECT;
    }
    return new Size(column.table().read(row, lengths.size()), largest, total, lacksObject);
  }
}
