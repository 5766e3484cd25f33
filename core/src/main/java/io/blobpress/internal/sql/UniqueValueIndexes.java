package io.blobpress.internal.sql;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;

/**
 * Finds unique indexes on a column of stored values. They compare stored bytes, which differ for
 * equal values as soon as a dictionary or a setting changes.
 */
public final class UniqueValueIndexes {
  private UniqueValueIndexes() {}

  /** Returns what to tell the user, if the column is part of a unique index. */
  public static Optional<String> warning(Connection connection, Table table, TableColumn column)
      throws SQLException {
    List<String> names =
        Sql.list(
            connection,
            query(table.dialect()),
            row -> row.getString(1),
            table.schema(),
            table.name(),
            column.name());
    if (names.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        ("%s.%s is in the unique index %s, which stops keeping out duplicates once equal values are"
                + " stored as different bytes, as after each new dictionary; put the index on a"
                + " column that holds a hash of the original value")
            .formatted(table.name(), column.name(), String.join(", ", names)));
  }

  /** Partial indexes count, and so do those on a prefix or an expression of the column. */
  private static String query(Dialect dialect) {
    return switch (dialect) {
      case H2 ->
          "SELECT INDEX_NAME FROM INFORMATION_SCHEMA.INDEX_COLUMNS"
              + " WHERE TABLE_SCHEMA = ? AND TABLE_NAME = ? AND COLUMN_NAME = ? AND IS_UNIQUE ORDER BY 1";
      case POSTGRESQL ->
          "SELECT x.relname FROM pg_catalog.pg_index i"
              + " JOIN pg_catalog.pg_class x ON x.oid = i.indexrelid"
              + " JOIN pg_catalog.pg_class c ON c.oid = i.indrelid"
              + " JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace"
              + " JOIN pg_catalog.pg_attribute a ON a.attrelid = c.oid"
              + " WHERE n.nspname = ? AND c.relname = ? AND a.attname = ? AND i.indisunique"
              + " AND (a.attnum = ANY (i.indkey[0:i.indnkeyatts - 1])"
              + " OR strpos(CAST(i.indexprs AS text), ':varattno ' || a.attnum || ' ') > 0) ORDER BY 1";
      case MARIADB ->
          "SELECT INDEX_NAME FROM INFORMATION_SCHEMA.STATISTICS"
              + " WHERE TABLE_SCHEMA = ? AND TABLE_NAME = ? AND COLUMN_NAME = ? AND NON_UNIQUE = 0 ORDER BY 1";
    };
  }
}
