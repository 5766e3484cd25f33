package io.blobpress.internal.sql;

import java.lang.reflect.Method;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLSyntaxErrorException;
import java.sql.Statement;
import java.sql.Types;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;

/**
 * SQLite 3.43 or later, through the driver {@code org.xerial:sqlite-jdbc}. It has one lock for all
 * writers, and a column's declared type does not bind its values. Its schemas are the file and
 * those attached to it.
 */
final class SqliteDialect extends Dialect {
  private static final int BUSY = 5;
  private static final int LOCKED = 6;
  private static final int TOO_BIG = 18;
  private static final int CONSTRAINT = 19;
  private static final int MISMATCH = 20;

  private static final String MAIN = "main";

  /** Of one width, so that times sort as text. SQLite's date functions read it, as UTC. */
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss.SSSSSS", Locale.ROOT)
          .withZone(ZoneOffset.UTC);

  // In these, ?1 is a schema and ?2 a table.

  private static final String COLUMNS = " FROM pragma_table_xinfo(?2, ?1)";

  private static final String UNIQUE_COLUMNS =
      " FROM pragma_index_list(?2, ?1) i JOIN pragma_index_xinfo(i.name, ?1) c"
          + " WHERE i.\"unique\" AND c.key";

  /** A primary key has an index, unless it is another name for the rowid. */
  private static final String IS_ROWID =
      "(pk > 0 AND NOT EXISTS (SELECT 1 FROM pragma_index_list(?2, ?1) WHERE origin = 'pk'))";

  /** Finds a table that has no primary key, and so is offered its rowid as a column. */
  private static final String WITH_BARE_ROWID =
      " FROM pragma_table_list(?2) WHERE schema = ?1 AND type = 'table'"
          + (" AND NOT EXISTS (SELECT 1" + COLUMNS + " WHERE pk > 0 OR lower(name) = 'rowid')");

  SqliteDialect() {
    super("SQLite", "org.sqlite.SQLiteConnection");
  }

  @Override
  public String currentSchema(Connection connection) {
    return MAIN;
  }

  @Override
  public Optional<String> librarySchema() {
    return Optional.empty();
  }

  @Override
  public boolean isEmptySchema(Connection connection, String schema) throws SQLException {
    String sql = "SELECT 1 FROM pragma_table_list WHERE schema = ? AND name NOT GLOB 'sqlite_*'";
    return !Sql.exists(connection, sql, schema);
  }

  @Override
  public List<String> schemas(Connection connection) throws SQLException {
    return Sql.texts(connection, "SELECT name FROM pragma_database_list");
  }

  @Override
  List<String> tables(Connection connection, String schema) throws SQLException {
    return Sql.texts(
        connection,
        "SELECT name FROM pragma_table_list WHERE schema = ? AND type IN ('table', 'shadow') AND name NOT GLOB 'sqlite_*'",
        schema);
  }

  /** A bare name is sought among the temporary tables, in the file, and in each attached one. */
  @Override
  String tablesNamed() {
    return "SELECT t.schema, t.name, row_number() OVER (ORDER BY d.name <> 'temp', d.seq) = 1"
        + " FROM pragma_table_list t JOIN pragma_database_list d ON d.name = t.schema"
        + " WHERE t.name = ? COLLATE NOCASE";
  }

  @Override
  LibraryTables.Scope scope(Connection connection, String table) throws SQLException {
    return new LibraryTables.Scope(Sql.databaseOf(connection), MAIN, null);
  }

  /** A database without a file is its connection's own, unless the URL shares it. */
  @Override
  public String server(Connection connection) throws SQLException {
    String file =
        Sql.texts(connection, "SELECT file FROM pragma_database_list WHERE seq = 0").get(0);
    if (!file.isEmpty()) {
      return file;
    }
    String url = connection.getMetaData().getURL();
    return url.contains("cache=shared")
        ? url.substring(0, url.indexOf('?') + 1)
        : "memory " + System.identityHashCode(physical(connection));
  }

