package io.blobpress.column.internal.keys;

import io.blobpress.BlobpressException;
import io.blobpress.internal.sql.Condition;
import io.blobpress.internal.sql.Sql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A row's key and stored value, kept after its connection has gone back to the pool. */
public final class StoredRow {
  private final RowKey key;
  private byte @Nullable [] stored;
  private @Nullable BlobpressException error;

  /** Reads a row that has the value and then any key. Without one, its key is {@code ?}. */
  public StoredRow(KeyedColumn column, ResultSet row) throws SQLException {
    key = column.table().hasKey() ? column.table().read(row, 1) : RowKey.of("?");
    try {
      stored = column.stored(row, 1);
    } catch (BlobpressException e) {
      error = e;
    }
  }

  /** The first rows in key order that meet a condition. */
  public static List<StoredRow> fetch(KeyedColumn column, Condition condition, int rows) {
    KeyedTable table = column.table();
    String sql =
        table.select(List.of(table.dialect().content(column.value())))
            + table.first(rows, condition);
    return column.transaction(
        connection ->
            Sql.list(connection, sql, row -> new StoredRow(column, row), condition.parameters()));
  }

  public RowKey key() {
    return key;
  }

  /** Null for SQL NULL. It throws if the value could not be fetched. */
  public byte @Nullable [] stored() {
    if (error != null) {
      throw error;
    }
    return stored;
  }
}
