package io.blobpress.column.internal.keys;

import io.blobpress.DatabaseException;
import io.blobpress.internal.sql.Condition;
import io.blobpress.internal.sql.Dialect;
import io.blobpress.internal.sql.KeyOrder;
import io.blobpress.internal.sql.RowSecurity;
import io.blobpress.internal.sql.Sql;
import io.blobpress.internal.sql.Table;
import io.blobpress.internal.sql.TableColumn;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.SQLSyntaxErrorException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A table with a unique key, and the SQL that finds rows by that key and in its order. One with no
 * key columns can only be sampled.
 */
public record KeyedTable(Table table, List<KeyColumn> key, KeyOrder order) {
  public static KeyedTable withoutKey(Table table) {
    return new KeyedTable(table, List.of(), KeyOrder.plain(table.dialect(), List.of()));
  }

  public boolean hasKey() {
    return !key.isEmpty();
  }

  /** With no names, takes the primary key. */
  public static KeyedTable resolve(Connection connection, Table table, List<String> names)
      throws SQLException {
    Dialect dialect = table.dialect();
    List<TableColumn> columns = new ArrayList<>();
    for (String name : names.isEmpty() ? table.primaryKey(connection) : names) {
      columns.add(table.column(name));
    }
    if (columns.isEmpty()) {
      throw refusal(
          "table " + table.name() + " has no primary key; name the columns of a unique index");
    }
    requireIndex(connection, table, columns);
    List<String> unordered = dialect.columnsWithoutOrder(connection, table);
    List<KeyColumn> key = new ArrayList<>();
    for (TableColumn column : columns) {
      Optional<KeyColumn> usable =
          KeyColumn.of(column, dialect.position(connection, table, column).orElse(null));
      if (usable.isEmpty() || unordered.contains(column.name())) {
        throw refusal(
            ("rows cannot be walked in the order of %s.%s; name a unique key of exact numbers, text,"
                    + " UUIDs, bytes or times")
                .formatted(table.name(), column.name()));
      }
      key.add(usable.get());
    }
    KeyedTable keyed =
        new KeyedTable(table, List.copyOf(key), dialect.keyOrder(connection, table.sql(), columns));
    keyed.requireNoNulls(connection);
    return keyed;
  }

  /** In any order but that of an index, each batch would sort the whole table. */
  private static void requireIndex(Connection connection, Table table, List<TableColumn> columns)
      throws SQLException {
    List<String> names = columns.stream().map(TableColumn::name).toList();
    List<List<String>> indexes = table.uniqueIndexes(connection);
    if (!indexes.contains(names)) {
      table.requireUnique(connection, columns);
      List<String> index = indexes.stream().filter(names::containsAll).findFirst().orElseThrow();
      throw refusal(
          "table %s has no index in the order of key (%s); give the key as (%s)"
              .formatted(table.name(), String.join(", ", names), String.join(", ", index)));
    }
  }

  /** No comparison finds a row with NULL in its key, so it would be passed over in silence. */
  private void requireNoNulls(Connection connection) throws SQLException {
    List<String> nullable =
        Sql.query(
            connection,
            "SELECT " + names(key.size()) + " FROM " + table.sql() + " WHERE 1 = 0",
            none -> {
              List<String> tests = new ArrayList<>();
              for (int i = 0; i < key.size(); i++) {
                if (none.getMetaData().isNullable(i + 1) != ResultSetMetaData.columnNoNulls) {
                  tests.add(key.get(i).column().sql() + " IS NULL");
                }
              }
              return tests;
            });
    if (!nullable.isEmpty()) {
      String anyNull = " WHERE " + String.join(" OR ", nullable) + dialect().limit(1);
      if (Sql.exists(connection, "SELECT 1 FROM " + table.sql() + anyNull)) {
        throw nullKey();
      }
    }
  }

  private SQLException nullKey() {
    return refusal(
        "some rows of table "
            + table.name()
            + " have NULL in their key; fill it in, or name another unique key");
  }

  private static SQLException refusal(String message) {
    return new SQLSyntaxErrorException(message, "42000");
  }

  public Dialect dialect() {
    return table.dialect();
  }

  /** Returns a user's key, or its first values, with the types of the columns. */
  public RowKey check(RowKey given, boolean whole) {
    if (given.size() > key.size() || (whole && given.size() < key.size())) {
      throw new IllegalArgumentException(
          "key %s does not have one value for each of (%s)"
              .formatted(
                  given,
                  key.stream()
                      .map(part -> part.column().name())
                      .collect(Collectors.joining(", "))));
    }
    return RowKey.of(
        IntStream.range(0, given.size()).mapToObj(i -> key.get(i).check(given.text(i))).toArray());
  }

