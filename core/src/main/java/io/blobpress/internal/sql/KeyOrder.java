package io.blobpress.internal.sql;

import java.sql.SQLException;
import java.util.List;

/**
 * The SQL for a page of the table {@code t} in the order of a unique key.
 *
 * @param select what a query that sorts by the key starts with
 * @param sortBy an expression for each key column
 * @param maxLength the most characters or bytes of one key column that are sorted by
 */
public record KeyOrder(Dialect dialect, String select, List<String> sortBy, long maxLength) {
  /** By these columns as they are. Qualified, or a result's column of that name would be meant. */
  public static KeyOrder plain(Dialect dialect, List<String> columns) {
    return new KeyOrder(
        dialect, "SELECT ", columns.stream().map(name -> "t." + name).toList(), Long.MAX_VALUE);
  }

  /** The end of a query for the first rows that meet a condition. */
  public String first(long rows, Condition condition) {
    return sorted(condition) + dialect.limit(rows);
  }

  /** The end of a query for the nth row that meets a condition, counted from 1. */
  public String nth(long n, Condition condition) {
    return sorted(condition) + dialect.rowAfter(n - 1);
  }

  private String sorted(Condition condition) {
    return condition.where() + " ORDER BY " + String.join(", ", sortBy);
  }

  /** The end of a query for the last rows that meet a condition, the last one first. */
  public String last(long rows, Condition condition) {
    return condition.where()
        + " ORDER BY "
        + String.join(" DESC, ", sortBy)
        + " DESC"
        + dialect.limit(rows);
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
