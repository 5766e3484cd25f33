package io.blobpress.spring;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * Creates the library's tables where the Flyway runner would, in an application without Flyway. The
 * starter cannot bring Flyway along, as Spring Boot would then run it on the application's schema.
 * There is no history: a script runs if a table that it creates is missing.
 */
final class LibraryScripts {
  static final List<String> NAMES = List.of("V1__dictionaries.sql", "V2__streams.sql");

  private static final String OWN_SCHEMA = "blobpress";
  private static final long LOCK = 0x626c6f6270726573L;
  private static final Pattern CREATED = Pattern.compile("CREATE TABLE (\\w+)");
  private static final Pattern MENTIONED = Pattern.compile("(TABLE|REFERENCES|ON) (?=blobpress_)");

  private final Connection connection;
  private final DatabaseMetaData database;
  private final String product;
  private final boolean hasSchemas;

  private LibraryScripts(Connection connection) throws SQLException {
    this.connection = connection;
    database = connection.getMetaData();
    product =
        database.getDatabaseProductVersion().contains("MariaDB")
            ? "mariadb"
            : database.getDatabaseProductName().toLowerCase(Locale.ROOT);
    hasSchemas = database.supportsSchemasInTableDefinitions();
  }

  static void run(DataSource dataSource, @Nullable String schema) throws SQLException, IOException {
    try (Connection connection = dataSource.getConnection()) {
      boolean autoCommit = connection.getAutoCommit();
      connection.setAutoCommit(false);
      try {
        new LibraryScripts(connection).run(schema);
        connection.commit();
      } catch (SQLException | IOException | RuntimeException e) {
        connection.rollback();
        throw e;
      } finally {
        connection.setAutoCommit(autoCommit);
      }
    }
  }

  private void run(@Nullable String wanted) throws SQLException, IOException {
    String schema = wanted != null ? wanted : usualSchema();
    Set<String> existing = tablesIn(schema);
    List<String> due = new ArrayList<>();
    for (String name : NAMES) {
      String script = read(name);
      if (!CREATED.matcher(script).results().allMatch(table -> existing.contains(table.group(1)))) {
        due.add(script);
      }
    }
    if (!due.isEmpty()) {
      create(schema, due);
    }
  }

  private void create(@Nullable String schema, List<String> scripts) throws SQLException {
    String quote = database.getIdentifierQuoteString();
    String quoted = schema == null ? "" : quote + schema.replace(quote, quote + quote) + quote;
    String qualifier = Matcher.quoteReplacement(schema == null ? "" : quoted + ".");
    try (Statement statement = connection.createStatement()) {
      if (product.equals("postgresql")) {
        // Its IF NOT EXISTS fails for one of two nodes that start at once.
        statement.execute("SELECT pg_advisory_xact_lock(" + LOCK + ")");
      }
      // Even with IF NOT EXISTS, this needs a right that the user of an existing schema may lack.
      if (schema != null && !exists(schema)) {
        statement.execute("CREATE SCHEMA IF NOT EXISTS " + quoted);
      }
      for (String script : scripts) {
        String sql =
            MENTIONED
                .matcher(script)
                .replaceAll("$1 " + qualifier)
                .replace("CREATE TABLE ", "CREATE TABLE IF NOT EXISTS ");
        for (String each : sql.split(";\n", -1)) {
          if (!each.isBlank()) {
            statement.execute(each);
          }
        }
      }
    }
  }

  /** Null for the connection's own database. */
  private @Nullable String usualSchema() throws SQLException {
    if (!hasSchemas) {
      return null;
    }
    String current = connection.getSchema();
    // On PostgreSQL, a schema named like the user would become the application's default one.
    if (OWN_SCHEMA.equals(database.getUserName())
        || (current != null && tablesIn(current).contains("blobpress_dictionaries"))) {
      return current;
    }
    return database.storesUpperCaseIdentifiers() ? OWN_SCHEMA.toUpperCase(Locale.ROOT) : OWN_SCHEMA;
  }

  private boolean exists(String schema) throws SQLException {
    try (ResultSet all = hasSchemas ? database.getSchemas() : database.getCatalogs()) {
      while (all.next()) {
        if (schema.equals(all.getString(1))) {
          return true;
        }
      }
      return false;
    }
  }

  private Set<String> tablesIn(@Nullable String schema) throws SQLException {
    String catalog = hasSchemas || schema == null ? connection.getCatalog() : schema;
    Set<String> names = new HashSet<>();
    try (ResultSet tables = database.getTables(catalog, hasSchemas ? schema : null, "%", null)) {
      while (tables.next()) {
        // The schema was taken as a pattern.
        if (!hasSchemas || schema == null || schema.equals(tables.getString("TABLE_SCHEM"))) {
          names.add(tables.getString("TABLE_NAME").toLowerCase(Locale.ROOT));
        }
      }
    }
    return names;
  }

  private String read(String name) throws IOException {
    for (String folder : List.of(product, product.replace("mysql", "mariadb"))) {
      try (InputStream in =
          LibraryScripts.class.getResourceAsStream(
              "/io/blobpress/migrations/library/" + folder + "/" + name)) {
        if (in != null) {
          return new String(in.readAllBytes(), UTF_8);
        }
      }
    }
    throw new IOException("there are no scripts for " + product);
  }
}