  /** The driver takes every type that it does not know, and a column without one, for a number. */
  @Override
  List<TableColumn> columns(Connection connection, String schema, String table)
      throws SQLException {
    return Sql.list(
        connection,
        ("SELECT name, upper(type)" + COLUMNS + " WHERE hidden <> 1")
            + (" UNION ALL SELECT 'rowid', 'INTEGER'" + WITH_BARE_ROWID),
        row -> column(row.getString(1), row.getString(2)),
        schema,
        table);
  }

  /** SQLite ignores a declared length. Its binary JSON is bytes like any others. */
  private TableColumn column(String name, String declared) {
    String type = declared.equals("JSONB") ? "BLOB" : declared;
    return new TableColumn(name, quote(name), type, jdbcType(type), Long.MAX_VALUE);
  }

  /** In the order of SQLite's rules for affinity. No affinity alters bytes. */
  private static int jdbcType(String type) {
    if (type.contains("INT")) {
      return Types.BIGINT;
    }
    if (type.matches("(?s).*(CHAR|CLOB|TEXT).*")) {
      return Types.VARCHAR;
    }
    if (type.matches("(?s)|ANY|.*(BLOB|BINARY|BYTEA).*")) {
      return Types.BLOB;
    }
    return type.matches("(?s).*(REAL|FLOA|DOUB|DEC|NUM).*") ? Types.NUMERIC : Types.OTHER;
  }

  @Override
  String uniqueIndexes() {
    return ("SELECT i.name, COALESCE(c.name, ''), i.origin = 'pk', c.seqno" + UNIQUE_COLUMNS)
        + (" AND NOT i.partial UNION ALL SELECT '', name, 1, 0" + COLUMNS + " WHERE " + IS_ROWID)
        + (" UNION ALL SELECT '', 'rowid', 0, 0" + WITH_BARE_ROWID + " ORDER BY 3 DESC, 1, 4");
  }

  /** The catalog has an expression only as the text of its statement. */
  @Override
  String uniqueIndexesOnColumn() {
    return ("SELECT DISTINCT i.name" + UNIQUE_COLUMNS + " AND (c.name = ?3 OR c.cid = -2")
        + " AND EXISTS (SELECT 1 FROM sqlite_schema s WHERE s.name = i.name"
        + " AND instr(lower(substr(s.sql, instr(s.sql, '('))), lower(?3)))) ORDER BY 1";
  }

  @Override
  public List<String> requiredColumns(Connection connection, Table table) throws SQLException {
    String required = " WHERE \"notnull\" AND dflt_value IS NULL AND NOT hidden AND NOT ";
    return Sql.texts(
        connection, "SELECT name" + COLUMNS + required + IS_ROWID, table.schema(), table.name());
  }

  @Override
  public long bytesOnDisk(Connection connection, Table table) throws SQLException {
    String sql =
        "SELECT sum(pgsize) FROM (SELECT ?2 AS part UNION SELECT name FROM pragma_index_list(?2, ?1))"
            + " CROSS JOIN dbstat(?1, 1) ON name = part";
    return Sql.exists(connection, "SELECT 1 FROM pragma_module_list WHERE name = 'dbstat'")
        ? Sql.number(connection, sql, table.schema(), table.name())
        : 0;
  }

  /** There is no estimate, but a count runs in this process and over the index alone. */
  @Override
  public OptionalLong rowsInRange(Connection connection, Table table, Condition range)
      throws SQLException {
    return OptionalLong.of(range.count(connection, table.sql()));
  }

  /** SQLite's function gives any 64-bit integer. */
  @Override
  public String random() {
    return "(random() / 18446744073709551616.0 + 0.5)";
  }

  /** An empty value has no substring. */
  @Override
  public String prefix(TableColumn column, int count) {
    return "COALESCE(substr(%1$s, 1, %2$s), %1$s)".formatted(column.sql(), count);
  }

