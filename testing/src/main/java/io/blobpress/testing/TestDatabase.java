package io.blobpress.testing;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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
  private final Servers servers;
  private final List<TestDatabase> siblings = new CopyOnWriteArrayList<>();
  private final List<HikariDataSource> pools = new CopyOnWriteArrayList<>();
  private final HikariDataSource dataSource;

  private TestDatabase(Engine engine, String url, Runnable drop, Servers servers) {
    this.servers = servers;
    this.engine = engine;
    this.url = url;
    this.drop = drop;
    this.dataSource = pool(config -> config.setMaximumPoolSize(8));
  }

  static TestDatabase create(Engine engine, Servers servers) {
    String name = "blobpress_test_" + UUID.randomUUID().toString().replace("-", "");
    Host.Created created = engine.host().create(name, servers);
    return new TestDatabase(engine, created.url(), created.drop(), servers);
  }

  public Engine engine() {
    return engine;
  }

  /** The JDBC URL, credentials included. Other processes can use it, except on H2. */
  public String url() {
    return url;
  }

  /** The host, port, database, user and, if there is one, password of a server's URL. */
  public Map<String, String> login() {
    URI address = URI.create(url.substring("jdbc:".length()));
    Map<String, String> login = new HashMap<>();
    Pattern.compile("([^&=]+)=([^&]*)")
        .matcher(Objects.toString(address.getQuery(), ""))
        .results()
        .forEach(parameter -> login.put(parameter.group(1), parameter.group(2)));
    int usualPort = ((Host.Server) engine.host()).usualPort();
    login.put("host", address.getHost());
    login.put("port", String.valueOf(address.getPort() < 0 ? usualPort : address.getPort()));
    login.put("database", address.getPath().substring(1));
    return login;
  }

  /** Another empty database of the same engine, dropped with this one. */
  public TestDatabase sibling() {
    TestDatabase sibling = create(engine, servers);
    siblings.add(sibling);
    return sibling;
  }

  /** A pool whose default schema is a new one of this name, on PostgreSQL or H2. */
  public HikariDataSource inNewSchema(String schema) {
    execute("CREATE SCHEMA " + engine.quote(schema));
    return pool(config -> config.setSchema(schema));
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
    if (config.isReadOnly() && engine == Engine.SQLITE) {
      config.addDataSourceProperty("open_mode", "1"); // Its driver takes this only as it opens.
    }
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

  /**
   * Refuses rows that fail a condition, which starts with a column's name. MySQL ignores a CHECK
   * before 8.0.16, so there triggers raise the error that later versions give.
   */
  public void addCheck(String table, String condition) {
    if (engine != Engine.MYSQL) {
      execute("ALTER TABLE %s ADD CONSTRAINT refuse CHECK (%s)".formatted(table, condition));
      return;
    }
    for (String event : List.of("INSERT", "UPDATE")) {
      execute(
          ("CREATE TRIGGER refuse_%1$s BEFORE %1$s ON %2$s FOR EACH ROW IF NOT (NEW.%3$s)"
                  + " THEN SIGNAL SQLSTATE 'HY000' SET MYSQL_ERRNO = 3819; END IF")
              .formatted(event, table, condition));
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
    siblings.forEach(TestDatabase::close);
    pools.forEach(HikariDataSource::close);
    drop.run();
  }
}
