package io.blobpress.jdbi;

import io.blobpress.internal.sql.Dialect;
import io.blobpress.internal.sql.Sql;
import io.blobpress.internal.sql.SqlFunction;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jdbi.v3.core.Handle;

/**
 * Knows a repository's table as each connection has it. The statements name the table as the user
 * did, so the database finds it; what is kept here is its columns and engine.
 */
final class Tenants<K, V> {
  private final SqlFunction<Connection, Values<K, V>> describe;
  private final Dialect dialect;
  private final Map<String, Values<K, V>> byDatabase = new ConcurrentHashMap<>();

  Tenants(Dialect dialect, SqlFunction<Connection, Values<K, V>> describe) {
    this.dialect = dialect;
    this.describe = describe;
  }

  Values<K, V> on(Handle handle) throws SQLException {
    String database = dialect.failsSilently() ? Sql.databaseOf(handle.getConnection()) : "";
    Values<K, V> values = byDatabase.get(database);
    if (values == null) {
      values = describe.apply(handle.getConnection());
      byDatabase.put(database, values);
    }
    return values;
  }
}
