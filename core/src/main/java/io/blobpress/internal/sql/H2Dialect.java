package io.blobpress.internal.sql;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;

/**
 * H2, in any of its compatibility modes. Its size on disk omits large objects, so none is given.
 */
final class H2Dialect extends Dialect {
  private static final int LOCK_TIMEOUT = 50200;
  private static final int TRIGGER_FAILED = 90044;
  private static final int CONCURRENT_UPDATE = 90131;

  H2Dialect() {
    super("H2", "org.h2.jdbc.JdbcConnection");
  }

  @Override
  public String server(Connection connection) throws SQLException {
    return Sql.texts(connection, "SELECT COALESCE(DATABASE_PATH(), DATABASE())").get(0);
  }

  @Override
  String uniqueIndexes() {
    return "SELECT c.INDEX_NAME, COLUMN_NAME, i.INDEX_TYPE_NAME = 'PRIMARY KEY'"
        + " FROM INFORMATION_SCHEMA.INDEX_COLUMNS c JOIN INFORMATION_SCHEMA.INDEXES i"
        + " ON i.INDEX_SCHEMA = c.INDEX_SCHEMA AND i.INDEX_NAME = c.INDEX_NAME"
        + " WHERE c.TABLE_SCHEMA = ? AND c.TABLE_NAME = ?"
        + " AND c.IS_UNIQUE ORDER BY 3 DESC, 1, c.ORDINAL_POSITION";
  }

  @Override
  String uniqueIndexesOnColumn() {
    return "SELECT INDEX_NAME FROM INFORMATION_SCHEMA.INDEX_COLUMNS"
        + " WHERE TABLE_SCHEMA = ? AND TABLE_NAME = ? AND COLUMN_NAME = ? AND IS_UNIQUE ORDER BY 1";
  }

  @Override
  public List<String> columnsSetOnUpdate(Connection connection, Table table) throws SQLException {
    return columnsWhere(connection, table, "COLUMN_ON_UPDATE IS NOT NULL");
  }

  /** H2 has a figure for the whole table only. */
  @Override
  public long estimateRows(Connection connection, Table table, Condition range)
      throws SQLException {
    String sql = "SELECT MAX(ROW_COUNT_ESTIMATE) FROM INFORMATION_SCHEMA.TABLES" + THIS_TABLE;
    return Sql.number(connection, sql, table.schema(), table.name());
  }

  /** H2 reads a BLOB as text in SUBSTRING, but cuts it in a cast. */
  @Override
  public String prefix(TableColumn column, int count) {
    return column.kind() == TableColumn.Kind.BINARY
        ? "CAST(" + column.sql() + " AS VARBINARY(" + count + "))"
        : super.prefix(column, count);
  }

  @Override
  String measurable(TableColumn column) {
    return column.isJson() ? "CAST(" + column.sql() + " AS VARBINARY)" : column.sql();
  }

  /** H2 would take a bare string for a JSON string. */
  @Override
  public String parameter(TableColumn column) {
    return column.isJson() ? "? FORMAT JSON" : "?";
  }

  @Override
  public Upsert upsert(String table, TableColumn key, TableColumn value) {
    String merge = "MERGE INTO %s (%s, %s) KEY (%2$s) VALUES (?, %s)";
    return new Upsert(
        merge.formatted(table, key.sql(), value.sql(), parameter(value)),
        insert(table, key, value),
        false);
  }

  @Override
  public String keepOnConflict(String key) {
    return "";
  }

  /** H2 shows only those that have written, and to others than an administrator none at all. */
  @Override
  public List<String> openTransactions(Connection connection, String table) throws SQLException {
    String admin =
        "SELECT 1 FROM INFORMATION_SCHEMA.USERS WHERE IS_ADMIN AND UPPER(USER_NAME) = UPPER(CURRENT_USER)";
    if (!Sql.exists(connection, admin)) {
      throw new SQLException("only an administrator sees the open transactions; connect as one");
    }
    return Sql.texts(
        connection,
        "SELECT 'session ' || SESSION_ID FROM INFORMATION_SCHEMA.SESSIONS"
            + " WHERE CONTAINS_UNCOMMITTED AND SESSION_ID <> SESSION_ID()");
  }

  /** SET TRANSACTION would change the session for good. */
  @Override
  public void beginLocking(Connection connection) {}

  @Override
  public boolean isConflict(SQLException e) {
    return super.isConflict(e) || e.getErrorCode() == CONCURRENT_UPDATE;
  }

  @Override
  public boolean isRefusedRow(SQLException e) {
    return super.isRefusedRow(e) || e.getErrorCode() == TRIGGER_FAILED;
  }

  @Override
  public boolean isLockTimeout(SQLException e) {
    return e.getErrorCode() == LOCK_TIMEOUT;
  }
}
