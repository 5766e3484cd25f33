package io.blobpress.internal.sql;

import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.Statement;
import java.sql.Types;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that the library's SQL does differently from one database to another. This class is standard
 * SQL, and each database has a subclass that overrides where it departs from that. Callers ask what
 * to do, never which database it is.
 */
public abstract class Dialect {
  /** The {@link #octetLength} of a value that points to a large object which does not exist. */
  public static final long MISSING_OBJECT = -2;

  static final String THIS_TABLE = " WHERE TABLE_SCHEMA = ? AND TABLE_NAME = ?";

  /** Apart from the class above, whose subclasses could otherwise deadlock as they are loaded. */
  private static final class Known {
    static final List<Dialect> ALL =
        List.of(
            new H2Dialect(),
            new PostgresDialect(),
            new MariaDbDialect(),
            new MySqlDialect(),
            new SqliteDialect());

    static final List<Class<?>> DRIVER_TYPES =
        ALL.stream().flatMap(dialect -> dialect.driverTypes.stream()).flatMap(Known::load).toList();

    private static Stream<Class<?>> load(String name) {
      try {
        return Stream.of(Class.forName(name, false, Dialect.class.getClassLoader()));
      } catch (ClassNotFoundException | LinkageError e) {
        return Stream.empty();
      }
    }
  }

  private final String product;
  private final List<String> driverTypes;

  /** Takes the product's name as JDBC gives it, and the connection types of its drivers. */
  Dialect(String product, String... driverTypes) {
    this.product = product;
    this.driverTypes = List.of(driverTypes);
  }

  public static Dialect of(Connection connection) throws SQLException {
    DatabaseMetaData database = connection.getMetaData();
    Dialect dialect = find(database);
    if (dialect == null) {
      String known = Known.ALL.stream().map(each -> each.product).collect(Collectors.joining(", "));
      throw new SQLFeatureNotSupportedException(
          "%s is not %s; on other databases use the column mapper or CompressedType with your own SQL"
              .formatted(database.getDatabaseProductName(), known.replaceFirst(",(?!.*,)", " or")));
    }
    return dialect;
  }

  private static @Nullable Dialect find(DatabaseMetaData database) throws SQLException {
    for (Dialect dialect : Known.ALL) {
      if (dialect.recognizes(database)) {
        return dialect;
      }
    }
    return null;
  }

  /** Binds text so that it is accepted for a text, JSON or UUID column, on any database at all. */
  public static void setText(PreparedStatement statement, int index, @Nullable String text)
      throws SQLException {
    Dialect dialect = find(statement.getConnection().getMetaData());
    if (dialect == null) {
      statement.setString(index, text);
    } else {
      dialect.bindText(statement, index, text);
    }
  }

  /** The bytes behind a string just read, if its database lets text be other than Unicode. */
  static Optional<byte[]> bytesBehind(ResultSet row, int index) throws SQLException {
    Connection connection = Cell.connectionOf(row);
    Dialect dialect = connection == null ? null : find(connection.getMetaData());
    return dialect == null ? Optional.empty() : dialect.bytesOfText(row, index);
  }

  /** The driver's connection behind a pool's. Some wrappers unwrap only to a driver's own type. */
  public static Object physical(Connection connection) throws SQLException {
    for (Class<?> type : Known.DRIVER_TYPES) {
      if (connection.isWrapperFor(type)) {
        return connection.unwrap(type);
      }
    }
    return connection.isWrapperFor(Connection.class)
        ? connection.unwrap(Connection.class)
        : connection;
  }

  boolean recognizes(DatabaseMetaData database) throws SQLException {
    return product.equals(database.getDatabaseProductName());
  }

  /** The name of this database's folder of migration scripts. */
  public String folder() {
    return product.toLowerCase(Locale.ROOT);
  }

  // Names and schemas

  public String quote(String identifier) {
    return '"' + identifier.replace("\"", "\"\"") + '"';
  }

  /** The schema that unqualified names are created in. */
  public @Nullable String currentSchema(Connection connection) throws SQLException {
    return connection.getSchema();
  }

  /** Whether {@link #currentSchema} costs a round trip to the server. */
  public boolean currentSchemaIsQueried(Connection connection) throws SQLException {
    return false;
  }

  /** The database that a connection is in now. */
  @Nullable String catalog(Connection connection) throws SQLException {
    return connection.getCatalog();
  }

  /** The schema in which the library's tables can stand apart from the application's, if any. */
  public Optional<String> librarySchema() {
    return Optional.of("blobpress");
  }

