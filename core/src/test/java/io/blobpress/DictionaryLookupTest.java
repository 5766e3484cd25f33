package io.blobpress;

import static io.blobpress.Node.ORDER;
import static io.blobpress.Node.ORDERS;
import static io.blobpress.Node.publish;
import static io.blobpress.testing.Engine.H2;
import static io.blobpress.testing.Engine.MARIADB;
import static io.blobpress.testing.Engine.MYSQL;
import static io.blobpress.testing.Engine.POSTGRESQL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Samples;
import io.blobpress.testing.TestDatabase;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import javax.sql.DataSource;
import org.junit.jupiter.api.BeforeEach;

/** A node meets the id of a dictionary that it does not have. */
class DictionaryLookupTest {
  private static final String ROWS = "SELECT payload FROM notes ORDER BY id";

  @BeforeEach
  void createTables(TestDatabase database) {
    database.createLibraryTables();
    database.execute("CREATE TABLE notes (id INT PRIMARY KEY, payload $BINARY)");
  }

  @DatabaseTest
  void get_readOnlyTransactionOnAPoolOfOne_loadsTheDictionary(TestDatabase database)
      throws SQLException {
    DataSource one =
        database.pool(
            config -> {
              config.setMaximumPoolSize(1);
              config.setReadOnly(true);
              config.setAutoCommit(false);
            });
    try (Blobpress reader = Node.builder(one).build()) {
      writeWithNewDictionary(database, 0);

      try (Connection connection = one.getConnection()) {
        if (database.engine().isMySqlFamily()) {
          connection.createStatement().execute("START TRANSACTION READ ONLY");
        }
        assertThat(read(reader, connection, ROWS)).containsExactly(ORDER);
      }
    }
  }

  @DatabaseTest
  void get_inTheMiddleOfAStreamedScan_losesNoRow(TestDatabase database) throws SQLException {
    DataSource one = poolOfOne(database);
    try (Blobpress reader = Node.builder(one).build()) {
      for (int id = 0; id < 20; id++) {
        if (id == 9) {
          writeWithNewDictionary(database, id);
        } else {
          database.execute("INSERT INTO notes VALUES (?, ?)", id, reader.encodeText(ORDER));
        }
      }

      try (Connection connection = one.getConnection()) {
        connection.setAutoCommit(false);
        assertThat(read(reader, connection, ROWS)).isEqualTo(Collections.nCopies(20, ORDER));
      }
    }
  }

  /** Connector/J streams at this fetch size only, and then allows no second query. */
  @DatabaseTest(MYSQL)
  void get_whileConnectorJStreams_findsTheDictionaryInThePool(TestDatabase database)
      throws SQLException {
    try (Blobpress reader = Node.on(database);
        Connection connection = database.dataSource().getConnection();
        Statement statement = connection.createStatement()) {
      writeWithNewDictionary(database, 0);
      database.execute("INSERT INTO notes VALUES (1, ?)", (Object) reader.encodeText(ORDER));
      statement.setFetchSize(Integer.MIN_VALUE);

      List<String> read = new ArrayList<>();
      try (ResultSet rows = statement.executeQuery(ROWS)) {
        while (rows.next()) {
          read.add(reader.type(String.class).get(rows, 1));
        }
      }
      assertThat(read).containsExactly(ORDER, ORDER);
    }
  }

  @DatabaseTest
  void decode_dictionaryNewerThanTheCallersSnapshot_findsIt(TestDatabase database)
      throws SQLException {
    try (Blobpress reader = Node.on(database);
        Connection connection = snapshot(database.dataSource())) {
      byte[] stored = writeWithNewDictionary(database, 0);

      assertThat(reader.type(String.class).decode(stored, connection)).isEqualTo(ORDER);
    }
  }

  @DatabaseTest({MARIADB, MYSQL})
  void get_lockingReadSeesPastItsSnapshot_needsNoSecondConnection(TestDatabase database)
      throws SQLException {
    DataSource one = poolOfOne(database);
    try (Blobpress reader = Node.builder(one).build();
        Connection connection = snapshot(one)) {
      writeWithNewDictionary(database, 0);

      assertThat(read(reader, connection, ROWS + " FOR UPDATE")).containsExactly(ORDER);
    }
  }

