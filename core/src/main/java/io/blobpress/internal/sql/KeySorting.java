package io.blobpress.internal.sql;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;

/**
 * Makes MariaDB sort by the whole of a key. Where no index gives the order, it would sort by the
 * first 1,024 bytes and compare by all, so that a walk skips rows. The settings that mend this last
 * for one statement, and never reach the session.
 *
 * @param select what a query that sorts by the key starts with
 * @param maxLength the most characters or bytes of one key column that are sorted by
 */
public record KeySorting(String select, long maxLength) {
  /** No ordered index holds more, so a table with a wider key is read whole for each batch. */
  private static final int LONGEST_INDEXED = 3072;

  /**
   * A collation keeps 16 bytes for each character at each of its levels, such as accent and case.
   */
  private static final int BYTES_PER_CHARACTER = 64;

  private static final int SERVER_DEFAULT = 1024;
  private static final int SERVER_LIMIT = 8 << 20;

  /** The server refuses to sort unless its buffer holds fifteen keys. */
  private static final int KEYS_IN_BUFFER = 20;

  public static KeySorting of(Connection connection, Table table, List<TableColumn> key)
      throws SQLException {
    long length = 0;
    if (table.dialect() == Dialect.MARIADB) {
      for (TableColumn column : key) {
        length = Math.max(length, lengthToSort(connection, table, column));
      }
    }
    long bytes = Math.min(SERVER_LIMIT, length * BYTES_PER_CHARACTER);
    if (bytes <= SERVER_DEFAULT) {
      return new KeySorting("SELECT ", Long.MAX_VALUE);
    }
    long buffer = Math.max(2 << 20, bytes * key.size() * KEYS_IN_BUFFER);
    // MariaDB obeys the first comment, and MySQL the second.
    return new KeySorting(
        ("/*M! SET STATEMENT max_sort_length = %1$s, sort_buffer_size = %2$s FOR */"
                + " SELECT /*+ SET_VAR(max_sort_length = %1$s) SET_VAR(sort_buffer_size = %2$s) */ ")
            .formatted(bytes, buffer),
        bytes / BYTES_PER_CHARACTER);
  }

  /** The width of a {@code TEXT} column would take far more memory than its values need. */
  private static long lengthToSort(Connection connection, Table table, TableColumn column)
      throws SQLException {
    if (column.kind() == TableColumn.Kind.OTHER) {
      return 0;
    }
    if (column.capacity() <= LONGEST_INDEXED) {
      return column.capacity();
    }
    String longest = "SELECT MAX(CHAR_LENGTH(" + column.sql() + ")) FROM " + table.sql();
    return Math.max(1024, 2 * Sql.list(connection, longest, row -> row.getLong(1)).get(0));
  }

  /**
   * What to sort a column of the table {@code t} by. The server pads a value to the column's width
   * before it weighs accents and case, and in a wide column would leave no room for those.
   */
  public String sortBy(TableColumn column) {
    boolean wide =
        column.kind() != TableColumn.Kind.OTHER
            && column.capacity() > Math.max(maxLength, LONGEST_INDEXED);
    return wide ? "LEFT(t." + column.sql() + ", " + maxLength + ")" : "t." + column.sql();
  }

  /** Fails for a key column's value that the rows may not have been sorted by in full. */
  public void check(Object value) throws SQLException {
    long length =
        value instanceof String text
            ? text.codePointCount(0, text.length())
            : value instanceof byte[] bytes ? bytes.length : 0;
    if (length > maxLength) {
      throw new SQLException(
          "a key is too long to sort by; if it is new, open the column again, or else name another"
              + " unique key",
          "42000");
    }
  }
}
