package io.blobpress.jdbi;

import io.blobpress.internal.sql.Table;
import io.blobpress.internal.sql.TableColumn;
import io.blobpress.internal.sql.TableFacts;
import io.blobpress.internal.sql.WriteLimit;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;

/**
 * The statements of a repository, built from the names in the database's catalog.
 *
 * @param hasRequiredColumns whether other columns need a value, which fails an upsert even of a row
 *     that exists
 */
record RowSql(
    Table table, TableColumn key, TableColumn value, WriteLimit limit, boolean hasRequiredColumns) {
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
    List<String> required = new TableFacts(table).requiredColumns(connection);
    return new RowSql(
        table,
        key,
        value,
        WriteLimit.of(connection, table, value),
        !List.of(key.name(), value.name()).containsAll(required));
  }

  String insert() {
    return "INSERT INTO %s (%s, %s) VALUES (?, %s)"
        .formatted(table.sql(), key.sql(), value.sql(), parameter());
  }

  String insertIfAbsent() {
    return insert() + table.dialect().keepOnConflict(key.sql());
  }

  String upsert() {
    return table.dialect().upsert(table.sql(), key.sql(), value.sql(), parameter());
  }

  /** Takes the value first, and then the key. */
  String update() {
    return "UPDATE " + table.sql() + " SET " + value.sql() + " = " + parameter() + byKey();
  }

  String delete() {
    return "DELETE FROM " + table.sql() + byKey();
  }

  String exists() {
    return select("1") + byKey();
  }

  String find() {
    return select(value.sql()) + byKey();
  }

  String lock() {
    return find() + " FOR UPDATE";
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
    return select(
            table.dialect().octetLength(value) + ", " + table.dialect().prefix(value, HEADER_BYTES))
        + byKey()
        + " AND "
        + hasValue();
  }

  String page(boolean afterKey) {
    return select(
            "%s, CASE WHEN %s <= %s THEN %s END"
                .formatted(
                    key.sql(), table.dialect().octetLength(value), PAGE_VALUE_BYTES, value.sql()))
        + " WHERE %s %s AND %s ORDER BY %s LIMIT %s"
            .formatted(
                key.sql(), afterKey ? "> ?" : "IS NOT NULL", hasValue(), key.sql(), PAGE_ROWS);
  }

  private String select(String columns) {
    return "SELECT " + columns + " FROM " + table.sql();
  }

  private String byKey() {
    return " WHERE " + key.sql() + " = ?";
  }

  private String hasValue() {
    return value.sql() + " IS NOT NULL";
  }

  private String parameter() {
    return table.dialect().parameter(value);
  }
}