  @DatabaseTest(POSTGRESQL)
  void decode_rowFromAnotherDatabase_findsTheDictionaryInThePool(TestDatabase database)
      throws SQLException {
    try (Blobpress reader = Node.on(database);
        Connection other = DriverManager.getConnection("jdbc:h2:mem:")) {
      byte[] stored = writeWithNewDictionary(database, 0);

      assertThat(reader.type(String.class).decode(stored, other)).isEqualTo(ORDER);
    }
  }

  @DatabaseTest
  void get_dictionaryMissing_namesItsIdAndTheTable(TestDatabase database) throws SQLException {
    byte[] stored = writeWithNewDictionary(database, 0);
    database.execute("DELETE FROM blobpress_profiles");
    database.execute("DELETE FROM blobpress_dictionaries");

    try (Blobpress reader = Node.on(database);
        Connection connection = database.dataSource().getConnection()) {
      assertThatThrownBy(() -> read(reader, connection, ROWS))
          .isInstanceOf(DictionaryException.class)
          .hasMessageContaining(reader.inspect(stored).dictionaryId().orElseThrow())
          .hasMessageMatching("(?i).*payload: .*not found in table .*blobpress_dictionaries.*");
    }
  }

  @DatabaseTest(H2)
  void get_dictionaryMissingOnAPoolOfOne_failsEachRowWithoutDeadlock(TestDatabase database)
      throws SQLException {
    writeWithNewDictionary(database, 0);
    database.execute("DELETE FROM blobpress_profiles");
    database.execute("DELETE FROM blobpress_dictionaries");
    DataSource one = poolOfOne(database);

    try (Blobpress reader = Node.builder(one).build();
        Connection connection = one.getConnection()) {
      for (int i = 0; i < 200; i++) {
        assertThatThrownBy(() -> read(reader, connection, ROWS))
            .isInstanceOf(DictionaryException.class)
            .hasMessageContaining("import it");
      }
    }
  }

  @DatabaseTest(H2)
  void decode_everyConnectionIsHeldByAReader_failsAtMostOne(TestDatabase database)
      throws Exception {
    DataSource pool = database.pool(config -> config.setMaximumPoolSize(10));
    try (Blobpress reader = Node.builder(pool).build()) {
      byte[] stored = writeWithNewDictionary(database, 0);
      List<Callable<String>> transactions = new ArrayList<>();
      for (int i = 0; i < 10; i++) {
        Connection held = pool.getConnection();
        transactions.add(
            () -> {
              try (held) {
                return reader.decodeText(stored);
              } catch (DictionaryException e) {
                return e.getMessage();
              }
            });
      }
      ExecutorService threads = Executors.newCachedThreadPool();
      List<String> results = new ArrayList<>();
      for (Future<String> result : threads.invokeAll(transactions)) {
        results.add(result.get());
      }
      threads.shutdown();

      results.removeIf(ORDER::equals);
      assertThat(results).singleElement().asString().contains("decode(bytes, connection)");
    }
  }

  @DatabaseTest
  void decode_dictionaryAltered_namesItsIdAndTheTable(TestDatabase database) {
    byte[] stored = writeWithNewDictionary(database, 0);
    byte[] content = (byte[]) database.query("SELECT content FROM blobpress_dictionaries").get(0);
    content[content.length - 20] ^= 1;
    database.execute("UPDATE blobpress_dictionaries SET content = ?", content);

    try (Blobpress reader = Node.on(database)) {
      assertThatThrownBy(() -> reader.decode(stored))
          .isInstanceOf(DictionaryException.class)
          .hasMessageContaining(reader.inspect(stored).dictionaryId().orElseThrow())
          .hasMessageMatching("(?i).*blobpress_dictionaries.* was altered.*");
      assertThat(Node.writesWith(reader)).isEqualTo("none");
    }
  }

