package io.blobpress.internal.sql;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Types;
import java.util.Optional;

/**
 * The SQL that walks a unique key page by page, and meets each row once. It changes no session
 * setting, and so selects each key as any other query on that connection would.
 *
 * @param position for a key that cannot say where its row stands, a text to select that can
 * @param comparison compares a row with a key or position, with {@link #OPERATOR} for the operator
 * @param parameters how many times a comparison takes that key or position
 */
public record ScanOrder(
    Dialect dialect,
    TableColumn key,
    Optional<String> position,
    String comparison,
    int parameters) {
  /** No name holds this character. */
  private static final String OPERATOR = "\0";

  /** The most bytes that InnoDB's ordered indexes take of a key. */
  private static final int LONGEST_INDEXED_KEY = 3072;

  /** A character sorts as up to eight weights of two bytes, on up to three levels. */
  private static final int SORT_BYTES_PER_CHARACTER = 48;

  private static final long DEFAULT_SORT_LENGTH = 1024;
  private static final long MAX_SORT_LENGTH = 8 * 1024 * 1024;
  private static final long DEFAULT_SORT_BUFFER = 2 * 1024 * 1024;

  public static ScanOrder of(Connection connection, Table table, TableColumn key)
      throws SQLException {
    Dialect dialect = table.dialect();
    String plain = key.sql() + OPERATOR + "?";
    if (dialect == Dialect.MARIADB) {
      if (key.typeName().equalsIgnoreCase("TIMESTAMP")) {
        return byInstant(key);
      }
      if (new TableFacts(table).columnsWithoutOrder(connection).contains(key.name())) {
        return byNumber(key, "CAST(" + key.sql() + " + 0 AS UNSIGNED)", "CAST(? AS UNSIGNED)");
      }
      if (key.jdbcType() == Types.REAL) { // A FLOAT is not equal to its own digits.
        return new ScanOrder(dialect, key, Optional.of(key.sql() + " + 0e0"), plain, 1);
      }
    }
    // A Java type with a zone cannot hold a local time that the JVM's zone skips.
    return key.jdbcType() == Types.TIMESTAMP
        ? new ScanOrder(dialect, key, Optional.of(dialect.asText(key)), plain, 1)
        : new ScanOrder(dialect, key, Optional.empty(), plain, 1);
  }

  private static ScanOrder byNumber(TableColumn key, String number, String parameter) {
    return new ScanOrder(
        Dialect.MARIADB, key, Optional.of(number), number + OPERATOR + parameter, 1);
  }

  /**
   * A local time names two instants when the clocks go back, so seconds since 1970 are compared. An
   * index can seek only to a local time: the one of the position, less any change of the clocks
   * within a day of it.
   */
  private static ScanOrder byInstant(TableColumn key) {
    String seconds = "UNIX_TIMESTAMP(" + key.sql() + ")";
    String given = "CAST(? AS DECIMAL(20, 6))";
    String clockChange =
        "ABS(TIMESTAMPDIFF(SECOND, FROM_UNIXTIME(%s - 86400), FROM_UNIXTIME(%s + 86400)) - 172800)"
            .formatted(given, given);
    String seek =
        "%s >= FROM_UNIXTIME(%s) - INTERVAL COALESCE(%s, 86400) SECOND"
            .formatted(key.sql(), given, clockChange);
    return new ScanOrder(
        Dialect.MARIADB, key, Optional.of(seconds), seek + " AND " + seconds + OPERATOR + given, 4);
  }

  /** The condition for the rows after a key or position. */
  public String after() {
    return comparison.replace(OPERATOR, " > ");
  }

  /** The condition for the row at a key or position. */
  public String at() {
    return comparison.replace(OPERATOR, " = ");
  }

  /**
   * The start of a SELECT that sorts by the whole key. Left alone, MariaDB sorts by the first 1,024
   * bytes. It reads the first comment as part of the statement, and MySQL the second.
   */
  public String select(Connection connection, String table) throws SQLException {
    if (dialect != Dialect.MARIADB || key.kind() == TableColumn.Kind.OTHER) {
      return "SELECT ";
    }
    long characters = key.capacity();
    if (characters > LONGEST_INDEXED_KEY) { // The page reads the whole table too.
      String longest = "SELECT MAX(CHAR_LENGTH(" + key.sql() + ")) FROM " + table;
      characters = Sql.list(connection, longest, row -> row.getLong(1)).get(0);
    }
    long length = Math.min(MAX_SORT_LENGTH, characters * SORT_BYTES_PER_CHARACTER);
    if (length <= DEFAULT_SORT_LENGTH) {
      return "SELECT ";
    }
    String sortLength = "max_sort_length=" + length;
    // The server wants room for 15 rows.
    String buffer = "sort_buffer_size=" + Math.max(DEFAULT_SORT_BUFFER, 20 * length);
    return "/*M! SET STATEMENT %s, %s FOR */ SELECT /*+ SET_VAR(%s) SET_VAR(%s) */ "
        .formatted(sortLength, buffer, sortLength, buffer);
  }
}
