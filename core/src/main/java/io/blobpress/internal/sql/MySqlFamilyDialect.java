package io.blobpress.internal.sql;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** What MariaDB and MySQL share. What the library calls a schema, they call a database. */
abstract class MySqlFamilyDialect extends Dialect {
  private static final int RECORD_CHANGED = 1020;
  private static final int DUPLICATE_ENTRY = 1062;
  private static final int LOCK_WAIT_TIMEOUT = 1205;
  private static final int SUBQUERY_GAVE_SEVERAL_ROWS = 1242;

  /** No ordered index holds more, so a table with a wider key is read whole for each page. */
  private static final int LONGEST_INDEXED = 3072;

  /** A collation keeps 16 bytes for a character at each of its levels, such as accent and case. */
  private static final int SORT_BYTES_PER_CHARACTER = 64;

  private static final int DEFAULT_SORT_LENGTH = 1024;
  private static final int MAX_SORT_LENGTH = 8 << 20;

  /** The server refuses to sort unless its buffer holds fifteen keys. */
  private static final int KEYS_IN_SORT_BUFFER = 20;

  MySqlFamilyDialect(String product) {
    super(product, "org.mariadb.jdbc.Connection", "com.mysql.cj.jdbc.JdbcConnection");
  }

  @Override
  public String quote(String identifier) {
    return '`' + identifier.replace("`", "``") + '`';
  }

  @Override
  public @Nullable String currentSchema(Connection connection) throws SQLException {
    return catalog(connection);
  }

  /** MariaDB's driver hears of a {@code USE} from the server. Connector/J does not. */
  @Override
  public boolean currentSchemaIsQueried(Connection connection) throws SQLException {
    return !connection.getMetaData().getDriverName().startsWith("MariaDB");
  }

  @Override
  @Nullable String catalog(Connection connection) throws SQLException {
    return currentSchemaIsQueried(connection)
        ? Sql.texts(connection, "SELECT DATABASE()").get(0)
        : connection.getCatalog();
  }

  /** That would be another database, left out of the application's backups. */
  @Override
  public Optional<String> librarySchema() {
    return Optional.empty();
  }

  @Override
  String tablesNamed() {
    return super.tablesNamed().replace("CURRENT_SCHEMA", "BINARY DATABASE()");
  }

  @Override
  LibraryTables.Scope scope(Connection connection, String table) throws SQLException {
    return new LibraryTables.Scope(Sql.databaseOf(connection), connection.getSchema(), null);
  }

  /** The upper bits of a short UUID hold the time of the server's start. */
  @Override
  public String server(Connection connection) throws SQLException {
    return Sql.texts(connection, "SELECT CONCAT_WS(' ', @@hostname, @@port, UUID_SHORT() >> 24)")
        .get(0);
  }

  @Override
  String uniqueIndexes() {
    return "SELECT INDEX_NAME, COLUMN_NAME, INDEX_NAME = 'PRIMARY' FROM INFORMATION_SCHEMA.STATISTICS"
        + (THIS_TABLE + " AND NON_UNIQUE = 0 ORDER BY 3 DESC, 1, SEQ_IN_INDEX");
  }

  @Override
  String uniqueIndexesOnColumn() {
    return "SELECT INDEX_NAME FROM INFORMATION_SCHEMA.STATISTICS"
        + (THIS_TABLE + " AND COLUMN_NAME = ? AND NON_UNIQUE = 0 ORDER BY 1");
  }

  /** The {@code TEXT} types hold 2^8n - 1 bytes. Connector/J counts the widest characters. */
  @Override
  long capacity(ResultSetMetaData result, int index) throws SQLException {
    long capacity = super.capacity(result, index);
    return result.getColumnTypeName(index).endsWith("TEXT")
        ? LongStream.of(0xFF, 0xFFFF, 0xFF_FFFF)
            .filter(bytes -> bytes >= capacity)
            .findFirst()
            .orElse(Long.MAX_VALUE)
        : capacity;
  }

  @Override
  public List<String> columnsSetOnUpdate(Connection connection, Table table) throws SQLException {
    return columnsWhere(connection, table, "EXTRA LIKE '%on update%'");
  }

  @Override
  public List<String> columnsWithoutOrder(Connection connection, Table table) throws SQLException {
    return columnsWhere(connection, table, "DATA_TYPE IN ('enum', 'set', 'bit')");
  }

  @Override
  public List<String> latin1Columns(Connection connection, Table table) throws SQLException {
    return columnsWhere(connection, table, "CHARACTER_SET_NAME = 'latin1'");
  }

  @Override
  public List<String> schemas(Connection connection) throws SQLException {
    List<String> own = List.of("mysql", "performance_schema", "sys");
    return super.schemas(connection).stream().filter(each -> !own.contains(each)).toList();
  }

  @Override
  public boolean schemasAreApart() {
    return true;
  }

