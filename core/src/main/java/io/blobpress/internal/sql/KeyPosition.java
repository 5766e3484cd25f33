package io.blobpress.internal.sql;

import java.sql.ResultSet;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** Where a row stands in the order of one key column, as a text that the database reads back. */
public interface KeyPosition {
  /** What a query selects to get the text. */
  String sql();

  /** Reads what {@link #sql} selected, as an object whose string is that text. */
  default @Nullable Object read(ResultSet row, int index) throws SQLException {
    return row.getString(index);
  }

  /**
   * Compares a row with such a text by {@code =}, {@code <}, {@code <=}, {@code >} or {@code >=}.
   */
  Condition compare(String operator, String bound);

  /** This position, with a text that does not depend on the session's time zone. */
  default KeyPosition forAnySession() {
    return this;
  }

  /** A position that compares as {@code compared OPERATOR parameter}. */
  record Text(String sql, String compared, String parameter) implements KeyPosition {
    @Override
    public Condition compare(String operator, String bound) {
      return Condition.of(compared + " " + operator + " " + parameter, new Sql.Untyped(bound));
    }
  }
}
