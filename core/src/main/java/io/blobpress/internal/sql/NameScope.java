package io.blobpress.internal.sql;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What an unqualified name of one of the library's tables means on a connection right now. It takes
 * one light query at most, and connections with equal scopes find the same table.
 *
 * @param database tells one database from another. It may hold a password, so never show it.
 * @param defaultSchema where the connection would create a table
 * @param tableSchema where it finds this one, or null if plain SQL would not; always null on
 *     MariaDB, which looks in the current database alone
 */
public record NameScope(
    String database, @Nullable String defaultSchema, @Nullable String tableSchema) {
  public static NameScope of(Connection connection, String table) throws SQLException {
    String database = databaseOf(connection);
    SqlFunction<String, List<NameScope>> ask =
        query ->
            Sql.list(
                connection,
                query,
                row -> new NameScope(database, row.getString(1), row.getString(2)),
                table);
    return switch (Dialect.of(connection)) {
      case POSTGRESQL ->
          ask.apply(
                  "SELECT pg_catalog.current_schema(), (SELECT n.nspname FROM pg_catalog.pg_class c"
                      + " JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace"
                      + " WHERE c.oid = pg_catalog.to_regclass(?))")
              .get(0);
      case H2 ->
          ask.apply(
                  "SELECT CURRENT_SCHEMA, MAX(TABLE_SCHEMA) FROM INFORMATION_SCHEMA.TABLES"
                      + " WHERE TABLE_SCHEMA = CURRENT_SCHEMA AND LOWER(TABLE_NAME) = ?")
              .get(0);
      case MARIADB -> new NameScope(database, connection.getSchema(), null);
    };
  }

  /** The {@link #database} of a connection. */
  public static String databaseOf(Connection connection) throws SQLException {
    return connection.getMetaData().getURL() + " " + connection.getCatalog();
  }

  @Override
  public String toString() {
    return "default schema " + defaultSchema + ", table in " + tableSchema;
  }
}