  /** A query up to its table's name. The key's columns follow {@code first} in the result. */
  public String select(List<String> first) {
    return Stream.concat(first.stream(), key.stream().map(part -> part.select(dialect())))
        .collect(Collectors.joining(", ", order.select(), " FROM " + table.sql() + " t"));
  }

  /** Reads the key that {@link #select} put after so many other columns. */
  public RowKey read(ResultSet row, int others) throws SQLException {
    Object[] values = new Object[key.size()];
    for (int i = 0; i < values.length; i++) {
      Object value = key.get(i).read(row, others + i + 1);
      if (value == null) {
        throw nullKey();
      }
      order.check(value);
      values[i] = value;
    }
    return RowKey.of(values);
  }

  /** The rest of a query for the first rows in key order. */
  public String first(long rows, Condition condition) {
    return order.first(rows, condition);
  }

  public List<RowKey> firstKeys(Connection connection, long rows, Condition condition)
      throws SQLException {
    return keys(connection, first(rows, condition), condition);
  }

  public List<RowKey> lastKeys(Connection connection, long rows, Condition condition)
      throws SQLException {
    return keys(connection, order.last(rows, condition), condition);
  }

  /** The key of the nth row that meets a condition, counted from 1, if there are so many. */
  public Optional<RowKey> nthKey(Connection connection, long n, Condition condition)
      throws SQLException {
    return keys(connection, order.nth(n, condition), condition).stream().findFirst();
  }

  /** Returns the key that was found after another. If it is the same, a walk would never end. */
  public static RowKey requireAfter(@Nullable RowKey previous, RowKey found) {
    if (found.equals(previous)) {
      throw new DatabaseException(
          new SQLException(
              "the database finds this key greater than itself; name another unique key"));
    }
    return found;
  }

  /** This table, with its keys read so that they mean the same in a session with other settings. */
  public KeyedTable forAnySession() {
    return new KeyedTable(table, key.stream().map(KeyColumn::forAnySession).toList(), order);
  }

  /** The exact number of rows that meet a condition. */
  public long count(Connection connection, Condition condition) throws SQLException {
    return condition.count(connection, table.sql() + " t");
  }

  private List<RowKey> keys(Connection connection, String rest, Condition condition)
      throws SQLException {
    return Sql.list(
        connection, select(List.of()) + rest, row -> read(row, 0), condition.parameters());
  }

  /** Says why the user cannot be known to see every row. It needs an open transaction. */
  public Optional<String> hiddenRows(Connection connection) throws SQLException {
    Optional<RowSecurity> policies = rowSecurity(connection);
    return policies.isEmpty() ? Optional.empty() : policies.get().hiddenRows(connection);
  }

  public Optional<RowSecurity> rowSecurity(Connection connection) throws SQLException {
    return dialect().rowSecurity(connection, table);
  }

  public Condition is(RowKey bound) {
    return equalIn(bound.size(), bound);
  }

  public Condition isAnyOf(List<RowKey> keys) {
    List<Condition> each = keys.stream().map(this::is).toList();
    Condition any = Condition.anyOf(each);
    return key.size() > 1 || key.get(0).position() != null
        ? any
        : new Condition(names(1) + " IN (" + markers(keys.size()) + ")", any.values());
  }

  public Condition between(RowKey first, RowKey last) {
    return compare(">=", first).and(compare("<=", last));
  }

  /** Compares with {@code <}, {@code <=}, {@code >} or {@code >=}, in as many columns as given. */
  public Condition compare(String operator, RowKey bound) {
    int size = bound.size();
    if (dialect().seeksByRowValue()) {
      return new Condition(
          "(%s) %s (%s)".formatted(names(size), operator, markers(size)), is(bound).values());
    }
    List<Condition> alternatives = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      String strictUnlessLast = i == size - 1 ? operator : operator.substring(0, 1);
      alternatives.add(equalIn(i, bound).and(column(i, strictUnlessLast, bound)));
    }
    return Condition.anyOf(alternatives);
  }

  private Condition equalIn(int columns, RowKey bound) {
    Condition all = Condition.ALWAYS;
    for (int i = 0; i < columns; i++) {
      all = all.and(column(i, "=", bound));
    }
    return all;
  }

  private Condition column(int index, String operator, RowKey bound) {
    return key.get(index).compare(operator, bound.values().get(index));
  }

  private String names(int columns) {
    return key.stream()
        .limit(columns)
        .map(part -> part.column().sql())
        .collect(Collectors.joining(", "));
  }

  private static String markers(int count) {
    return String.join(", ", Collections.nCopies(count, "?"));
  }
}
