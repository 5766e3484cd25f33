package io.blobpress.column.internal.keys;

import io.blobpress.internal.sql.Condition;
import io.blobpress.internal.sql.Dialect;
import io.blobpress.internal.sql.DynamicKey;
import io.blobpress.internal.sql.KeyPosition;
import io.blobpress.internal.sql.Sql;
import io.blobpress.internal.sql.TableColumn;
import java.math.BigDecimal;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * One column of a key. Values travel as the database's own text, so that no driver or time zone
 * alters them, and only the database ever compares them, so that its collation holds.
 */
public record KeyColumn(TableColumn column, Kind kind, @Nullable KeyPosition position) {
  public enum Kind {
    NUMBER("a number", "[-+]?\\d+(\\.\\d+)?"),
    UUID("a UUID", "\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}"),
    BYTES("bytes in hex", "(\\p{XDigit}\\p{XDigit})*+"),
    TIME("a date, as in 2025-12-31 23:59:59", "\\d{4,}-\\d\\d-\\d\\d.*|-?infinity"),
    TEXT("text", "(?s).*"),
    OTHER("text", "(?s).*");

    private final String description;
    private final String syntax;

    Kind(String description, String syntax) {
      this.description = description;
      this.syntax = syntax;
    }
  }

  /** Nothing for a type whose text does not name one value exactly. */
  static Optional<KeyColumn> of(TableColumn column, @Nullable KeyPosition position) {
    Kind kind =
        switch (column.jdbcType()) {
          case Types.TINYINT,
              Types.SMALLINT,
              Types.INTEGER,
              Types.BIGINT,
              Types.NUMERIC,
              Types.DECIMAL ->
              Kind.NUMBER;
          case Types.DATE, Types.TIMESTAMP, Types.TIMESTAMP_WITH_TIMEZONE ->
              column.typeName().equalsIgnoreCase("year") ? Kind.NUMBER : Kind.TIME;
          case Types.REAL, Types.FLOAT, Types.DOUBLE, Types.ARRAY, Types.STRUCT -> null;
          default ->
              switch (column.kind()) {
                case BINARY -> Kind.BYTES;
                case TEXT -> Kind.TEXT;
                case JSON, LARGE_OBJECT, OTHER ->
                    column.typeName().equalsIgnoreCase("uuid") ? Kind.UUID : Kind.OTHER;
              };
        };
    return Optional.ofNullable(kind).map(known -> new KeyColumn(column, known, position));
  }

  /** The kind of two values of this column, which in a dynamic one need not be the column's. */
  public Kind kindOf(String low, String high) {
    if (!(position instanceof DynamicKey dynamic)) {
      return kind;
    }
    boolean takesText =
        dynamic.usual() == DynamicKey.Usual.TEXT || dynamic.usual() == DynamicKey.Usual.NONE;
    Kind likely = dynamic.usual() == DynamicKey.Usual.NONE ? Kind.NUMBER : kind;
    if (low.matches(likely.syntax) && high.matches(likely.syntax)) {
      return likely;
    }
    return takesText ? Kind.TEXT : Kind.OTHER;
  }

  KeyColumn forAnySession() {
    return position == null ? this : new KeyColumn(column, kind, position.forAnySession());
  }

  String select(Dialect dialect) {
    if (position != null) {
      return position.sql();
    }
    return kind == Kind.BYTES || kind == Kind.TEXT ? column.sql() : dialect.asText(column);
  }

  /** Null for SQL NULL. */
  @Nullable Object read(ResultSet row, int index) throws SQLException {
    if (position instanceof DynamicKey) {
      return position.read(row, index);
    }
    if (kind == Kind.BYTES) {
      return row.getBytes(index);
    }
    String text = row.getString(index);
    return text != null && kind == Kind.NUMBER ? new BigDecimal(text) : text;
  }

  /** Checks a user's value. MariaDB would take any text for the number 0, or for no UUID. */
  Object check(String text) {
    if (position instanceof DynamicKey dynamic) {
      return dynamic.check(text);
    }
    if (!text.matches(kind.syntax)) {
      throw new IllegalArgumentException(
          "key column %s takes %s, not %s"
              .formatted(column.name(), kind.description, RowKey.of(text)));
    }
    return switch (kind) {
      case NUMBER -> new BigDecimal(text);
      case UUID, BYTES -> text.toLowerCase(Locale.ROOT);
      case TIME, TEXT, OTHER -> text;
    };
  }

  Condition compare(String operator, Object value) {
    return position != null
        ? position.compare(operator, value.toString())
        : Condition.of(column.sql() + " " + operator + " ?", parameter(value));
  }

  private Object parameter(Object value) {
    if (value instanceof String text) {
      return kind == Kind.BYTES ? HexFormat.of().parseHex(text) : new Sql.Untyped(text);
    }
    return value;
  }
}
