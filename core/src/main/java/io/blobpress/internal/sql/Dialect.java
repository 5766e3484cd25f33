package io.blobpress.internal.sql;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.Types;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Everything that the library's own SQL does differently from one database to another. */
public enum Dialect {
  H2,
  POSTGRESQL,
  MARIADB;

  public static Dialect of(Connection connection) throws SQLException {
    String product = connection.getMetaData().getDatabaseProductName();
    return switch (product) {
      case "H2" -> H2;
      case "PostgreSQL" -> POSTGRESQL;
      case "MariaDB", "MySQL" -> MARIADB;
      default ->
          throw new SQLFeatureNotSupportedException(
              product
                  + " is not H2, PostgreSQL or MariaDB; on other databases use the column mapper or"
                  + " CompressedType with your own SQL");
    };
  }

  /** The name of this dialect's folder of migration scripts. */
  public String folder() {
    return name().toLowerCase(Locale.ROOT);
  }

  public String quote(String identifier) {
    String quote = this == MARIADB ? "`" : "\"";
    return quote + identifier.replace(quote, quote + quote) + quote;
  }

  /** The schema that unqualified names are created in. MariaDB calls it the database. */
  public @Nullable String currentSchema(Connection connection) throws SQLException {
    return this == MARIADB ? connection.getCatalog() : connection.getSchema();
  }

  /**
   * The schema in which Flyway can keep the library's tables apart from the application's; none on
   * MariaDB, where that would be another database, left out of the application's backups.
   */
  public Optional<String> librarySchema() {
    return this == MARIADB ? Optional.empty() : Optional.of("blobpress");
  }

  /**
   * Selects the schema, the name, and whether it is found without a schema, of every table or view
   * whose name is the parameter in any case.
   */
  String tablesNamed() {
    return switch (this) {
      case POSTGRESQL ->
          "SELECT n.nspname, c.relname, pg_catalog.pg_table_is_visible(c.oid) FROM pg_catalog.pg_class c"
              + " JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace"
              + " WHERE c.relkind IN ('r', 'p', 'v', 'm', 'f') AND lower(c.relname) = lower(?)";
      case H2, MARIADB ->
          "SELECT TABLE_SCHEMA, TABLE_NAME, %s FROM INFORMATION_SCHEMA.TABLES WHERE LOWER(TABLE_NAME) = LOWER(?)"
              .formatted(
                  this == H2
                      ? "TABLE_SCHEMA = CURRENT_SCHEMA"
                      : "TABLE_SCHEMA = BINARY DATABASE()");
    };
  }

  /** Inserts a key and a value, or replaces the value of that key. All names come quoted. */
  public String upsert(String table, String key, String value, String valueParameter) {
    String insert =
        "INSERT INTO %s (%s, %s) VALUES (?, %s)".formatted(table, key, value, valueParameter);
    return switch (this) {
      case H2 ->
          "MERGE INTO %s (%s, %s) KEY (%s) VALUES (?, %s)"
              .formatted(table, key, value, key, valueParameter);
      case POSTGRESQL ->
          insert + " ON CONFLICT (%s) DO UPDATE SET %s = EXCLUDED.%s".formatted(key, value, value);
      case MARIADB -> insert + " ON DUPLICATE KEY UPDATE %s = VALUES(%s)".formatted(value, value);
    };
  }

  /**
   * A suffix that makes an INSERT leave an existing row as it is. H2 has none, and fails instead.
   */
  public String keepOnConflict(String key) {
    return switch (this) {
      case H2 -> "";
      case POSTGRESQL -> " ON CONFLICT (" + key + ") DO NOTHING";
      case MARIADB -> " ON DUPLICATE KEY UPDATE " + key + " = " + key;
    };
  }

  /** The bytes that a column's value has when fetched. */
  public String octetLength(TableColumn column) {
    return "OCTET_LENGTH(" + comparable(column) + ")";
  }

  /** The first {@code count} bytes or characters of a column's value. */
  public String prefix(TableColumn column, int count) {
    // H2 reads a BLOB as text in SUBSTRING, but cuts it in a cast.
    return this == H2 && column.kind() == TableColumn.Kind.BINARY
        ? "CAST(%s AS VARBINARY(%d))".formatted(column.sql(), count)
        : "SUBSTRING(%s FROM 1 FOR %d)".formatted(comparable(column), count);
  }

  /** The column as a type that has a length and equality, which JSON types lack. */
  public String comparable(TableColumn column) {
    if (column.kind() != TableColumn.Kind.JSON) {
      return column.sql();
    }
    return switch (this) {
      case H2 -> "CAST(" + column.sql() + " AS VARBINARY)";
      case POSTGRESQL -> "CAST(" + column.sql() + " AS text)";
      case MARIADB -> column.sql();
    };
  }

  /**
   * The parameter marker for writing to a column. H2 would take a bare string for a JSON string.
   */
  public String parameter(TableColumn column) {
    return this == H2 && column.kind() == TableColumn.Kind.JSON ? "? FORMAT JSON" : "?";
  }

  /** Binds text so that it is accepted for a text, JSON or UUID column, on any database. */
  public static void setText(PreparedStatement statement, int index, @Nullable String text)
      throws SQLException {
    if (statement.getConnection().getMetaData().getDatabaseProductName().equals("PostgreSQL")) {
      statement.setObject(index, text, Types.OTHER); // The server infers the type.
    } else {
      statement.setString(index, text);
    }
  }