  @Override
  public boolean mayHoldValues(TableColumn column) {
    return true;
  }

  /** LIKE ignores case. */
  @Override
  public Condition startsWith(String column, String prefix) {
    return Condition.of(column + " GLOB ?", prefix.replaceAll("[*?\\[]", "[$0]") + "*");
  }

  /** A column declared as JSON would round a text that is a number, so that is stored as bytes. */
  @Override
  public String parameter(TableColumn column) {
    return column.isJson()
        ? "(SELECT iif(v = CAST(v AS NUMERIC), CAST(v AS BLOB), v) FROM (SELECT ? AS v))"
        : "?";
  }

  /** SQLite takes any bytes for text. Once they were read as a string, it gives them as UTF-8. */
  @Override
  Optional<byte[]> bytesOfText(ResultSet row, int index) throws SQLException {
    return Optional.of(row.getBytes(index));
  }

  @Override
  public Object timeParameter(Instant time) {
    return TIME.format(time);
  }

  @Override
  public Instant getTime(ResultSet row, int index) throws SQLException {
    return LocalDateTime.parse(row.getString(index).replace(' ', 'T')).toInstant(ZoneOffset.UTC);
  }

  @Override
  public String limit(long rows) {
    return " LIMIT " + rows;
  }

  @Override
  String rowAfter(long skipped) {
    return limit(1) + " OFFSET " + skipped;
  }

  @Override
  public Optional<KeyPosition> position(Connection connection, Table table, TableColumn key)
      throws SQLException {
    requireUniqueAsCompared(connection, table, key);
    DynamicKey.Usual usual =
        switch (key.jdbcType()) {
          case Types.BIGINT, Types.NUMERIC -> DynamicKey.Usual.NUMBER;
          case Types.VARCHAR -> DynamicKey.Usual.TEXT;
          case Types.BLOB ->
              key.typeName().matches("|ANY") ? DynamicKey.Usual.NONE : DynamicKey.Usual.BYTES;
          default -> DynamicKey.Usual.NONE;
        };
    return Optional.of(new DynamicKey(key, usual));
  }

  /**
   * An index can have a stricter collation than its column, and then admits rows that no query
   * tells apart. The catalog does not name a column's collation, so it is tried on a sample.
   */
  private static void requireUniqueAsCompared(Connection connection, Table table, TableColumn key)
      throws SQLException {
    String sql =
        ("WITH probe AS MATERIALIZED (SELECT %s AS k FROM %s WHERE 0 UNION ALL SELECT 'a'),"
                    .formatted(key.sql(), table.sql())
                + " part AS (SELECT i.name AS id, c.name AS name, upper(c.coll) AS coll,")
            + (" count(*) OVER (PARTITION BY i.name) AS width" + UNIQUE_COLUMNS)
            + " AND NOT i.partial), judged AS (SELECT id, width, k = 'A' AND coll IN ('BINARY', 'RTRIM')"
            + " OR k = 'a ' AND coll IN ('BINARY', 'NOCASE') AS stricter FROM part, probe WHERE name = ?3)"
            + " SELECT id FROM judged WHERE stricter"
            + " AND NOT EXISTS (SELECT 1 FROM judged WHERE width = 1 AND NOT stricter)";
    List<String> stricter = Sql.texts(connection, sql, table.schema(), table.name(), key.name());
    if (!stricter.isEmpty()) {
      throw new SQLSyntaxErrorException(
          ("index %s has another collation than column %s.%s, so one key can name several rows;"
                  + " give both the same collation, or name another unique key")
              .formatted(stricter.get(0), table.name(), key.name()),
          "42000");
    }
  }

  /**
   * A constraint with ON CONFLICT REPLACE would delete the other row. OR ABORT overrides the
   * statements in triggers too, so it is said only where it is needed.
   */
  @Override
  public String update(Connection connection, Table table) throws SQLException {
    String sql = "SELECT sql FROM " + quote(table.schema()) + ".sqlite_schema WHERE name = ?";
    boolean replaces =
        Sql.texts(connection, sql, table.name()).stream()
            .anyMatch(definition -> definition.matches("(?is).*\\bCONFLICT\\b.*\\bREPLACE\\b.*"));
    return (replaces ? "UPDATE OR ABORT " : "UPDATE ") + table.sql();
  }