  /**
   * The catalog leaves out what a user has no right to. Only one who may read the whole database is
   * told that a table does not exist.
   */
  @Override
  List<String> tables(Connection connection, String schema) throws SQLException {
    try {
      Sql.exists(connection, "SELECT 1 FROM " + quote(schema) + ".blobpress_no_such_table");
    } catch (SQLException e) {
      if (!"42S02".equals(e.getSQLState())) {
        throw new SQLException(
            "tables may be hidden from this user; grant it SELECT on " + quote(schema) + ".*", e);
      }
    }
    return super.tables(connection, schema);
  }

  /** Connector/J ignores every fetch size but one. */
  @Override
  public void fetchInParts(Statement statement, int rows) throws SQLException {
    boolean connectorJ =
        statement.getConnection().getMetaData().getDriverName().startsWith("MySQL");
    statement.setFetchSize(connectorJ ? Integer.MIN_VALUE : rows);
  }

  @Override
  public String withHistory(Connection connection, Table table) throws SQLException {
    String versioned =
        "SELECT 1 FROM INFORMATION_SCHEMA.TABLES"
            + THIS_TABLE
            + " AND TABLE_TYPE = 'SYSTEM VERSIONED'";
    return Sql.exists(connection, versioned, table.schema(), table.name())
        ? table.sql() + " FOR SYSTEM_TIME ALL"
        : table.sql();
  }

  /** Of the whole server, since a session can write to any database. It needs the PROCESS right. */
  @Override
  public List<String> openTransactions(Connection connection, String table) throws SQLException {
    return Sql.texts(
        connection,
        "SELECT CONCAT('connection ', trx_mysql_thread_id, ' since ', UNIX_TIMESTAMP(trx_started))"
            + " FROM INFORMATION_SCHEMA.INNODB_TRX WHERE trx_mysql_thread_id <> CONNECTION_ID()");
  }

  @Override
  public long bytesOnDisk(Connection connection, Table table) throws SQLException {
    return statistic(connection, table, "DATA_LENGTH + INDEX_LENGTH");
  }

  @Override
  public long estimateRows(Connection connection, Table table, Condition range)
      throws SQLException {
    return range.equals(Condition.ALWAYS)
        ? statistic(connection, table, "TABLE_ROWS")
        : rowsInRange(connection, table, range).orElseThrow();
  }

  long statistic(Connection connection, Table table, String figure) throws SQLException {
    String sql = "SELECT MAX(" + figure + ") FROM INFORMATION_SCHEMA.TABLES" + THIS_TABLE;
    return Sql.number(connection, sql, table.schema(), table.name());
  }

  @Override
  public OptionalLong rowsInRange(Connection connection, Table table, Condition range)
      throws SQLException {
    String plan = "EXPLAIN SELECT 1 FROM " + table.sql() + range.where();
    return OptionalLong.of(
        Sql.list(connection, plan, row -> row.getLong("rows"), range.parameters()).get(0));
  }

  @Override
  public String asText(TableColumn column) {
    return "CAST(" + column.sql() + " AS CHAR)";
  }

  /** The library's time columns have no zone here, and hold UTC. */
  @Override
  public Object timeParameter(Instant time) {
    return LocalDateTime.ofInstant(time, ZoneOffset.UTC);
  }

