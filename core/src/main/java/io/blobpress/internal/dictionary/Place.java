package io.blobpress.internal.dictionary;

import java.sql.Connection;
import java.sql.SQLException;

/**
 * The dictionary tables that a connection leads to.
 *
 * @param server the running server, which a restart or a failover changes
 * @param url how the connection was made, which they do not change. It may hold a password.
 */
public record Place(DictionaryTables tables, String server, String url) {
  static Place of(Connection connection, DictionaryTables tables) throws SQLException {
    return new Place(tables, tables.dialect().server(connection), urlOf(connection));
  }

  static String urlOf(Connection connection) throws SQLException {
    return String.valueOf(connection.getMetaData().getURL());
  }

  /** Whether both are the same tables of one running server, however they were reached. */
  boolean isSame(Place other) {
    return tables.equals(other.tables) && server.equals(other.server);
  }

  /** Whether this is {@code earlier}, or what took its place after a restart or a failover. */
  boolean continues(Place earlier) {
    return isSame(earlier) || (tables.equals(earlier.tables) && url.equals(earlier.url));
  }

  @Override
  public String toString() {
    return "table " + tables.dictionaries();
  }
}