  public boolean isEmptySchema(Connection connection, String schema) throws SQLException {
    return Sql.number(
            connection,
            "SELECT COUNT(*) FROM INFORMATION_SCHEMA.TABLES WHERE TABLE_SCHEMA = ?",
            schema)
        == 0;
  }

  /**
   * Selects the schema, the name, and whether it is found without a schema, of every table or view
   * whose name is the parameter in any case.
   */
  String tablesNamed() {
    return "SELECT TABLE_SCHEMA, TABLE_NAME, TABLE_SCHEMA = CURRENT_SCHEMA"
        + " FROM INFORMATION_SCHEMA.TABLES WHERE LOWER(TABLE_NAME) = LOWER(?)";
  }

  /** What a table's unqualified name means on a connection now, in one light query at most. */
  LibraryTables.Scope scope(Connection connection, String table) throws SQLException {
    return LibraryTables.Scope.query(
        connection,
        "SELECT CURRENT_SCHEMA, MAX(TABLE_SCHEMA) FROM INFORMATION_SCHEMA.TABLES"
            + " WHERE TABLE_SCHEMA = CURRENT_SCHEMA AND LOWER(TABLE_NAME) = ?",
        table);
  }

  /**
   * Names the running server and, where schemas live inside one, the database. A copy or a replica
   * has another name than its source.
   */
  public abstract String server(Connection connection) throws SQLException;

  /** The schemas that may hold the user's tables. */
  public List<String> schemas(Connection connection) throws SQLException {
    return Sql.texts(
        connection,
        "SELECT SCHEMA_NAME FROM INFORMATION_SCHEMA.SCHEMATA WHERE UPPER(SCHEMA_NAME) <> 'INFORMATION_SCHEMA'");
  }

  /** Whether the schemas that a connection sees may belong to unrelated applications. */
  public boolean schemasAreApart() {
    return false;
  }

  /** The tables of a schema that hold rows. It fails if some may be hidden from this user. */
  List<String> tables(Connection connection, String schema) throws SQLException {
    return Sql.texts(
        connection,
        "SELECT TABLE_NAME FROM INFORMATION_SCHEMA.TABLES"
            + " WHERE TABLE_TYPE IN ('BASE TABLE', 'SYSTEM VERSIONED') AND TABLE_SCHEMA = ?",
        schema);
  }

  // Facts about a table

  List<TableColumn> columns(Connection connection, String schema, String table)
      throws SQLException {
    String sql = "SELECT * FROM " + quote(schema) + "." + quote(table) + " WHERE 1 = 0";
    try (Statement statement = connection.createStatement();
        ResultSet none = statement.executeQuery(sql)) {
      ResultSetMetaData result = none.getMetaData();
      List<TableColumn> columns = new ArrayList<>();
      for (int i = 1; i <= result.getColumnCount(); i++) {
        String name = result.getColumnLabel(i);
        columns.add(
            new TableColumn(
                name,
                quote(name),
                result.getColumnTypeName(i),
                result.getColumnType(i),
                capacity(result, i)));
      }
      return columns;
    }
  }

  /** What to select from for all of a table's rows, with any earlier versions that it keeps. */
  public String withHistory(Connection connection, Table table) throws SQLException {
    return table.sql();
  }

  /**
   * Given a schema and a table, selects the index, the column and whether it is the primary key,
   * for each unique index that covers every row: the primary key first, and columns in order.
   * JDBC's metadata would also list invalid indexes, and columns that are only included.
   */
  abstract String uniqueIndexes();

  /**
   * Given a schema, a table and a column, selects the names of the unique indexes that hold it.
   * Partial indexes count, and so do those on a prefix or an expression of the column.
   */
  abstract String uniqueIndexesOnColumn();

  /** The most bytes (characters, for text) that a column of a result holds. */
  long capacity(ResultSetMetaData result, int index) throws SQLException {
    int precision = result.getPrecision(index);
    return precision <= 0 || precision == Integer.MAX_VALUE ? Long.MAX_VALUE : precision;
  }

  /** The columns that an INSERT has to give a value. */
  public List<String> requiredColumns(Connection connection, Table table) throws SQLException {
    return columnsWhere(connection, table, "IS_NULLABLE = 'NO' AND COLUMN_DEFAULT IS NULL");
  }

  /** The columns that the database sets by itself in each UPDATE that does not name them. */
  public List<String> columnsSetOnUpdate(Connection connection, Table table) throws SQLException {
    return List.of();
  }

  /** The columns that sort one way and compare with their own text another. */
  public List<String> columnsWithoutOrder(Connection connection, Table table) throws SQLException {
    return List.of();
  }

