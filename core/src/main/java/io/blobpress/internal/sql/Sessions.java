package io.blobpress.internal.sql;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Tells connections, and the servers behind them, apart. */
public final class Sessions {
  private static final List<Class<?>> DRIVER_TYPES =
      Stream.of(
              "org.postgresql.PGConnection",
              "org.mariadb.jdbc.Connection",
              "com.mysql.cj.jdbc.JdbcConnection",
              "org.h2.jdbc.JdbcConnection")
          .flatMap(name -> load(name).stream())
          .toList();

  private Sessions() {}

  private static Optional<Class<?>> load(String name) {
    try {
      return Optional.of(Class.forName(name, false, Sessions.class.getClassLoader()));
    } catch (ClassNotFoundException | LinkageError e) {
      return Optional.empty();
    }
  }

  /** The driver's connection behind a pool's. Some wrappers unwrap only to a driver's own type. */
  public static Object physical(Connection connection) throws SQLException {
    for (Class<?> type : DRIVER_TYPES) {
      if (connection.isWrapperFor(type)) {
        return connection.unwrap(type);
      }
    }
    return connection.isWrapperFor(Connection.class)
        ? connection.unwrap(Connection.class)
        : connection;
  }

  /**
   * Names the server process and, where schemas live inside one, the database. It holds the time of
   * the server's start, so that a copy or a replica differs from its source.
   */
  public static String server(Connection connection, Dialect dialect) throws SQLException {
    String sql =
        switch (dialect) {
          case H2 -> "SELECT COALESCE(DATABASE_PATH(), DATABASE())";
          case POSTGRESQL ->
              "SELECT current_database() || ' ' || extract(epoch FROM pg_postmaster_start_time())";
          case MARIADB -> "SELECT CONCAT_WS(' ', @@hostname, @@port, UUID_SHORT() >> 24)";
        };
    return Sql.list(connection, sql, row -> row.getString(1)).get(0);
  }

  /** Whether more than one schema has a table of this name. */
  public static boolean isInSeveralSchemas(Connection connection, Dialect dialect, String table)
      throws SQLException {
    return Sql.list(connection, dialect.tablesNamed(), row -> row.getString(1), table).size() > 1;
  }

  /** Whether a restore is seen to be filling a table. A dump adds the primary key last. */
  public static boolean isBeingRestored(Connection connection, Dialect dialect, String table)
      throws SQLException {
    return dialect == Dialect.POSTGRESQL
        && Sql.list(
                connection,
                "SELECT EXISTS (SELECT 1 FROM pg_catalog.pg_stat_activity"
                    + " WHERE datname = current_database() AND application_name = 'pg_restore')"
                    + " OR NOT EXISTS (SELECT 1 FROM pg_catalog.pg_index"
                    + " WHERE indrelid = CAST(? AS regclass) AND indisunique)",
                row -> row.getBoolean(1),
                table)
            .get(0);
  }
}
