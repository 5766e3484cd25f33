package io.blobpress.migrations;

import io.blobpress.internal.sql.Dialect;
import io.blobpress.internal.sql.Identifier;
import io.blobpress.internal.sql.LibraryTables;
import io.blobpress.internal.sql.Sql;
import io.blobpress.internal.sql.Table;
import io.blobpress.internal.sql.Transaction;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.SQLException;
import java.sql.SQLSyntaxErrorException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Where the library's tables are, or will be.
 *
 * @param managedByApplication whether they exist and the application's own migrations made them
 * @param inEmptyApplicationSchema whether they would be the first tables in the schema that the
 *     application's Flyway works in
 * @param hidden the schema of other tables, with content, that the connection has used so far and
 *     would no longer find
 */
record Placement(
    Dialect dialect,
    String schema,
    boolean managedByApplication,
    boolean inEmptyApplicationSchema,
    Optional<String> hidden) {
  static final String HISTORY_TABLE = "blobpress_schema_history";

  static Placement find(Connection connection, @Nullable String wantedSchema) throws SQLException {
    Dialect dialect = Dialect.of(connection);
    LibraryTables library = new LibraryTables(wantedSchema);
    Optional<Table> history = library.find(connection, HISTORY_TABLE);
    if (history.isPresent()) {
      return new Placement(dialect, history.get().schema(), false, false, Optional.empty());
    }
    Scripts scripts = Scripts.of(dialect);
    Optional<Table> first = library.find(connection, scripts.all().get(0).createdTables().get(0));
    if (first.isPresent()) {
      // Another node may have made them, history first, since the look above.
      boolean byRunner = library.find(connection, HISTORY_TABLE).isPresent();
      if (!byRunner) {
        requireAll(connection, library, scripts);
      }
      return new Placement(dialect, first.get().schema(), !byRunner, false, Optional.empty());
    }
    String schema = schemaForNewTables(connection, wantedSchema);
    boolean isDefault = schema.equals(dialect.currentSchema(connection));
    return new Placement(
        dialect,
        schema,
        false,
        isDefault && dialect.isEmptySchema(connection, schema),
        isDefault ? schemaInUse(connection) : Optional.empty());
  }

  static String schemaForNewTables(Connection connection, @Nullable String wanted)
      throws SQLException {
    Dialect dialect = Dialect.of(connection);
    String schema =
        wanted != null
            ? Identifier.of(wanted).text()
            : ownSchema(connection, dialect).orElse(dialect.currentSchema(connection));
    if (schema == null) {
      throw new SQLSyntaxErrorException(
          "no database or schema is selected; name one in the JDBC URL", "3F000");
    }
    return schema;
  }

  private static Optional<String> schemaInUse(Connection connection) {
    try {
      return Transaction.guarded(connection, Placement::schemaWithContent);
    } catch (SQLException forbidden) {
      return Optional.empty(); // Tables that this user cannot read were not in use.
    }
  }

  private static Optional<String> schemaWithContent(Connection connection) throws SQLException {
    for (String name :
        List.of(LibraryTables.DICTIONARIES, LibraryTables.MODELS, LibraryTables.STREAMS)) {
      Optional<Table> table = new LibraryTables(null).find(connection, name);
      if (table.isPresent()
          && Sql.exists(
              connection, "SELECT 1 FROM " + table.get().sql() + table.get().dialect().limit(1))) {
        return table.map(Table::schema);
      }
    }
    return Optional.empty();
  }

  private static Optional<String> ownSchema(Connection connection, Dialect dialect)
      throws SQLException {
    DatabaseMetaData database = connection.getMetaData();
    boolean upperCase = database.storesUpperCaseIdentifiers();
    String user = database.getUserName();
    // On PostgreSQL, a schema named like the user would become the application's default one.
    return dialect
        .librarySchema()
        .filter(name -> !name.equals(user))
        .map(name -> upperCase ? name.toUpperCase(Locale.ROOT) : name);
  }

  private static void requireAll(Connection connection, LibraryTables library, Scripts scripts)
      throws SQLException {
    for (Scripts.Script script : scripts.required()) {
      Optional<String> missing = script.missingTable(connection, library);
      if (missing.isPresent()) {
        throw new SQLSyntaxErrorException(
            "the library's tables were made by other migrations than its own, and %s is missing; add the statements of %s to those migrations"
                .formatted(missing.get(), script.name()),
            "42S02");
      }
    }
  }
}
