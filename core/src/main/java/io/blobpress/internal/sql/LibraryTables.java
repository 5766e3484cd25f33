package io.blobpress.internal.sql;

import io.blobpress.error.Diagnosis.Problem;
import io.blobpress.internal.Fault;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLSyntaxErrorException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Finds the library's own tables, wherever the application's or the library's migrations put them:
 * in {@code schema} if one is given, and otherwise as plain SQL would and then in the library's own
 * schema.
 */
public record LibraryTables(@Nullable String schema) {
  public static final String DICTIONARIES = "blobpress_dictionaries";
  public static final String MODELS = "blobpress_models";
  public static final String STREAMS = "blobpress_streams";

  /**
   * What an unqualified name means on a connection. Those with equal scopes find the same table.
   *
   * @param database from {@link Sql#databaseOf}
   * @param defaultSchema where the connection would create a table
   * @param tableSchema where plain SQL finds this one; null if nowhere, or if that takes no search
   */
  public record Scope(
      String database, @Nullable String defaultSchema, @Nullable String tableSchema) {
    public static Scope of(Connection connection, String table) throws SQLException {
      return Dialect.of(connection).scope(connection, table);
    }

    static Scope query(Connection connection, String sql, String table) throws SQLException {
      String database = Sql.databaseOf(connection);
      return Sql.list(
              connection,
              sql,
              row -> new Scope(database, row.getString(1), row.getString(2)),
              table)
          .get(0);
    }

    @Override
    public String toString() {
      return "default schema " + defaultSchema + ", table in " + tableSchema;
    }
  }

  public Optional<Table> find(Connection connection, String name) throws SQLException {
    Identifier table = Identifier.of(name);
    if (schema != null) {
      return Table.find(connection, List.of(Identifier.of(schema), table));
    }
    Optional<Table> found = Table.find(connection, List.of(table));
    Optional<String> own = Dialect.of(connection).librarySchema();
    return found.isPresent() || own.isEmpty()
        ? found
        : new LibraryTables(own.get()).find(connection, name);
  }

  /** Whether plain SQL finds a table on this connection, with no schema named. */
  public static boolean isVisible(Connection connection, String name) throws SQLException {
    return Table.find(connection, List.of(Identifier.of(name))).isPresent();
  }

  /** {@link Dialect#lockForWriting} for a table that has not been looked for, since that reads. */
  public void lockForWriting(Connection connection, String name) throws SQLException {
    Dialect dialect = Dialect.of(connection);
    String qualifier = schema == null ? "" : dialect.quote(Identifier.of(schema).text()) + ".";
    dialect.lockForWriting(connection, qualifier + name);
  }

  /** Like {@link #find}, but fails with what to do. */
  public Table require(Connection connection, String name) throws SQLException {
    Optional<Table> table = find(connection, name);
    if (table.isEmpty()) {
      Fault missing =
          Fault.of(
                  Fault.Kind.DICTIONARY,
                  "the library's table %s%s is missing",
                  schema == null ? "" : schema + ".",
                  name)
              .advise(Problem.MISSING_TABLES, "create it with BlobpressMigrations");
      throw new SQLSyntaxErrorException(missing.getMessage(), "42S02", missing);
    }
    return table.get();
  }

  /**
   * Whether a table was found only by falling back on the library's schema, as any tenant would.
   */
  public boolean fellBack(Table table, Scope scope) {
    return schema == null
        && scope.tableSchema() == null
        && table.dialect().librarySchema().filter(table.schema()::equalsIgnoreCase).isPresent();
  }

  /** Whether tenants of one database can find different tables of this name. */
  public static boolean isInSeveralSchemas(Connection connection, String name) throws SQLException {
    return Sql.texts(connection, Dialect.of(connection).tablesNamed(), name).size() > 1;
  }
}