  /**
   * The most bytes (characters, for text) that a column holds; {@code index} is its place in {@code
   * result}.
   */
  long capacity(ResultSetMetaData result, int index) throws SQLException {
    int precision = result.getPrecision(index);
    boolean unlimited = precision <= 0 || precision == Integer.MAX_VALUE;
    return unlimited ? Long.MAX_VALUE : precision;
  }

  /** The most bytes that one statement may have. Beyond it, MariaDB drops the connection. */
  public long maxStatementSize(Connection connection) throws SQLException {
    return this == MARIADB
        ? Sql.list(connection, "SELECT @@max_allowed_packet", row -> row.getLong(1)).get(0)
        : Long.MAX_VALUE;
  }

  /** The bytes that a value adds to a statement. MariaDB's driver escapes four of the 256. */
  public long sizeInStatement(byte[] value) {
    long size = value.length;
    if (this == MARIADB) {
      for (byte b : value) {
        size += b == 0 || b == '\'' || b == '"' || b == '\\' ? 1 : 0;
      }
    }
    return size;
  }

  /** Whether a failed statement spoils the rest of its transaction. */
  public boolean failureAbortsTransaction() {
    return this == POSTGRESQL;
  }

  /**
   * A suffix that makes a SELECT see rows newer than its transaction's snapshot, if there is one.
   */
  public Optional<String> beyondSnapshot() {
    return this == MARIADB ? Optional.of(" LOCK IN SHARE MODE") : Optional.empty();
  }

  /** Makes the open transaction's commit wait for the disk, where a session can be set not to. */
  public void commitDurably(Connection connection) throws SQLException {
    if (this == POSTGRESQL) {
      Sql.list(
          connection,
          "SELECT set_config('synchronous_commit', 'on', true) WHERE current_setting('synchronous_commit') = 'off'",
          row -> row.getString(1));
    }
  }

  /** Whether a statement failed on a duplicate key, or lost a deadlock or a race with another. */
  public boolean isConflict(SQLException e) {
    String state = String.valueOf(e.getSQLState());
    return state.equals("23505")
        || state.startsWith("40")
        || (this == MARIADB && (e.getErrorCode() == 1062 || e.getErrorCode() == 1020))
        || (this == H2 && e.getErrorCode() == 90131);
  }

  /** Whether the database refused one row's data, by a type, constraint or trigger. */
  public boolean isRefusedRow(SQLException e) {
    return String.valueOf(e.getSQLState()).matches("(01|22|23|27|44|45|54|P0)...")
        || (this == H2 && e.getErrorCode() == 90044);
  }

  /** Whether a statement gave up waiting for a lock. */
  public boolean isLockTimeout(SQLException e) {
    return switch (this) {
      case H2 -> e.getErrorCode() == 50200;
      case POSTGRESQL -> "55P03".equals(e.getSQLState());
      case MARIADB -> e.getErrorCode() == 1205;
    };
  }

  /**
   * Prepares a transaction that has run nothing yet for {@link #lockRows}: it locks no gaps, sees
   * the newest rows, and waits for no lock longer than a second.
   */
  public void beginLocking(Connection connection) throws SQLException {
    if (this != H2) { // There the statement would change the session for good.
      Sql.update(connection, "SET TRANSACTION ISOLATION LEVEL READ COMMITTED");
    }
    if (this == POSTGRESQL) {
      Sql.update(connection, "SET LOCAL lock_timeout = '1s'");
    }
  }

  /** What a locking query does about a row that another transaction has locked. */
  public enum Locked {
    SKIP,
    FAIL,
    WAIT_A_SECOND
  }

  /** The suffix that makes a SELECT lock its rows for a change that leaves their keys alone. */
  public String lockRows(Locked locked) {
    return (this == POSTGRESQL ? " FOR NO KEY UPDATE" : " FOR UPDATE")
        + switch (locked) {
          case SKIP -> " SKIP LOCKED";
          case FAIL -> " NOWAIT";
          case WAIT_A_SECOND -> this == POSTGRESQL ? "" : " WAIT 1";
        };
  }

  /** The suffix that keeps the first rows of a result. */
  public String limit(long rows) {
    return this == MARIADB ? " LIMIT " + rows : " FETCH FIRST " + rows + " ROWS ONLY";
  }

  /** Whether {@code (a, b) > (?, ?)} seeks in an index. MariaDB would read it from its start. */
  public boolean seeksByRowValue() {
    return this != MARIADB;
  }

  /** A column as the text that the database itself reads back as the same value. */
  public String asText(TableColumn column) {
    return "CAST(%s AS %s)".formatted(column.sql(), this == MARIADB ? "CHAR" : "VARCHAR");
  }

  /** The bytes that a column's value takes after any compression by the database that SQL shows. */
  public String sizeOnDisk(TableColumn column) {
    return this == POSTGRESQL ? "pg_column_size(" + column.sql() + ")" : octetLength(column);
  }

  /** The parameter for a time column of the library's tables, which hold UTC on MariaDB. */
  public Object timeParameter(Instant time) {
    OffsetDateTime utc = time.atOffset(ZoneOffset.UTC);
    return this == MARIADB ? utc.toLocalDateTime() : utc;
  }

  /** Reads what {@link #timeParameter} wrote. */
  public Instant getTime(ResultSet row, int index) throws SQLException {
    return this == MARIADB
        ? row.getObject(index, LocalDateTime.class).toInstant(ZoneOffset.UTC)
        : row.getObject(index, OffsetDateTime.class).toInstant();
  }
}
