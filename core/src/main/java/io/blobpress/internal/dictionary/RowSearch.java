package io.blobpress.internal.dictionary;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.blobpress.internal.foreign.DictionaryMention;
import io.blobpress.internal.sql.Dialect;
import io.blobpress.internal.sql.RowSecurity;
import io.blobpress.internal.sql.Table;
import io.blobpress.internal.sql.TableColumn;
import io.blobpress.internal.sql.Transaction;
import java.sql.Blob;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * Finds the values that need a dictionary, in every column of a database that could hold one. It
 * reads only their starts, with one query for a table, so that no row can move past it.
 */
record RowSearch(DictionaryStore store, DataSource rows, Predicate<byte[]> needsIt) {
  /** The number of such values in each column that has some. */
  Map<String, Long> run() throws SQLException {
    Map<String, Long> found = new TreeMap<>();
    for (Table table : Transaction.run(rows, this::tables)) {
      found.putAll(Transaction.run(rows, connection -> search(connection, table)));
    }
    return found;
  }

  /** Where each schema is a database, those of other applications are left out. */
  List<Table> tables(Connection connection) throws SQLException {
    Dialect dialect = Dialect.of(connection);
    List<Table> tables = new ArrayList<>();
    for (String schema : dialect.schemas(connection)) {
      if (!dialect.schemasAreApart() || store.serves(connection, schema)) {
        tables.addAll(Table.all(connection, schema));
      }
    }
    return tables;
  }

  private Map<String, Long> search(Connection connection, Table table) throws SQLException {
    Dialect dialect = table.dialect();
    List<TableColumn> columns = table.columns().stream().filter(dialect::mayHoldValues).toList();
    if (columns.isEmpty()) {
      return Map.of();
    }
    requireEveryRow(connection, table);
    List<String> starts =
        columns.stream().map(each -> dialect.start(each, DictionaryMention.REACH)).toList();
    String sql =
        "SELECT "
            + String.join(", ", starts)
            + " FROM "
            + dialect.withHistory(connection, table)
            + " t";
    Map<String, Long> found = new TreeMap<>();
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      dialect.fetchInParts(statement, 2_000);
      try (ResultSet row = statement.executeQuery()) {
        while (row.next()) {
          for (int i = 0; i < columns.size(); i++) {
            byte[] start = read(row, i + 1);
            if (start != null && needsIt.test(start)) {
              found.merge(
                  table.schema() + "." + table.name() + "." + columns.get(i).name(), 1L, Long::sum);
            }
          }
        }
      }
    }
    return found;
  }

  /** It goes by the value, since SQLite's columns hold any type. */
  private static byte @Nullable [] read(ResultSet row, int index) throws SQLException {
    Object value = row.getObject(index);
    if (value == null || value instanceof byte[]) {
      return (byte[]) value;
    }
    return value instanceof Blob ? row.getBytes(index) : row.getString(index).getBytes(UTF_8);
  }

  private static void requireEveryRow(Connection connection, Table table) throws SQLException {
    Optional<RowSecurity> policies = table.dialect().rowSecurity(connection, table);
    Optional<String> hidden =
        policies.isEmpty() ? Optional.empty() : policies.get().hiddenRows(connection);
    if (hidden.isPresent()) {
      throw new SQLException(hidden.get());
    }
  }
}
