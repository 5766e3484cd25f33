package io.blobpress.internal.sql;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.Locale;
import java.util.Optional;

/**
 * The largest value that can be written to a column whole. MariaDB cuts a longer one without an
 * error in non-strict mode, and drops the connection for one over its packet limit.
 */
public record WriteLimit(Dialect dialect, TableColumn column, long maxStatementSize, boolean hex) {
  /** Room for the statement around the value. */
  private static final int STATEMENT_TEXT = 16 * 1024;

  public static WriteLimit of(Connection connection, Table table, TableColumn column)
      throws SQLException {
    Dialect dialect = table.dialect();
    return new WriteLimit(
        dialect, column, dialect.maxStatementSize(connection), dialect.sendsHex(connection));
  }

  /** Returns why {@code stored} cannot be written, if it cannot. */
  public Optional<String> refusal(byte[] stored) {
    long length = stored.length;
    if (length > column.capacity() && column.holdsText()) {
      length = new String(stored, UTF_8).codePoints().count();
    }
    if (length > column.capacity()) {
      return Optional.of(
          String.format(
              Locale.ROOT,
              "stored value of %,d bytes does not fit the column, which holds %,d; widen the column",
              stored.length,
              column.capacity()));
    }
    long room = maxStatementSize - Math.min(STATEMENT_TEXT, maxStatementSize / 8);
    if (stored.length > room / 2 && (hex || dialect.sizeInStatement(stored) > room)) {
      return Optional.of(
          String.format(
              Locale.ROOT,
              "stored value of %,d bytes does not fit the server's max_allowed_packet of %,d; raise"
                  + " that, or keep values of this size in a StreamStore",
              stored.length,
              maxStatementSize));
    }
    return Optional.empty();
  }
}
