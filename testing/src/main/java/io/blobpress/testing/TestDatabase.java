package io.blobpress.testing;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An empty database of one test's own, dropped when the test ends. */
public final class TestDatabase implements AutoCloseable {
  private final Engine engine;
  private final String url;
  private final Runnable drop;
  private final List<HikariDataSource> pools = new CopyOnWriteArrayList<>();
  private final HikariDataSource dataSource;

  private TestDatabase(Engine engine, String url, Runnable drop) {
    this.engine = engine;
    this.url = url;
    this.drop = drop;
    this.dataSource = pool(config -> config.setMaximumPoolSize(8));
  }

  static TestDatabase create(Engine engine, Servers servers) {
    String name = "blobpress_test_" + UUID.randomUUID().toString().replace("-", "");
    return switch (engine) {
      case H2 -> inMemory(engine, name);
      case H2_POSTGRESQL_MODE -> inMemory(engine, name + ";MODE=PostgreSQL;DATABASE_TO_LOWER=TRUE");
      case POSTGRESQL -> onServer(engine, servers.postgresql(), name, "", " WITH (FORCE)");
      case MARIADB -> onServer(engine, servers.mariadb(), name, " CHARACTER SET utf8mb4", "");
    };
  }

  private static TestDatabase inMemory(Engine engine, String nameAndOptions) {
    String url = "jdbc:h2:mem:" + nameAndOptions + ";DB_CLOSE_DELAY=-1";
    return new TestDatabase(engine, url, () -> run(url, "SHUTDOWN"));
  }

  private static TestDatabase onServer(
      Engine engine, String server, String name, String createOptions, String dropOptions) {
    run(server, "CREATE DATABASE " + name + createOptions);
    return new TestDatabase(
        engine,
        server.replaceFirst("(//[^/?]+)(/[^?]*)?", "$1/" + name),
        () -> run(server, "DROP DATABASE " + name + dropOptions));
  }

  private static void run(String url, String sql) {
    try (Connection connection = DriverManager.getConnection(url);
        Statement statement = connection.createStatement()) {
      statement.execute(sql);
    } catch (SQLException e) {
      throw new IllegalStateException(sql, e);
    }
  }

  public Engine engine() {
    return engine;
  }

  /** The JDBC URL, credentials included. Other processes can use it, except on H2. */
  public String url() {
    return url;
  }

  /** A pool of eight connections. */
  public HikariDataSource dataSource() {
    return dataSource;
  }

  /** Another pool, closed with this database. */
  public HikariDataSource pool(Consumer<HikariConfig> settings) {
    HikariConfig config = new HikariConfig();
    config.setJdbcUrl(url);
    config.setMinimumIdle(0);
    config.setConnectionTimeout(20_000);
    settings.accept(config);
    HikariDataSource pool = new HikariDataSource(config);
    pools.add(pool);
    return pool;
  }

  /** Runs a statement. {@code $BINARY} and {@code $TEXT} stand for the engine's column types. */
  public void execute(String sql, @Nullable Object... parameters) {
    query(sql, parameters);
  }

  /** The first column of each row, with large objects as {@code byte[]} and {@code String}. */
  public List<@Nullable Object> query(String sql, @Nullable Object... parameters) {
    String typed = sql.replace("$BINARY", engine.binaryType()).replace("$TEXT", engine.textType());
    try (Connection connection = dataSource.getConnection();
        PreparedStatement statement = connection.prepareStatement(typed)) {
      for (int i = 0; i < parameters.length; i++) {
        statement.setObject(i + 1, parameters[i]);
      }
      List<@Nullable Object> values = new ArrayList<>();
      if (statement.execute()) {
        ResultSet rows = statement.getResultSet();
        while (rows.next()) {
          Object value = rows.getObject(1);
          values.add(
              value instanceof Clob
                  ? rows.getString(1)
                  : value instanceof Blob ? rows.getBytes(1) : value);
        }
      }
      return values;
    } catch (SQLException e) {
      throw new IllegalStateException(typed, e);
    }
  }

  /** Creates the library's tables in the default schema, from the scripts in {@code migrations}. */
  public void createLibraryTables() {
    Path folder =
        Prerequisites.projectRoot()
            .resolve("migrations/src/main/resources/io/blobpress/migrations/library")
            .resolve(engine.scriptFolder());
    try (Stream<Path> scripts = Files.list(folder)) {
      for (Path script : scripts.sorted().toList()) {
        Pattern.compile(";\n").splitAsStream(Files.readString(script)).forEach(this::execute);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    pools.forEach(HikariDataSource::close);
    drop.run();
  }
}