  /** The text columns that take any bytes, and give each back as one character. */
  public List<String> latin1Columns(Connection connection, Table table) throws SQLException {
    return List.of();
  }

  /**
   * A condition on the table as {@code t} for the rows whose text is the number of a large object.
   * Nothing if the database has no such object at all.
   */
  public Optional<Condition> namesLargeObject(Connection connection, TableColumn text)
      throws SQLException {
    return Optional.empty();
  }

  /** Whether a column can point to large objects by their numbers. */
  public boolean numbersLargeObjects() {
    return false;
  }

  static List<String> columnsWhere(Connection connection, Table table, String condition)
      throws SQLException {
    String sql =
        "SELECT COLUMN_NAME FROM INFORMATION_SCHEMA.COLUMNS" + THIS_TABLE + " AND " + condition;
    return Sql.texts(connection, sql, table.schema(), table.name());
  }

  /** The policies of a table, if any apply to the connection's user. */
  public Optional<RowSecurity> rowSecurity(Connection connection, Table table) throws SQLException {
    return Optional.empty();
  }

  /** What to tell the user if a table's rows are replicated and their dictionaries are not. */
  public List<String> replicationWarnings(Connection connection, Table table) throws SQLException {
    return List.of();
  }

  /** Whether a restore is seen to be filling the table of this quoted name. */
  public boolean isBeingRestored(Connection connection, String table) throws SQLException {
    return false;
  }

  // Sizes and samples

  /** The bytes of the table with its indexes, partitions and out-of-line values; 0 if unknown. */
  public long bytesOnDisk(Connection connection, Table table) throws SQLException {
    return 0;
  }

  /** About how many rows of a large table meet a condition on its key. */
  public long estimateRows(Connection connection, Table table, Condition range)
      throws SQLException {
    return range.count(connection, table.sql());
  }

  /** The rows in a range of an index, if the database can tell from a look at both its ends. */
  public OptionalLong rowsInRange(Connection connection, Table table, Condition range)
      throws SQLException {
    return OptionalLong.empty();
  }

  /**
   * Some pages of the table {@code t}, drawn evenly from all of it.
   *
   * @param clause what follows the table in a query
   * @param shuffle what to sort its rows by for a random order
   * @param share the part of the table that they are, up to 1
   */
  public record PageSample(String clause, String shuffle, double share) {}

  /** About so many pages, if the database can sample. */
  public Optional<PageSample> pageSample(Connection connection, Table table, int pages)
      throws SQLException {
    return Optional.empty();
  }

  // Expressions and parameters

  /** What to select from the table as {@code t} for a column's value. */
  public String content(TableColumn column) {
    return column.sql();
  }

  /** A number from 0 up to 1, drawn anew for each row. */
  public String random() {
    return "RAND()";
  }

  /** The bytes that a column's value has when fetched. */
  public String octetLength(TableColumn column) {
    return "OCTET_LENGTH(" + measurable(column) + ")";
  }

  /** The bytes that a column's value takes after any compression by the database that SQL shows. */
  public String sizeOnDisk(TableColumn column) {
    return octetLength(column);
  }

  /** The first {@code count} bytes or characters of a column's value. */
  public String prefix(TableColumn column, int count) {
    return "SUBSTRING(" + measurable(column) + " FROM 1 FOR " + count + ")";
  }

  /** Whether a column can hold a stored value or point to one. */
  public boolean mayHoldValues(TableColumn column) {
    return column.kind() != TableColumn.Kind.OTHER;
  }

  /**
   * Like {@link #prefix}, on the table as {@code t}, for any column that {@link #mayHoldValues}.
   */
  public String start(TableColumn column, int count) {
    return prefix(column, count);
  }

  /** Keeps the driver from holding a statement's whole result in memory. */
  public void fetchInParts(Statement statement, int rows) throws SQLException {
    statement.setFetchSize(rows);
  }

  /** The column as a type that has a length, which a JSON type may lack. */
  String measurable(TableColumn column) {
    return column.sql();
  }

  /** A column as the text that the database itself reads back as the same value. */
  public String asText(TableColumn column) {
    return "CAST(" + column.sql() + " AS VARCHAR)";
  }

  /** Whether a text column starts with exactly this. */
  public Condition startsWith(String column, String prefix) {
    return Condition.of(column + " LIKE ? ESCAPE '!'", prefix.replaceAll("[!%_]", "!$0") + "%");
  }

  Optional<byte[]> bytesOfText(ResultSet row, int index) throws SQLException {
    return Optional.empty();
  }

  /** The parameter marker for writing to a column. */
  public String parameter(TableColumn column) {
    return "?";
  }

