package io.blobpress.jdbi;

import io.blobpress.internal.sql.Condition;
import io.blobpress.internal.sql.Dialect;
import io.blobpress.internal.sql.Identifier;
import io.blobpress.internal.sql.KeyOrder;
import io.blobpress.internal.sql.KeyPosition;
import io.blobpress.internal.sql.Table;
import io.blobpress.internal.sql.TableColumn;
import io.blobpress.internal.sql.WriteLimit;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;

/**
 * The statements of a repository, built from the names in the database's catalog.
 *
 * @param from the table's quoted name, with a schema only if the user gave one
 * @param hasRequiredColumns whether other columns need a value, which fails an upsert even of a row
 *     that exists
 * @param position what a scan goes by, if not by the key itself
 * @param lockless present if the table has neither row locks nor rollback
 */
record RowSql(
    Table table,
    String from,
    TableColumn key,
    TableColumn value,
    WriteLimit limit,
    Optional<KeyPosition> position,
    boolean hasRequiredColumns,
    Optional<Dialect.Lockless> lockless) {
  static final int PAGE_ROWS = 500;

  /** A page leaves out longer values, which are fetched one by one; so it has at most 16 MB. */
  private static final int PAGE_VALUE_BYTES = 32 * 1024;

  /** Enough for an envelope's header, also in Base64. */
  private static final int HEADER_BYTES = 32;

  static RowSql resolve(Connection connection, String tableName, String keyName, String valueName)
      throws SQLException {
    Table table = Table.resolve(connection, tableName);
    TableColumn key = table.column(keyName);
    TableColumn value = table.valueColumn(valueName);
    table.requireUnique(connection, List.of(key));
    Dialect dialect = table.dialect();
    return new RowSql(
        table,
        Identifier.path(tableName).size() == 1 ? dialect.quote(table.name()) : table.sql(),
        key,
        value,
        WriteLimit.of(connection, table, value),
        dialect.position(connection, table, key),
        !List.of(key.name(), value.name()).containsAll(dialect.requiredColumns(connection, table)),
        dialect.lockless(connection, table, value));
  }

  Dialect dialect() {
    return table.dialect();
  }

  /** Takes the value first, and then the key. */
  String update() {
    return "UPDATE " + from + " SET " + value.sql() + " = " + parameter() + byKey();
  }

  /** Takes the value, the key, and the fingerprint that {@link #version} gave. */
  String swap() {
    return update() + " AND " + lockless.orElseThrow().fingerprint() + " = ?";
  }

  String version() {
    return select(value.sql() + ", " + lockless.orElseThrow().fingerprint()) + byKey();
  }

  String delete() {
    return "DELETE FROM " + from + byKey();
  }

  String exists() {
    return select("1") + byKey();
  }

  String find() {
    return select(value.sql()) + byKey();
  }

  String lock() {
    return find() + dialect().forUpdate();
  }

  String findAll(int keys) {
    return select(key.sql() + ", " + value.sql())
        + " WHERE "
        + key.sql()
        + " IN (?"
        + ", ?".repeat(keys - 1)
        + ") AND "
        + hasValue();
  }

  String count() {
    return select("COUNT(*)") + " WHERE " + hasValue();
  }

  String size() {
    return select(dialect().octetLength(value) + ", " + dialect().prefix(value, HEADER_BYTES))
        + byKey()
        + " AND "
        + hasValue();
  }

  /** Asked for each page, since how much of a key has to be sorted by can grow with the table. */
  KeyOrder order(Connection connection) throws SQLException {
    return position.isPresent()
        ? KeyOrder.plain(dialect(), List.of(key.sql()))
        : dialect().keyOrder(connection, from, List.of(key));
  }

  /** Selects the key, the value if it is short, and the position if there is one. */
  String page(KeyOrder order, Condition rest) {
    return order.select()
        + "%s, CASE WHEN %s <= %s THEN %s END"
            .formatted(key.sql(), dialect().octetLength(value), PAGE_VALUE_BYTES, value.sql())
        + position.map(found -> ", " + found.sql()).orElse("")
        + (" FROM " + from + " t" + order.first(PAGE_ROWS, rest.and(Condition.of(hasValue()))));
  }

  String findWhere(Condition row) {
    return select(value.sql()) + row.where() + dialect().limit(1);
  }

  private String select(String columns) {
    return "SELECT " + columns + " FROM " + from;
  }

  private String byKey() {
    return " WHERE " + key.sql() + " = ?";
  }

  private String hasValue() {
    return value.sql() + " IS NOT NULL";
  }

  private String parameter() {
    return dialect().parameter(value);
  }
}