  @DatabaseTest(H2)
  void decode_noPlaceForDictionaries_saysWhatToCall(TestDatabase database) {
    byte[] stored = writeWithNewDictionary(database, 0);

    try (Blobpress reader = Blobpress.builder().build()) {
      assertThatThrownBy(() -> reader.decode(stored))
          .isInstanceOf(DictionaryException.class)
          .hasMessageContaining("dictionaries(dataSource)");
    }
  }

  @DatabaseTest(POSTGRESQL)
  void get_tablesMissing_leavesTheCallersTransactionUsable(TestDatabase database)
      throws SQLException {
    // One node has located the tables before they go, and so runs a statement that fails.
    try (Blobpress early = Node.on(database)) {
      writeWithNewDictionary(database, 0);
      database.execute("DROP TABLE blobpress_profiles, blobpress_dictionaries");
      try (Blobpress late = Node.on(database);
          Connection connection = database.dataSource().getConnection()) {
        connection.setAutoCommit(false);
        connection.createStatement().execute("INSERT INTO notes VALUES (1, NULL)");

        for (Blobpress reader : List.of(early, late)) {
          assertThatThrownBy(() -> read(reader, connection, ROWS))
              .isInstanceOf(DictionaryException.class)
              .hasMessageContaining("the look-up failed");
        }
        connection.commit();
      }
    }

    assertThat(database.query("SELECT id FROM notes")).hasSize(2);
  }

  @DatabaseTest(H2)
  void decode_cacheEvictsWhileThreadsUseItsEntries_givesTheRightBytes(TestDatabase database)
      throws Exception {
    try (Blobpress node = Node.builder(database.dataSource()).dictionaryCacheSize(1).build()) {
      List<String> ids = new ArrayList<>();
      List<byte[]> stored = new ArrayList<>();
      for (int i = 0; i < 5; i++) {
        node.dictionaries().deactivate(Blobpress.DEFAULT_PROFILE);
        ids.add(publish(node, Samples.orders(60 + i)));
        stored.add(node.encodeText(Samples.order(i)));
      }
      Callable<Boolean> mixedUse =
          () -> {
            Random random = new Random(Thread.currentThread().getId());
            for (int i : random.ints(400, 0, ids.size()).toArray()) {
              assertThat(node.decodeText(stored.get(i))).isEqualTo(Samples.order(i));
              assertThat(node.decode(node.encode(ORDERS.get(i)))).isEqualTo(ORDERS.get(i));
              if (random.nextInt(20) == 0) {
                node.dictionaries().activate(Blobpress.DEFAULT_PROFILE, ids.get(i));
              }
            }
            return true;
          };
      ExecutorService threads = Executors.newCachedThreadPool();

      List<Future<Boolean>> results = threads.invokeAll(Collections.nCopies(6, mixedUse));

      threads.shutdown();
      for (Future<Boolean> result : results) {
        assertThat(result.get()).isTrue();
      }
      assertThat(ids).doesNotHaveDuplicates();
    }
  }

  private static byte[] writeWithNewDictionary(TestDatabase database, int id) {
    try (Blobpress writer = Node.on(database)) {
      publish(writer, ORDERS);
      byte[] stored = writer.encodeText(ORDER);
      database.execute("INSERT INTO notes VALUES (?, ?)", id, stored);
      return stored;
    }
  }

  private static DataSource poolOfOne(TestDatabase database) {
    return database.pool(config -> config.setMaximumPoolSize(1));
  }

  private static Connection snapshot(DataSource dataSource) throws SQLException {
    Connection connection = dataSource.getConnection();
    connection.setTransactionIsolation(Connection.TRANSACTION_REPEATABLE_READ);
    connection.setAutoCommit(false);
    connection.createStatement().executeQuery("SELECT id FROM blobpress_dictionaries").close();
    return connection;
  }

  private static List<String> read(Blobpress reader, Connection connection, String query)
      throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.setFetchSize(2);
      ResultSet rows = statement.executeQuery(query);
      List<String> texts = new ArrayList<>();
      while (rows.next()) {
        texts.add(reader.type(String.class).get(rows, 1));
      }
      return texts;
    }
  }
}