  void bindText(PreparedStatement statement, int index, @Nullable String text) throws SQLException {
    statement.setString(index, text);
  }

  /** The parameter for a time column of the library's tables. */
  public Object timeParameter(Instant time) {
    return time.atOffset(ZoneOffset.UTC);
  }

  /** Reads what {@link #timeParameter} wrote. */
  public Instant getTime(ResultSet row, int index) throws SQLException {
    return row.getObject(index, OffsetDateTime.class).toInstant();
  }

  // Walking a key

  /** The suffix that keeps the first rows of a result. */
  public String limit(long rows) {
    return " FETCH FIRST " + rows + " ROWS ONLY";
  }

  /** The suffix that skips so many rows of a result, and keeps the next one. */
  String rowAfter(long skipped) {
    return " OFFSET " + skipped + " ROWS" + limit(1);
  }

  /** Whether {@code (a, b) > (?, ?)} seeks in an index. */
  public boolean seeksByRowValue() {
    return true;
  }

  /** How to sort the table of this quoted name by the whole of a key. */
  public KeyOrder keyOrder(Connection connection, String table, List<TableColumn> key)
      throws SQLException {
    return KeyOrder.plain(this, key.stream().map(TableColumn::sql).toList());
  }

  /** Where a row stands, for a key column whose value in Java would not say so exactly. */
  public Optional<KeyPosition> position(Connection connection, Table table, TableColumn key)
      throws SQLException {
    // A Java type with a zone cannot hold a local time that the JVM's zone skips.
    return key.jdbcType() == Types.TIMESTAMP
        ? Optional.of(new KeyPosition.Text(asText(key), key.sql(), "?"))
        : Optional.empty();
  }

  // Writing

  /**
   * Statements that take a key and a value, and change no other key's row.
   *
   * @param replacing inserts a row or replaces its value
   * @param keeping inserts a row or leaves it as it is; it may fail with {@link #isDuplicate}
   * @param checksKey whether both take the key again, and may fail with {@link #metAnotherRow}
   */
  public record Upsert(String replacing, String keeping, boolean checksKey) {}

  /** Inserts a key and a value into the table of this quoted name. */
  public final String insert(String table, TableColumn key, TableColumn value) {
    return "INSERT INTO %s (%s, %s) VALUES (?, %s)"
        .formatted(table, key.sql(), value.sql(), parameter(value));
  }

  /** An UPDATE up to its SET, which fails rather than displace another row from an index. */
  public String update(Connection connection, Table table) throws SQLException {
    return "UPDATE " + table.sql();
  }

  /** The standard has no short form. This one is the most widespread. */
  public Upsert upsert(String table, TableColumn key, TableColumn value) {
    String insert = insert(table, key, value);
    String replace =
        " ON CONFLICT (%s) DO UPDATE SET %2$s = EXCLUDED.%2$s".formatted(key.sql(), value.sql());
    return new Upsert(insert + replace, insert + keepOnConflict(key.sql()), false);
  }

  /**
   * A suffix that makes an INSERT leave an existing row, or else fail with {@link #isDuplicate}.
   */
  public String keepOnConflict(String key) {
    return " ON CONFLICT (" + key + ") DO NOTHING";
  }

  /** The most bytes that one statement may have. */
  public long maxStatementSize(Connection connection) throws SQLException {
    return Long.MAX_VALUE;
  }

  /** Whether the driver sends every byte as two digits, whatever {@link #sizeInStatement} says. */
  boolean sendsHex(Connection connection) throws SQLException {
    return false;
  }

  /** The bytes that a value adds to a statement. */
  long sizeInStatement(byte[] value) {
    return value.length;
  }

  /**
   * Whether a write can be cut short or go unlocked with no error. Then the catalog has to be read
   * for each database that a table's name is used in.
   */
  public boolean failsSilently() {
    return false;
  }

  // Transactions and locks

  /**
   * A table that takes a lock or a rollback without complaint, and does neither.
   *
   * @param fingerprint a text that changes with the value, for a write that checks it
   * @param remedy the statement that gives the table both
   */
  public record Lockless(String fingerprint, String remedy) {}

  public Optional<Lockless> lockless(Connection connection, Table table, TableColumn value)
      throws SQLException {
    return Optional.empty();
  }

  /**
   * Makes a transaction that has run nothing yet, and is going to write, see the newest rows.
   *
   * @return the isolation to give back to the session afterwards, if that was changed
   */
  OptionalInt beginWriting(Connection connection) throws SQLException {
    int isolation = connection.getTransactionIsolation();
    if (isolation == Connection.TRANSACTION_READ_COMMITTED) {
      return OptionalInt.empty();
    }
    connection.setTransactionIsolation(Connection.TRANSACTION_READ_COMMITTED);
    return OptionalInt.of(isolation);
  }

