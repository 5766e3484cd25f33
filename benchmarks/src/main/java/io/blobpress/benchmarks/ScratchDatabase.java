package io.blobpress.benchmarks;

import com.zaxxer.hikari.HikariDataSource;
import io.blobpress.migrations.BlobpressMigrations;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Random;
import javax.sql.DataSource;

/** A database of one run's own, with the library's tables. Closing drops it. */
public final class ScratchDatabase implements AutoCloseable {
  private final String name = "blobpress_run_" + Long.toHexString(new Random().nextLong());
  private final String server;
  private final HikariDataSource pool = new HikariDataSource();

  /**
   * Takes the URL of a PostgreSQL or MariaDB server; for H2, {@code jdbc:h2:mem:} or {@code
   * jdbc:h2:FOLDER/}.
   */
  public ScratchDatabase(String server) throws SQLException {
    this.server = server;
    if (isH2()) {
      pool.setJdbcUrl(server + name);
    } else {
      onServer("CREATE DATABASE " + name + (isPostgreSql() ? "" : " CHARACTER SET utf8mb4"));
      pool.setJdbcUrl(server.replaceFirst("(//[^/?]+)(/[^?]*)?", "$1/" + name));
    }
    pool.setMaximumPoolSize(4);
    try {
      BlobpressMigrations.migrate(pool);
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  public boolean isPostgreSql() {
    return server.startsWith("jdbc:postgresql:");
  }

  public boolean isH2() {
    return server.startsWith("jdbc:h2:");
  }

  public String url() {
    return pool.getJdbcUrl();
  }

  public DataSource pool() {
    return pool;
  }

  public void execute(String sql) throws SQLException {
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
    if (isH2()) {
      try (pool) {
        execute("DROP ALL OBJECTS DELETE FILES");
      }
    } else {
      pool.close();
      onServer("DROP DATABASE " + name + (isPostgreSql() ? " WITH (FORCE)" : ""));
    }
  }
}
