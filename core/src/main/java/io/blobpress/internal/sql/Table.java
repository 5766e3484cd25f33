package io.blobpress.internal.sql;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLSyntaxErrorException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** A table found in the database's catalog. SQL is built from its names, never from a user's. */
public record Table(Dialect dialect, String schema, String name, List<TableColumn> columns) {
  private record Entry(String schema, String name, boolean visible) {}

  /** Finds {@code table} or {@code schema.table}, or fails with a message for the user. */
  public static Table resolve(Connection connection, String name) throws SQLException {
    Optional<Table> table = find(connection, Identifier.path(name));
    if (table.isEmpty()) {
      throw new SQLSyntaxErrorException(
          "there is no table "
              + name
              + "; check the name, and give it as SCHEMA.TABLE if it is in another schema",
          "42S02");
    }
    return table.get();
  }

  /** Looks for a table without running any statement that could fail for its absence. */
  static Optional<Table> find(Connection connection, List<Identifier> path) throws SQLException {
    Dialect dialect = Dialect.of(connection);
    Identifier name = path.get(path.size() - 1);
    List<Entry> entries =
        Sql.list(
            connection,
            dialect.tablesNamed(),
            row -> new Entry(row.getString(1), row.getString(2), row.getBoolean(3)),
            name.text());
    List<Entry> inSchema =
        path.size() == 1
            ? entries.stream().filter(Entry::visible).toList()
            : path.get(0).select(entries, Entry::schema);
    List<Entry> matches = name.select(inSchema, Entry::name);
    if (matches.size() > 1) {
      throw new SQLSyntaxErrorException(
          "several tables are named " + name.text() + " but for case; spell the name exactly",
          "42000");
    }
    return matches.isEmpty()
        ? Optional.empty()
        : Optional.of(describe(connection, dialect, matches.get(0)));
  }

  /** Every table of a schema that holds rows. It fails if this user may not read one. */
  public static List<Table> all(Connection connection, String schema) throws SQLException {
    Dialect dialect = Dialect.of(connection);
    List<Table> tables = new ArrayList<>();
    for (String name : dialect.tables(connection, schema)) {
      tables.add(describe(connection, dialect, new Entry(schema, name, false)));
    }
    return tables;
  }

  private static Table describe(Connection connection, Dialect dialect, Entry entry)
      throws SQLException {
    List<TableColumn> columns = dialect.columns(connection, entry.schema(), entry.name());
    return new Table(dialect, entry.schema(), entry.name(), List.copyOf(columns));
  }

  /** What to tell a user whose dictionaries are not the ones that readers of this table find. */
  public String otherDictionariesWarning() {
    return ("Table %s is written without a dictionary and not trained on, because its readers would"
            + " look for dictionaries in %s, and these are kept elsewhere. Use a connection that"
            + " leads to that schema or database, for the dictionaries too; or, if they"
            + " are apart on purpose, call dictionariesInSeparateDatabase() on the builder.")
        .formatted(sql(), schema);
  }

  /** The quoted, qualified name. */
  public String sql() {
    return dialect.quote(schema) + "." + dialect.quote(name);
  }

  public TableColumn column(String columnName) throws SQLException {
    List<TableColumn> matches = Identifier.of(columnName).select(columns, TableColumn::name);
    if (matches.size() != 1) {
      throw new SQLSyntaxErrorException(
          "table %s has no column %s; its columns are %s"
              .formatted(
                  name,
                  columnName,
                  columns.stream().map(TableColumn::name).collect(Collectors.joining(", "))),
          "42S22");
    }
    return matches.get(0);
  }

  /** A column that can hold stored values: binary, text or JSON. */
  public TableColumn valueColumn(String columnName) throws SQLException {
    TableColumn column = column(columnName);
    if (column.kind() == TableColumn.Kind.LARGE_OBJECT) {
      throw new SQLSyntaxErrorException(largeObjectAdvice(sql(), column.sql()), "42804");
    }
    if (column.kind() == TableColumn.Kind.OTHER) {
      throw new SQLSyntaxErrorException(
          "column %s.%s is of type %s; name a binary, text or JSON column"
              .formatted(name, column.name(), column.typeName()),
          "42804");
    }
    return column;
  }

  /** Like {@link #valueColumn}, for reading: XML and large objects will do too. */
  public TableColumn sourceColumn(String columnName) throws SQLException {
    TableColumn column = column(columnName);
    return column.isOnlyASource() ? column : valueColumn(columnName);
  }

  /** Why an {@code oid} column is refused, and the two ways to convert it. */
  public static String largeObjectAdvice(String table, String column) {
    return ("the column is of type oid, which only points to a large object; fill a new bytea column"
            + " with this one as its source, and then free the objects, as the adoption guide shows."
            + " Or stop the application, note the objects for lo_unlink to free afterwards"
            + " (CREATE TABLE old_objects AS SELECT DISTINCT %2$s AS id FROM %1$s), and run:"
            + " ALTER TABLE %1$s ALTER COLUMN %2$s TYPE bytea USING lo_get(%2$s)")
        .formatted(table, column);
  }

  /** The columns of the primary key in order, or none. */
  public List<String> primaryKey(Connection connection) throws SQLException {
    return indexes(connection, true).stream().findFirst().orElse(List.of());
  }

  /** The columns of each unique index that covers every row, in order; the primary key first. */
  public List<List<String>> uniqueIndexes(Connection connection) throws SQLException {
    return indexes(connection, false);
  }

  private List<List<String>> indexes(Connection connection, boolean onlyPrimary)
      throws SQLException {
    SqlFunction<ResultSet, List<List<String>>> byIndex =
        rows -> {
          Map<String, List<String>> indexes = new LinkedHashMap<>();
          while (rows.next()) {
            if (!onlyPrimary || rows.getBoolean(3)) {
              indexes
                  .computeIfAbsent(rows.getString(1), k -> new ArrayList<>())
                  .add(rows.getString(2));
            }
          }
          return List.copyOf(indexes.values());
        };
    return Sql.query(connection, dialect.uniqueIndexes(), byIndex, schema, name);
  }

  /** What to tell the user if a column of stored values is part of a unique index. */
  public Optional<String> uniqueValueWarning(Connection connection, TableColumn value)
      throws SQLException {
    List<String> names =
        Sql.texts(connection, dialect.uniqueIndexesOnColumn(), schema, name, value.name());
    String warning =
        "%s.%s is in the unique index %s, which stops keeping out duplicates once equal values are"
            + " stored as different bytes, as after each new dictionary; put the index on a"
            + " column that holds a hash of the original value";
    return names.isEmpty()
        ? Optional.empty()
        : Optional.of(warning.formatted(name, value.name(), String.join(", ", names)));
  }

  /** Fails unless a unique index makes {@code key} name at most one row. */
  public void requireUnique(Connection connection, List<TableColumn> key) throws SQLException {
    List<String> names = key.stream().map(TableColumn::name).toList();
    if (uniqueIndexes(connection).stream().noneMatch(names::containsAll)) {
      throw new SQLSyntaxErrorException(
          "key (%s) of table %s is not unique; name the columns of its primary key or of a unique index"
              .formatted(String.join(", ", names), name),
          "42000");
    }
  }
}