  @Override
  public boolean hasOneWriter() {
    return true;
  }

  /** Any write takes the lock, also one that finds no row. */
  @Override
  public void lockForWriting(Connection connection, String table) throws SQLException {
    try {
      Sql.update(connection, "DELETE FROM " + table + " WHERE 0");
    } catch (SQLException e) {
      if (!says(e, "no such table")) {
        throw e;
      }
    }
  }

  /** Readers do not show, and find a dictionary in their own snapshot. */
  @Override
  public List<String> openTransactions(Connection connection, String table) throws SQLException {
    try {
      lockForWriting(connection, table);
      return List.of();
    } catch (SQLException e) {
      if (!isLockTimeout(e)) {
        throw e;
      }
      return List.of("the one that holds the write lock");
    }
  }

  @Override
  Reset limitLockWait(Connection connection, Duration wait) throws SQLException {
    long before = Sql.number(connection, "PRAGMA busy_timeout");
    Sql.number(connection, "PRAGMA busy_timeout = " + wait.toMillis());
    return () -> Sql.number(connection, "PRAGMA busy_timeout = " + before);
  }

  /**
   * With {@code transaction_mode=IMMEDIATE}, the driver takes the write lock for a transaction that
   * only reads, and again after each commit, which then can fail although it has committed. No SQL
   * reaches that setting.
   */
  @Override
  public Reset deferLocks(Connection connection) throws SQLException {
    Object driver = physical(connection);
    try {
      Object config = driver.getClass().getMethod("getConnectionConfig").invoke(driver);
      Method get = config.getClass().getMethod("getTransactionMode");
      Method set = config.getClass().getMethod("setTransactionMode", get.getReturnType());
      Object before = get.invoke(config);
      set.invoke(config, get.getReturnType().getField("DEFERRED").get(null));
      return () -> {
        try {
          set.invoke(config, before);
        } catch (ReflectiveOperationException e) {
          throw new SQLException("the driver did not take its transaction mode back", e);
        }
      };
    } catch (ReflectiveOperationException anotherDriver) {
      return Reset.NOTHING;
    }
  }

  /**
   * After a full disk or a trigger's RAISE(ROLLBACK), SQLite has rolled back by itself. The driver
   * would go on believing in a transaction, while each statement committed alone.
   */
  @Override
  void rollBack(Connection connection) throws SQLException {
    try {
      connection.rollback();
    } catch (SQLException e) {
      if (!says(e, "no transaction is active")) {
        throw e;
      }
      try (Statement statement = connection.createStatement()) {
        statement.execute("BEGIN");
      }
    }
  }

  /** A transaction that holds the write lock sees the newest rows. */
  @Override
  OptionalInt beginWriting(Connection connection) {
    return OptionalInt.empty();
  }

  @Override
  public void beginLocking(Connection connection) {}

  @Override
  public String lockRows(Locked locked) {
    return "";
  }

  @Override
  public String forUpdate() {
    return "";
  }

  @Override
  public boolean isDuplicate(SQLException e) {
    return e.getErrorCode() == CONSTRAINT && says(e, "UNIQUE constraint failed");
  }

  @Override
  public boolean isRefusedRow(SQLException e) {
    return List.of(CONSTRAINT, TOO_BIG, MISMATCH).contains(e.getErrorCode());
  }

  @Override
  public boolean isLockTimeout(SQLException e) {
    return e.getErrorCode() == BUSY || e.getErrorCode() == LOCKED;
  }

  /** The driver gives no SQL state, and one code stands for many failures. */
  private static boolean says(SQLException e, String words) {
    return String.valueOf(e.getMessage()).contains(words);
  }
}