  /**
   * Prepares a transaction that has run nothing yet for {@link #lockRows}: it locks no gaps, sees
   * the newest rows, and waits for no lock longer than a second.
   */
  public void beginLocking(Connection connection) throws SQLException {
    Sql.update(connection, "SET TRANSACTION ISOLATION LEVEL READ COMMITTED");
  }

  /** Whether a transaction that writes shuts out all other writers, in place of row locks. */
  public boolean hasOneWriter() {
    return false;
  }

  /**
   * Where there is one writer, makes the open transaction that one for the database of this quoted
   * table, if it exists. Call it before the first read: a transaction that has read cannot wait for
   * the lock, and fails if another has it.
   */
  public void lockForWriting(Connection connection, String table) throws SQLException {}

  /**
   * Lets one transaction at a time define the library's objects, where {@code IF NOT EXISTS} fails
   * for one of two that run at once.
   */
  public void lockDefinitions(Connection connection) throws SQLException {}

  /** Limits how long the one writer waits for its lock, and for readers as it commits. */
  Reset limitLockWait(Connection connection, Duration wait) throws SQLException {
    return Reset.NOTHING;
  }

  /** Keeps a driver from taking locks by itself as it begins and ends a transaction. */
  public Reset deferLocks(Connection connection) throws SQLException {
    return Reset.NOTHING;
  }

  void rollBack(Connection connection) throws SQLException {
    connection.rollback();
  }

  /** What a locking query does about a row that another transaction has locked. */
  public enum Locked {
    SKIP,
    FAIL,
    WAIT_A_SECOND
  }

  /** The suffix that makes a SELECT lock its rows for a change that leaves their keys alone. */
  public String lockRows(Locked locked) {
    return forUpdate()
        + switch (locked) {
          case SKIP -> " SKIP LOCKED";
          case FAIL -> " NOWAIT";
          case WAIT_A_SECOND -> " WAIT 1";
        };
  }

  /** Runs a query that ends in {@link #lockRows}, with any setting that its wait needs. */
  public <T> T limitingWait(Connection connection, Locked locked, SqlFunction<Connection, T> query)
      throws SQLException {
    return query.apply(connection);
  }

  /** The suffix that makes a SELECT lock its rows, waiting as long as the session does. */
  public String forUpdate() {
    return " FOR UPDATE";
  }

  /** A suffix that makes a SELECT see rows newer than its transaction's snapshot, if any does. */
  public Optional<String> beyondSnapshot() {
    return Optional.empty();
  }

  /**
   * Names each transaction that another session has open. It fails if it cannot see them all.
   *
   * @param table any that this user may write to
   */
  public abstract List<String> openTransactions(Connection connection, String table)
      throws SQLException;

  /** Makes the open transaction's commit wait for the disk, where a session can be set not to. */
  public void commitDurably(Connection connection) throws SQLException {}

  /**
   * Makes names mean those of this schema until the transaction ends, if there is a search path.
   */
  public void searchOnly(Connection connection, String schema) throws SQLException {}

  /**
   * Has the SQL functions of a schema cache a dictionary that was just stored, if there are any.
   */
  public void cacheForSqlFunctions(Connection connection, String schema, String dictionaryId)
      throws SQLException {}

  // Failures

  /** Whether a failed statement spoils the rest of its transaction. */
  boolean failureAbortsTransaction() {
    return false;
  }

  /** Whether an insert met a row in a unique index, and left its transaction usable. */
  public boolean isDuplicate(SQLException e) {
    return !failureAbortsTransaction() && "23505".equals(e.getSQLState());
  }

  /** Whether an {@link Upsert} stopped at another key's row in a unique index. */
  public boolean metAnotherRow(SQLException e) {
    return false;
  }

  /** Whether a statement failed on a duplicate key, or lost a deadlock or a race with another. */
  public boolean isConflict(SQLException e) {
    return isDuplicate(e) || String.valueOf(e.getSQLState()).matches("23505|40.*");
  }

  /** Whether the database refused one row's data, by a type, constraint or trigger. */
  public boolean isRefusedRow(SQLException e) {
    return String.valueOf(e.getSQLState()).matches("(01|22|23|27|44|45|54|P0)...");
  }

  /** Whether a statement met the number of a large object that it does not see. */
  public boolean isMissingLargeObject(SQLException e) {
    return false;
  }

  /** Whether a statement gave up waiting for a lock. */
  public abstract boolean isLockTimeout(SQLException e);
}
