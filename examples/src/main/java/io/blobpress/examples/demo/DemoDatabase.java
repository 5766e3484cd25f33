package io.blobpress.examples.demo;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import io.blobpress.migrations.BlobpressMigrations;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Locale;
import java.util.Properties;
import org.flywaydb.core.Flyway;

/**
 * The demo's own schema, with the library's tables and the demo's in it.
 *
 * @param pool connections whose default schema that is
 */
record DemoDatabase(HikariDataSource pool, String product, String schema) implements AutoCloseable {
  private static final int SQLITE_APPLICATION_ID = 0x426c6f62;

  static DemoDatabase open(String url) throws SQLException {
    HikariConfig config = new HikariConfig();
    config.setJdbcUrl(url);
    config.setPassword(System.getenv("BLOBPRESS_PASSWORD"));
    config.setMaximumPoolSize(3);
    Properties credentials = new Properties();
    if (config.getPassword() != null) {
      credentials.setProperty("password", config.getPassword());
    }
    String product;
    String schema;
    // Also keeps an in-memory database alive from one pool to the next.
    try (Connection connection = DriverManager.getConnection(url, credentials)) {
      product = connection.getMetaData().getDatabaseProductName();
      schema =
          product.equals("SQLite")
              ? claimSqliteFile(connection)
              : connection.getMetaData().storesUpperCaseIdentifiers()
                  ? "BLOBPRESS_DEMO"
                  : "blobpress_demo";
      String scripts = product.replace("MySQL", "MariaDB").toLowerCase(Locale.ROOT);
      try (HikariDataSource pool = new HikariDataSource(config)) {
        BlobpressMigrations.migrate(pool, schema);
        Flyway.configure()
            .dataSource(pool)
            .schemas(schema)
            .locations("classpath:io/blobpress/migrations/demo/" + scripts)
            .baselineOnMigrate(true)
            .baselineVersion("0")
            .load()
            .migrate();
      }
      HikariConfig inSchema = new HikariConfig();
      config.copyStateTo(inSchema);
      if (connection.getMetaData().supportsSchemasInTableDefinitions()) {
        inSchema.setSchema(schema);
      } else {
        inSchema.setCatalog(schema);
      }
      return new DemoDatabase(new HikariDataSource(inSchema), product, schema);
    }
  }

  /** A file has one schema, so the demo takes only one that is empty or that it has marked. */
  private static String claimSqliteFile(Connection connection) throws SQLException {
    String foreign =
        "SELECT 1 FROM sqlite_schema, pragma_application_id WHERE application_id <> "
            + SQLITE_APPLICATION_ID;
    try (Statement statement = connection.createStatement()) {
      try (ResultSet tables = statement.executeQuery(foreign)) {
        if (tables.next()) {
          throw new SQLException("the SQLite file has tables already; give the demo a new one");
        }
      }
      statement.execute("PRAGMA application_id = " + SQLITE_APPLICATION_ID);
    }
    return "main";
  }

  @Override
  public void close() {
    pool.close();
  }
}
