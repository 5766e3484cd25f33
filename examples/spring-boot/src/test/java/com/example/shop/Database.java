package com.example.shop;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.UUID;

/** An empty database, on the servers that the library's own tests use. Closing drops it. */
final class Database implements AutoCloseable {
  private final String name = "shop_" + UUID.randomUUID().toString().replace("-", "");
  private final String server;
  private EmbeddedPostgres embedded;

  Database(String engine) throws SQLException, IOException {
    assumeTrue(System.getenv().getOrDefault("BLOBPRESS_TEST_ENGINES", engine).contains(engine));
    String variable = "BLOBPRESS_TEST_" + engine + "_URL";
    String url = System.getenv(variable);
    if (url == null && engine.equals("POSTGRESQL")) {
      embedded = EmbeddedPostgres.start();
      url = embedded.getJdbcUrl("postgres", "postgres");
    }
    if (url == null && System.getenv("BLOBPRESS_TEST_STRICT") != null) {
      throw new IllegalStateException(variable + " is not set");
    }
    assumeTrue(url != null, variable + " is not set");
    server = url;
    run("CREATE DATABASE " + name);
  }

  String url() {
    return server.replaceFirst("(//[^/?]+)(/[^?]*)?", "$1/" + name);
  }

  private void run(String sql) throws SQLException {
    try (Connection connection = DriverManager.getConnection(server);
        Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  @Override
  public void close() throws SQLException, IOException {
    run("DROP DATABASE " + name + (server.contains(":postgresql:") ? " WITH (FORCE)" : ""));
    if (embedded != null) {
      embedded.close();
    }
  }
}
