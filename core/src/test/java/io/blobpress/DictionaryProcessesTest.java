package io.blobpress;

import static io.blobpress.testing.Engine.POSTGRESQL;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.zaxxer.hikari.HikariDataSource;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.JavaProcess;
import io.blobpress.testing.Samples;
import io.blobpress.testing.TestDatabase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.stream.LongStream;
import javax.sql.DataSource;
import org.junit.jupiter.api.io.TempDir;

/** Two JVMs write, read and retrain on one database, and one is killed as it publishes. */
class DictionaryProcessesTest {
  private static final String VICTIM_IS_PUBLISHING =
      "SELECT pid FROM pg_stat_activity WHERE datname = current_database()"
          + " AND application_name = 'victim' AND wait_event_type = 'Lock'"
          + " AND query LIKE 'UPDATE %blobpress_profiles%'";

  @TempDir Path logs;

  @DatabaseTest(POSTGRESQL)
  void publish_processKilledHalfway_everyRowReads(TestDatabase database) throws Exception {
    database.createLibraryTables();
    database.execute("CREATE TABLE notes (n SERIAL, seed BIGINT PRIMARY KEY, payload BYTEA)");
    Process victim = start(database, "victim", 0);
    Process survivor = start(database, "survivor", 1_000_000_000);
    try {
      await(
          List.of(victim, survivor),
          () ->
              dictionaries(database) >= 8
                  && database
                          .query(
                              "SELECT 1 FROM notes GROUP BY seed / 1000000000 HAVING count(*) > 100")
                          .size()
                      == 2);

      // With the profile's row locked, a publisher stops between its insert and its commit.
      int published;
      try (Connection blocker = database.dataSource().getConnection()) {
        blocker.setAutoCommit(false);
        blocker.createStatement().execute("SELECT * FROM blobpress_profiles FOR UPDATE");
        await(List.of(victim), () -> !database.query(VICTIM_IS_PUBLISHING).isEmpty());
        victim.destroyForcibly().waitFor();
        published = dictionaries(database);
        blocker.rollback();
      }
      await(List.of(survivor), () -> dictionaries(database) >= published + 2);
      survivor.getOutputStream().close();

      assertThat(survivor.waitFor(3, TimeUnit.MINUTES)).isTrue();
      assertThat(survivor.exitValue()).as(this::output).isZero();
    } finally {
      victim.destroyForcibly();
      survivor.destroyForcibly();
    }
    try (Blobpress fresh = Node.on(database)) {
      assertThat(check(fresh, database.dataSource(), Integer.MAX_VALUE)).hasSizeGreaterThan(5);
    }
  }

  /** Takes a JDBC URL and a first seed, and works until its standard input ends. */
  public static void main(String[] arguments) throws Exception {
    CompletableFuture<Void> stop = CompletableFuture.runAsync(DictionaryProcessesTest::drainInput);
    try (HikariDataSource pool = new HikariDataSource()) {
      pool.setJdbcUrl(arguments[0]);
      pool.setMaximumPoolSize(2);
      try (Blobpress node = Node.builder(pool).dictionaryRefresh(Duration.ofMillis(200)).build()) {
        for (long first = Long.parseLong(arguments[1]); !stop.isDone(); first += 100) {
          List<byte[]> samples =
              LongStream.range(first, first + 100).mapToObj(DictionaryProcessesTest::row).toList();
          node.dictionaries().train(Blobpress.DEFAULT_PROFILE, samples);
          write(node, pool, first);
          check(node, pool, 200);
        }
      }
    }
  }

  /** The kind of row changes with every hundred, so that there is always a better dictionary. */
  private static byte[] row(long seed) {
    return (seed / 100 % 2 == 0 ? Samples.order(seed) : Samples.logRecord(seed)).getBytes(UTF_8);
  }

  private static void write(Blobpress node, DataSource pool, long first) throws SQLException {
    try (Connection connection = pool.getConnection();
        PreparedStatement insert =
            connection.prepareStatement("INSERT INTO notes (seed, payload) VALUES (?, ?)")) {
      for (long seed = first; seed < first + 30; seed++) {
        insert.setLong(1, seed);
        node.type(byte[].class).set(insert, 2, row(seed));
        insert.execute();
      }
    }
  }

  /** Compares the newest rows with what was written, and returns the dictionaries they use. */
  private static Set<String> check(Blobpress node, DataSource pool, int count) throws SQLException {
    Set<String> used = new HashSet<>();
    try (Connection connection = pool.getConnection();
        PreparedStatement newest =
            connection.prepareStatement(
                "SELECT seed, payload FROM notes ORDER BY n DESC LIMIT ?")) {
      newest.setInt(1, count);
      ResultSet rows = newest.executeQuery();
      while (rows.next()) {
        assertThat(node.type(byte[].class).get(rows, 2)).isEqualTo(row(rows.getLong(1)));
        node.inspect(rows.getBytes(2)).dictionaryId().ifPresent(used::add);
      }
    }
    return used;
  }

  private static void drainInput() {
    try {
      System.in.readAllBytes();
    } catch (IOException e) {
      throw new IllegalStateException(e);
    }
  }

  private Process start(TestDatabase database, String name, long firstSeed) throws IOException {
    String url =
        database.url() + (database.url().contains("?") ? "&" : "?") + "ApplicationName=" + name;
    return JavaProcess.of(getClass(), List.of("-Xmx128m"), url, Long.toString(firstSeed))
        .redirectOutput(ProcessBuilder.Redirect.appendTo(logs.resolve("output").toFile()))
        .start();
  }

  private void await(List<Process> alive, BooleanSupplier condition) {
    Node.await(
        "the processes",
        () -> {
          assertThat(alive).as(this::output).allMatch(Process::isAlive);
          return condition.getAsBoolean();
        });
  }

  private String output() {
    try {
      return Files.readString(logs.resolve("output"));
    } catch (IOException e) {
      return e.toString();
    }
  }

  private static int dictionaries(TestDatabase database) {
    return database.query("SELECT id FROM blobpress_dictionaries").size();
  }
}
