package io.blobpress.benchmarks.column;

import com.zaxxer.hikari.HikariDataSource;
import io.blobpress.migrations.BlobpressMigrations;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Random;
import javax.sql.DataSource;

/** A database of one run's own on a PostgreSQL or MariaDB server, with the library's tables. */
final class ScratchDatabase implements AutoCloseable {
  private final String name = "blobpress_run_" + Long.toHexString(new Random().nextLong());
  private final String server;
  private final HikariDataSource pool = new HikariDataSource();

  ScratchDatabase(String server) throws SQLException {
    this.server = server;
    onServer("CREATE DATABASE " + name + (isPostgreSql() ? "" : " CHARACTER SET utf8mb4"));
    pool.setJdbcUrl(server.replaceFirst("(//[^/?]+)(/[^?]*)?", "$1/" + name));
    pool.setMaximumPoolSize(4);
    try {
      BlobpressMigrations.migrate(pool);
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  boolean isPostgreSql() {
    return server.startsWith("jdbc:postgresql:");
  }

  String url() {
    return pool.getJdbcUrl();
  }

  DataSource pool() {
    return pool;
  }

  void execute(String sql) throws SQLException {
    execute(pool.getConnection(), sql);
  }

  private void onServer(String sql) throws SQLException {
    execute(DriverManager.getConnection(server), sql);
  }

  private static void execute(Connection connection, String sql) throws SQLException {
    try (connection;
        Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  @Override
  public void close() throws SQLException {
    pool.close();
    onServer("DROP DATABASE " + name + (isPostgreSql() ? " WITH (FORCE)" : ""));
  }
}
