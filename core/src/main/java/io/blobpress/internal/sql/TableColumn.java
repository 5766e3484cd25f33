package io.blobpress.internal.sql;

import java.sql.Types;
import java.util.Locale;

/**
 * A column as the catalog has it.
 *
 * @param sql the quoted name
 * @param jdbcType its {@link Types} constant
 * @param capacity the most bytes, or characters, that it holds
 */
public record TableColumn(String name, String sql, String typeName, int jdbcType, long capacity) {
  /** How a column holds values. */
  public enum Kind {
    BINARY,
    TEXT,
    JSON,
    /** PostgreSQL's {@code oid}: a number that points to a large object. */
    LARGE_OBJECT,
    OTHER
  }

  public Kind kind() {
    return switch (typeName.toLowerCase(Locale.ROOT)) {
      case "json", "jsonb" -> Kind.JSON;
      case "oid", "lo" -> Kind.LARGE_OBJECT;
      case "uuid" -> Kind.OTHER;
      default ->
          switch (jdbcType) {
            case Types.BINARY, Types.VARBINARY, Types.LONGVARBINARY, Types.BLOB -> Kind.BINARY;
            case Types.CHAR,
                Types.VARCHAR,
                Types.LONGVARCHAR,
                Types.CLOB,
                Types.NCHAR,
                Types.NVARCHAR,
                Types.LONGNVARCHAR,
                Types.NCLOB ->
                Kind.TEXT;
            default -> Kind.OTHER;
          };
    };
  }

  public boolean isJson() {
    return kind() == Kind.JSON;
  }

  public boolean isXml() {
    return jdbcType == Types.SQLXML;
  }

  /** Whether values can be read from it, and none written. */
  public boolean isOnlyASource() {
    return isXml() || kind() == Kind.LARGE_OBJECT;
  }

  /** This text column, taken as one whose numbers point to large objects. */
  public TableColumn asLargeObjects() {
    return new TableColumn(name, sql, "oid", jdbcType, capacity);
  }

  public boolean holdsText() {
    return kind() == Kind.TEXT || isJson();
  }
}