  @Override
  public Instant getTime(ResultSet row, int index) throws SQLException {
    return row.getObject(index, LocalDateTime.class).toInstant(ZoneOffset.UTC);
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
  public boolean seeksByRowValue() {
    return false;
  }

  /**
   * Where no index gives the order, the server would sort by the first 1,024 bytes and compare by
   * all, so that a walk skips rows. The settings that mend this last for one statement: MariaDB
   * obeys the first comment, and MySQL the second.
   */
  @Override
  public KeyOrder keyOrder(Connection connection, String table, List<TableColumn> key)
      throws SQLException {
    long longest = 0;
    for (TableColumn column : key) {
      longest = Math.max(longest, lengthToSort(connection, table, column));
    }
    long bytes = Math.min(MAX_SORT_LENGTH, longest * SORT_BYTES_PER_CHARACTER);
    if (bytes <= DEFAULT_SORT_LENGTH) {
      return super.keyOrder(connection, table, key);
    }
    long length = bytes / SORT_BYTES_PER_CHARACTER;
    String select =
        ("/*M! SET STATEMENT max_sort_length = %1$s, sort_buffer_size = %2$s FOR */"
                + " SELECT /*+ SET_VAR(max_sort_length = %1$s) SET_VAR(sort_buffer_size = %2$s) */ ")
            .formatted(bytes, Math.max(2 << 20, bytes * key.size() * KEYS_IN_SORT_BUFFER));
    return new KeyOrder(
        this, select, key.stream().map(part -> sortBy(part, length)).toList(), length);
  }

  /** The width of a {@code TEXT} column would take far more memory than its values need. */
  private static long lengthToSort(Connection connection, String table, TableColumn column)
      throws SQLException {
    if (column.kind() == TableColumn.Kind.OTHER) {
      return 0;
    }
    String longest = "SELECT MAX(CHAR_LENGTH(" + column.sql() + ")) FROM " + table;
    return column.capacity() <= LONGEST_INDEXED
        ? column.capacity()
        : Math.max(1024, 2 * Sql.number(connection, longest));
  }

  /**
   * The server pads a value to the column's width before it weighs accents and case, and in a wide
   * column would leave no room for those.
   */
  private static String sortBy(TableColumn column, long length) {
    boolean wide =
        column.kind() != TableColumn.Kind.OTHER
            && column.capacity() > Math.max(length, LONGEST_INDEXED);
    return wide ? "LEFT(t." + column.sql() + ", " + length + ")" : "t." + column.sql();
  }

  @Override
  public Optional<KeyPosition> position(Connection connection, Table table, TableColumn key)
      throws SQLException {
    if (key.typeName().equalsIgnoreCase("timestamp")) {
      return Optional.of(new MySqlTimestamp(key, false));
    }
    if (columnsWithoutOrder(connection, table).contains(key.name())) {
      String number = "CAST(" + key.sql() + " + 0 AS UNSIGNED)";
      return Optional.of(new KeyPosition.Text(number, number, "CAST(? AS UNSIGNED)"));
    }
    return key.jdbcType() == Types.REAL // A FLOAT is not equal to its own digits.
        ? Optional.of(new KeyPosition.Text(key.sql() + " + 0e0", key.sql(), "?"))
        : super.position(connection, table, key);
  }

  /**
   * The server updates whichever row it meets in any unique index, so these check whose row it is.
   * A subquery of two rows makes them fail, in non-strict mode too.
   */
  @Override
  public Upsert upsert(String table, TableColumn key, TableColumn value) {
    String start =
        insert(table, key, value)
            + " ON DUPLICATE KEY UPDATE %s = IF(%s = ?, ".formatted(value.sql(), key.sql());
    String orFail = ", (SELECT 1 UNION ALL SELECT 2))";
    return new Upsert(
        start + "VALUES(" + value.sql() + ")" + orFail, start + value.sql() + orFail, true);
  }

  @Override
  public String keepOnConflict(String key) {
    return " ON DUPLICATE KEY UPDATE " + key + " = " + key;
  }

  /** Beyond it, the server drops the connection. */
  @Override
  public long maxStatementSize(Connection connection) throws SQLException {
    return Sql.number(connection, "SELECT @@max_allowed_packet");
  }

  /** Connector/J does, unless {@code useServerPrepStmts} is on. */
  @Override
  boolean sendsHex(Connection connection) throws SQLException {
    try (PreparedStatement probe = connection.prepareStatement("SELECT ?")) {
      return probe.toString().contains("com.mysql.cj.jdbc.ClientPreparedStatement");
    }
  }

  /** MariaDB's driver escapes four of the 256 bytes. */
  @Override
  long sizeInStatement(byte[] value) {
    long size = value.length;
    for (byte b : value) {
      size += b == 0 || b == '\'' || b == '"' || b == '\\' ? 1 : 0;
    }
    return size;
  }

  @Override
  public boolean failsSilently() {
    return true;
  }

  /** Such as MyISAM and Aria. */
  @Override
  public Optional<Lockless> lockless(Connection connection, Table table, TableColumn value)
      throws SQLException {
    String transactional =
        "SELECT 1 FROM INFORMATION_SCHEMA.TABLES JOIN INFORMATION_SCHEMA.ENGINES USING (ENGINE)"
            + (THIS_TABLE + " AND TRANSACTIONS = 'YES'");
    String fingerprint = "COALESCE(SHA2(" + value.sql() + ", 256), '')";
    return Sql.exists(connection, transactional, table.schema(), table.name())
        ? Optional.empty()
        : Optional.of(new Lockless(fingerprint, "ALTER TABLE " + table.sql() + " ENGINE=InnoDB"));
  }

  @Override
  public Optional<String> beyondSnapshot() {
    return Optional.of(" LOCK IN SHARE MODE");
  }

  @Override
  public boolean isDuplicate(SQLException e) {
    return e.getErrorCode() == DUPLICATE_ENTRY;
  }

  @Override
  public boolean metAnotherRow(SQLException e) {
    return e.getErrorCode() == SUBQUERY_GAVE_SEVERAL_ROWS;
  }

  @Override
  public boolean isConflict(SQLException e) {
    return super.isConflict(e) || e.getErrorCode() == RECORD_CHANGED;
  }

  @Override
  public boolean isLockTimeout(SQLException e) {
    return e.getErrorCode() == LOCK_WAIT_TIMEOUT;
  }
}
