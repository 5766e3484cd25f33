package io.blobpress.jdbi;

import io.blobpress.internal.sql.Identifier;
import io.blobpress.internal.sql.KeyedWrites;
import io.blobpress.internal.sql.ScanOrder;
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
 * @param from the table's quoted name, with a schema only if the user gave one
 * @param hasRequiredColumns whether other columns need a value, which fails an upsert even of a row
 *     that exists
 * @param transactional whether the table has row locks and rollback
 */
record RowSql(
    Table table,
    String from,
    TableColumn key,
    TableColumn value,
    WriteLimit limit,
    ScanOrder order,
    boolean hasRequiredColumns,
    boolean transactional) {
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
    TableFacts facts = new TableFacts(table);
    return new RowSql(
        table,
        Identifier.path(tableName).size() == 1 ? table.dialect().quote(table.name()) : table.sql(),
        key,
        value,
        WriteLimit.of(connection, table, value),
        ScanOrder.of(connection, table, key),
        !List.of(key.name(), value.name()).containsAll(facts.requiredColumns(connection)),
        facts.isTransactional(connection));
  }

  KeyedWrites writes() {
    return new KeyedWrites(table.dialect(), from, key, value);
  }

  /** Takes the value first, and then the key. */
  String update() {
    return "UPDATE " + from + " SET " + value.sql() + " = " + parameter() + byKey();
  }

  /** Takes the value, the key, and the fingerprint that {@link #version} gave. */
  String swap() {
    return update() + " AND " + writes().fingerprint() + " = ?";
  }

  String version() {
    return select(value.sql() + ", " + writes().fingerprint()) + byKey();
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

  /** Selects the key, the value if it is short, and the position if there is one. */
  String page(Connection connection, boolean afterRow) throws SQLException {
    return order.select(connection, from)
        + "%s, CASE WHEN %s <= %s THEN %s END"
            .formatted(key.sql(), table.dialect().octetLength(value), PAGE_VALUE_BYTES, value.sql())
        + order.position().map(position -> ", " + position).orElse("")
        + " FROM %s WHERE %s AND %s ORDER BY %s LIMIT %s"
            .formatted(
                from,
                afterRow ? order.after() : key.sql() + " IS NOT NULL",
                hasValue(),
                from + "." + key.sql(),
                PAGE_ROWS);
  }

  String findAtPosition() {
    return select(value.sql()) + " WHERE " + order.at() + " LIMIT 1";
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
    return table.dialect().parameter(value);
  }
}
