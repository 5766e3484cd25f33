package io.blobpress.internal.sql;

import io.blobpress.internal.Fault;
import io.blobpress.internal.text.Text;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringWriter;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A column's value as the driver gave it, through standard JDBC only.
 *
 * @param text whether the column is text, which {@code bytes} then holds as UTF-8
 */
@SuppressWarnings("ArrayRecordComponent") // Passed along and never compared.
public record Cell(byte[] bytes, boolean text) {
  /**
   * Reads a binary, text or JSON column; null for SQL NULL.
   *
   * @param maxValueSize the limit on original values; a large object that cannot be within it is
   *     not fetched
   */
  public static @Nullable Cell read(ResultSet row, int column, int maxValueSize)
      throws SQLException {
    Object value = row.getObject(column);
    if (value == null) {
      return null;
    }
    if (value instanceof byte[] bytes) {
      return new Cell(bytes, false);
    }
    if (value instanceof String string) {
      return ofText(string, row, column);
    }
    try {
      // Copied at once: a large object may die with its result set.
      if (value instanceof Clob clob) {
        checkLength(clob.length(), maxValueSize);
        try (Reader in = clob.getCharacterStream()) {
          StringWriter text = new StringWriter();
          in.transferTo(text);
          return new Cell(Text.toUtf8(text.toString()), true);
        }
      }
      if (value instanceof Blob blob) {
        checkLength(blob.length(), maxValueSize);
        try (InputStream in = blob.getBinaryStream()) {
          return new Cell(in.readAllBytes(), false);
        }
      }
    } catch (IOException e) {
      throw new SQLException("the driver failed to read a large object", e);
    }
    return readOther(row, column);
  }

  /**
   * Takes a string that was just read. Bytes that the driver replaced in it are kept, as binary.
   */
  public static Cell ofText(String text, ResultSet row, int column) throws SQLException {
    byte[] utf8 = Text.toUtf8(text);
    byte[] exact =
        text.indexOf('\uFFFD') < 0 ? utf8 : Dialect.bytesBehind(row, column).orElse(utf8);
    return new Cell(exact, Arrays.equals(exact, utf8));
  }

  private static Cell readOther(ResultSet row, int index) throws SQLException {
    ResultSetMetaData result = row.getMetaData();
    String name = result.getColumnName(index);
    TableColumn column =
        new TableColumn(
            name, name, result.getColumnTypeName(index), result.getColumnType(index), 0);
    if (column.holdsText() || column.jdbcType() == Types.SQLXML) {
      return new Cell(Text.toUtf8(row.getString(index)), true);
    }
    throw new Fault(
        Fault.Kind.UNKNOWN_FORMAT,
        column.kind() == TableColumn.Kind.LARGE_OBJECT
            ? Table.largeObjectAdvice(result.getTableName(index), name)
            : column.typeName().equals("BLOB")
                ? "the value is a number, not bytes or text; store it as one of those"
                : "the column is of type "
                    + column.typeName()
                    + "; select a binary, text or JSON column",
        null);
  }

  /** Base64 with line breaks, the most wasteful stored form, stays below one and a half times. */
  public static long maxStoredSize(int maxValueSize) {
    return maxValueSize * 3L / 2 + 128 * 1024;
  }

  private static void checkLength(long length, int maxValueSize) {
    if (length > maxStoredSize(maxValueSize)) {
      throw Fault.tooLarge(length, maxValueSize);
    }
  }

  /** The connection that a row came by, if the driver tells. */
  public static @Nullable Connection connectionOf(ResultSet row) {
    try {
      Statement statement = row.getStatement();
      return statement == null ? null : statement.getConnection();
    } catch (SQLException e) {
      return null; // A disconnected row set: the caller falls back on the pool.
    }
  }

  /** Names a column for a message, as {@code table.column} where the driver knows the table. */
  public static String locate(ResultSet row, int column) {
    try {
      ResultSetMetaData result = row.getMetaData();
      String table = result.getTableName(column);
      return (table == null || table.isEmpty() ? "column " : table + ".")
          + result.getColumnLabel(column);
    } catch (SQLException e) {
      return "column " + column;
    }
  }
}
