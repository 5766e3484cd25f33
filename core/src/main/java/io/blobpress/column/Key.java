package io.blobpress.column;

import io.blobpress.column.internal.keys.RowKey;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The key of a row: one value for each key column. Its text form, such as {@code 42} or {@code
 * acme,"Smith, J."}, is safe to print, and {@link Column#parseKey} reads it back.
 */
public final class Key implements Serializable {
  private static final long serialVersionUID = 1L;

  final RowKey row;

  Key(RowKey row) {
    this.row = row;
  }

  /**
   * Returns the key with these values: numbers, strings, UUIDs or {@code byte[]}. Give dates and
   * times as the text that the database shows.
   */
  public static Key of(Object... values) {
    return new Key(RowKey.of(values));
  }

  /**
   * Returns the values in the order of the key columns. A number is a {@code Long} if it can be,
   * else a {@code BigDecimal}. All else is a {@code String}, with bytes in hex.
   */
  public List<Object> values() {
    return row.values();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Key key && row.equals(key.row);
  }

  @Override
  public int hashCode() {
    return row.hashCode();
  }

  /** Returns the text form, with control characters escaped. */
  @Override
  public String toString() {
    return row.toString();
  }
}
