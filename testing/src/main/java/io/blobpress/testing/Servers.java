package io.blobpress.testing;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.containers.JdbcDatabaseContainer;
import org.testcontainers.mariadb.MariaDBContainer;
import org.testcontainers.postgresql.PostgreSQLContainer;

/** Finds or starts the database servers, once for a test run. Each URL holds its credentials. */
final class Servers implements AutoCloseable {
  private final List<JdbcDatabaseContainer<?>> containers = new ArrayList<>();
  private @Nullable EmbeddedPostgres embedded;
  private final Map<String, String> urls = new HashMap<>();

  synchronized String urlOf(Host.Server server) {
    String given = System.getenv("BLOBPRESS_TEST_" + server.name() + "_URL");
    return given != null
        ? given
        : urls.computeIfAbsent(server.name(), name -> server.start().apply(this));
  }

  String startPostgresql() {
    return hasDocker() ? start(new PostgreSQLContainer("postgres:15")) : startEmbedded();
  }

  String startMariaDb() {
    Prerequisites.require(hasDocker(), "MariaDB needs BLOBPRESS_TEST_MARIADB_URL or Docker");
    return start(new MariaDBContainer("mariadb:10.11").withUsername("root"));
  }

  String startMySql() {
    Prerequisites.require(false, "MySQL needs BLOBPRESS_TEST_MYSQL_URL");
    throw new AssertionError("unreachable");
  }

  private static boolean hasDocker() {
    return DockerClientFactory.instance().isDockerAvailable();
  }

  private String start(JdbcDatabaseContainer<?> container) {
    container.start();
    containers.add(container);
    String url = container.getJdbcUrl();
    return "%s%suser=%s&password=%s"
        .formatted(
            url, url.contains("?") ? "&" : "?", container.getUsername(), container.getPassword());
  }

  private String startEmbedded() {
    try {
      embedded = EmbeddedPostgres.builder().start();
      return embedded.getJdbcUrl("postgres", "postgres");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public synchronized void close() throws IOException {
    containers.forEach(JdbcDatabaseContainer::stop);
    if (embedded != null) {
      embedded.close();
    }
  }
}
