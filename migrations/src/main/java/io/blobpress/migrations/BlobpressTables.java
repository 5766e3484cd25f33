package io.blobpress.migrations;

import static java.util.Objects.requireNonNull;

import io.blobpress.DatabaseException;
import io.blobpress.internal.sql.Dialect;
import io.blobpress.internal.sql.LibraryTables;
import io.blobpress.internal.sql.Sql;
import io.blobpress.internal.sql.Table;
import io.blobpress.internal.sql.Transaction;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * Creates the library's tables in an application that has no Flyway, in the place where {@link
 * BlobpressMigrations} would. It keeps no history: a script runs if a table of it is missing. It
 * needs one connection, and may run on every start and on several nodes at once.
 *
 * <pre>{@code
 * BlobpressTables.create(dataSource);
 * }</pre>
 *
 * <p>Where {@link BlobpressMigrations} made the tables, it does nothing, so that their history
 * stays true.
 */
public final class BlobpressTables {
  private static final Pattern MENTION = Pattern.compile("(TABLE|REFERENCES) (?=blobpress_)");

  private BlobpressTables() {}

  /**
   * Creates the tables that are missing, and returns how many scripts that took.
   *
   * @throws DatabaseException if the database is not supported, or the tables cannot be made
   */
  public static int create(DataSource database) {
    return run(database, null);
  }

  /**
   * Like {@link #create(DataSource)}, in a schema of the caller's choice, which is created if it is
   * missing.
   *
   * @throws DatabaseException if the database is not supported, or the tables cannot be made
   */
  public static int create(DataSource database, String schema) {
    return run(database, requireNonNull(schema, "schema"));
  }

  private static int run(DataSource database, @Nullable String schema) {
    LibraryTables library = new LibraryTables(schema);
    try (Connection connection = database.getConnection()) {
      Plan plan = Transaction.run(connection, reading -> Plan.of(reading, library));
      return plan.due().isEmpty() ? 0 : Transaction.run(connection, plan::apply);
    } catch (SQLException e) {
      throw new DatabaseException(e);
    }
  }

  /** The scripts to run, and their schema; null for the connection's default one. */
  private record Plan(List<Scripts.Script> due, @Nullable String schema) {
    static Plan of(Connection connection, LibraryTables library) throws SQLException {
      if (library.find(connection, Placement.HISTORY_TABLE).isPresent()) {
        return new Plan(List.of(), null);
      }
      Dialect dialect = Dialect.of(connection);
      List<Scripts.Script> due = new ArrayList<>();
      for (Scripts.Script script : Scripts.of(dialect).all()) {
        if (script.missingTable(connection, library).isPresent()) {
          due.add(script);
        }
      }
      Optional<Table> first = library.find(connection, LibraryTables.DICTIONARIES);
      String schema =
          first.isPresent()
              ? first.get().schema()
              : Placement.schemaForNewTables(connection, library.schema());
      return new Plan(due, schema.equals(dialect.currentSchema(connection)) ? null : schema);
    }

    int apply(Connection connection) throws SQLException {
      Dialect dialect = Dialect.of(connection);
      dialect.lockDefinitions(connection);
      // Even with IF NOT EXISTS, this needs a right that the user of an existing schema may lack.
      if (schema != null && !exists(connection.getMetaData(), schema)) {
        Sql.update(connection, "CREATE SCHEMA IF NOT EXISTS " + dialect.quote(schema));
      }
      String qualifier =
          schema == null ? "" : Matcher.quoteReplacement(dialect.quote(schema) + ".");
      for (Scripts.Script script : due) {
        for (String statement : script.sql().split(";\n", -1)) {
          if (!statement.isBlank()) {
            Sql.update(
                connection,
                MENTION
                    .matcher(statement)
                    .replaceAll("$1 " + qualifier)
                    .replaceFirst("CREATE TABLE ", "$0IF NOT EXISTS "));
          }
        }
      }
      return due.size();
    }

    private static boolean exists(DatabaseMetaData database, String schema) throws SQLException {
      try (ResultSet all =
          database.supportsSchemasInTableDefinitions()
              ? database.getSchemas()
              : database.getCatalogs()) {
        while (all.next()) {
          if (schema.equals(all.getString(1))) {
            return true;
          }
        }
        return false;
      }
    }
  }
}
