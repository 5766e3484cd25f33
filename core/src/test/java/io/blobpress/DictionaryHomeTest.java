package io.blobpress;

import static io.blobpress.Blobpress.DEFAULT_PROFILE;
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
import io.blobpress.testing.LoggedWarnings;
import io.blobpress.testing.Samples;
import io.blobpress.testing.TestDatabase;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import javax.sql.DataSource;
import org.junit.jupiter.api.BeforeEach;

/** Rows are written on connections that may lead to another database than the dictionaries'. */
class DictionaryHomeTest {
  private static final String DICTIONARIES = "SELECT id FROM blobpress_dictionaries";

  private final List<TrainingResult> trainings = new CopyOnWriteArrayList<>();
  private TestDatabase home;
  private TestDatabase other;

  @BeforeEach
  void createTables(TestDatabase database) {
    home = database;
    other = database.sibling();
    for (TestDatabase each : List.of(home, other)) {
      each.createLibraryTables();
      each.execute("CREATE TABLE notes (payload $BINARY)");
    }
  }

  @DatabaseTest
  void set_databaseLacksTheDictionary_writesWithoutCountsAndWarnsOnce() throws SQLException {
    try (LoggedWarnings warnings = LoggedWarnings.collect();
        Blobpress node = Node.on(home)) {
      String id = publish(node, ORDERS);
      for (int i = 0; i < 3; i++) {
        insert(node, other.dataSource());
        insert(node, home.dataSource());
      }

      assertThat(dictionariesOfRows(node, other)).containsOnly("none");
      assertThat(dictionariesOfRows(node, home)).containsOnly(id);
      assertThat(node.profile(DEFAULT_PROFILE).stats().outcomes())
          .containsEntry(BlobpressListener.Outcome.DICTIONARY_NOT_IN_DATABASE, 3L);
      assertThat(warnings.messages()).singleElement().asString().contains(id, "Separate");
    }
    assertThat(other.query(DICTIONARIES)).isEmpty();
  }

  @DatabaseTest
  void set_databaseWithoutTheTables_leavesTheTransactionUsable() throws SQLException {
    other.execute("DROP TABLE blobpress_profiles");
    other.execute("DROP TABLE blobpress_dictionaries");
    try (Blobpress node = Node.on(home);
        Connection connection = other.dataSource().getConnection()) {
      publish(node, ORDERS);
      connection.setAutoCommit(false);
      insert(node, connection, ORDER);
      connection.commit();

      assertThat(dictionariesOfRows(node, other)).containsExactly("none");
    }
  }

  @DatabaseTest
  void set_dictionaryArrivesInTheOtherDatabase_usesItAfterARefresh() throws SQLException {
    try (Blobpress node = Node.on(home);
        Blobpress there = Node.on(other)) {
      String id = publish(node, ORDERS);
      insert(node, other.dataSource());
      assertThat(publish(there, ORDERS)).isEqualTo(id);
      node.dictionaries().refresh();
      insert(node, other.dataSource());

      assertThat(dictionariesOfRows(node, other)).containsExactlyInAnyOrder("none", id);
    }
  }

  @DatabaseTest
  void set_manyRowsAndLoansOfOneConnection_asksTheDatabaseOnce() throws SQLException {
    DataSource one = home.pool(config -> config.setMaximumPoolSize(1));
    try (Blobpress node = Node.on(home)) {
      String id = publish(node, ORDERS);
      insert(node, one);
      node.dictionaries().refresh();
      home.execute("ALTER TABLE blobpress_dictionaries RENAME TO out_of_sight");
      insert(node, one);
      insert(node, Routing.dataSource(() -> Routing.lent(one.getConnection())));

      assertThat(dictionariesOfRows(node, home)).containsExactly(id, id, id);
    }
  }

  @DatabaseTest({POSTGRESQL, MARIADB, MYSQL})
  void set_connectionTurnsToASchemaWithItsOwnTables_checksAgain() throws SQLException {
    boolean schemas = home.engine() == POSTGRESQL;
    String a = schemas ? "public" : (String) home.query("SELECT DATABASE()").get(0);
    String b = schemas ? "b" : (String) other.query("SELECT DATABASE()").get(0);
    if (schemas) {
      home.execute("CREATE SCHEMA b");
      for (String table : List.of("blobpress_dictionaries", "blobpress_profiles", "notes")) {
        home.execute("CREATE TABLE b.%s (LIKE %s INCLUDING ALL)".formatted(table, table));
      }
    }
    try (Blobpress unnamed = Node.on(home)) {
      String id = publish(unnamed, ORDERS);
      try (Blobpress named = Blobpress.builder().dictionaries(home.dataSource(), a).build()) {
        for (Blobpress node : List.of(unnamed, named)) {
          try (Connection connection = home.pool(config -> {}).getConnection()) {
            insert(node, connection, ORDER);
            connection.createStatement().execute((schemas ? "SET search_path = " : "USE ") + b);
            insert(node, connection, ORDER);
            assertThat(
                    node.inspect(node.type(String.class).encode(ORDER, connection)).dictionaryId())
                .isEmpty();
            assertThat(node.dictionaries().serves(connection, a)).isTrue();
            assertThat(node.dictionaries().serves(connection, b)).isFalse();
          }
        }
      }

      assertThat(dictionariesOfRows(unnamed, home)).containsExactly(id, id);
      assertThat(home.query("SELECT payload FROM " + b + ".notes"))
          .hasSize(2)
          .allMatch(stored -> unnamed.inspect((byte[]) stored).dictionaryId().isEmpty());
    }
  }

  @DatabaseTest
  void set_dictionariesInSeparateDatabase_usesThemAndRepairsForOlderRows() throws SQLException {
    try (Blobpress node =
        Node.builder(home.dataSource()).dictionariesInSeparateDatabase().build()) {
      String id =
          node.dictionaries()
              .train(DEFAULT_PROFILE, ORDERS, 0, other.dataSource())
              .dictionaryId()
              .orElseThrow();
      insert(node, other.dataSource());
      node.dictionaries().refresh();
      home.execute("DELETE FROM blobpress_profiles");
      home.execute("DELETE FROM blobpress_dictionaries");
      node.dictionaries().refresh();

      assertThat(dictionariesOfRows(node, other)).containsExactly(id);
      assertThat(home.query(DICTIONARIES)).containsExactly(id);
    }
  }

  @DatabaseTest(H2)
  void encode_afterAWriteToAnotherDatabase_usesNoDictionary() throws SQLException {
    try (Blobpress node = Node.on(home)) {
      String id = publish(node, ORDERS);
      insert(node, home.dataSource());
      assertThat(Node.writesWith(node)).isEqualTo(id);
      insert(node, other.dataSource());

      assertThat(Node.writesWith(node)).isEqualTo("none");
    }
  }

  @DatabaseTest
  void autoTrain_rowsOfAnotherDatabase_areNeverSampled() throws SQLException {
    try (Blobpress node = automatic().build();
        Connection here = home.dataSource().getConnection();
        Connection there = other.dataSource().getConnection()) {
      for (int i = 0; i < 100; i++) {
        insert(node, there, Samples.logRecord(i));
        insert(node, here, Samples.order(i));
      }
      Node.await("a training", () -> !trainings.isEmpty());
    }
    assertThat(home.query("SELECT content FROM blobpress_dictionaries"))
        .singleElement()
        .satisfies(
            content ->
                assertThat((byte[]) content)
                    .asString()
                    .contains("neighbour")
                    .doesNotContain("resynchronized"));
  }

  @DatabaseTest
  @SuppressWarnings("ThreadLocalUsage") // One for each run of the test.
  void train_dataSourceLeadsThisThreadElsewhere_isRefused() {
    ThreadLocal<TestDatabase> tenant = ThreadLocal.withInitial(() -> home);
    DataSource routing = Routing.dataSource(() -> tenant.get().dataSource().getConnection());
    try (Blobpress node = Node.builder(routing).build()) {
      tenant.set(other);

      assertThatThrownBy(() -> publish(node, ORDERS))
          .isInstanceOf(DictionaryException.class)
          .hasMessageContaining("one Blobpress for each");
      assertThatThrownBy(node.dictionaries()::list).isInstanceOf(DictionaryException.class);
    }
    assertThat(home.query(DICTIONARIES)).isEmpty();
  }

  @DatabaseTest
  void refresh_dataSourceIsSwitchedToAnotherDatabase_copiesNoDictionaryThere() throws SQLException {
    AtomicReference<TestDatabase> current = new AtomicReference<>(home);
    DataSource routing = Routing.dataSource(() -> current.get().dataSource().getConnection());
    try (Blobpress node = Node.builder(routing).build()) {
      publish(node, ORDERS);
      insert(node, routing);
      current.set(other);
      insert(node, routing);
      node.dictionaries().refresh();

      assertThat(dictionariesOfRows(node, other)).containsExactly("none");
    }
    assertThat(other.query(DICTIONARIES)).isEmpty();
  }

  @DatabaseTest
  void decode_dictionaryOnlyInTheRowsOwnDatabase_findsIt() throws SQLException {
    try (Blobpress node = Node.on(home);
        Blobpress there = Node.on(other);
        Connection connection = other.dataSource().getConnection()) {
      publish(there, ORDERS);

      assertThat(node.type(String.class).decode(there.encodeText(ORDER), connection))
          .isEqualTo(ORDER);
    }
  }

  private Blobpress.Builder automatic() {
    return Node.builder(home.dataSource())
        .defaults(all -> all.autoTrain(100, Duration.ofDays(1)))
        .listener(
            new BlobpressListener() {
              @Override
              public void onTraining(TrainingResult result) {
                trainings.add(result);
              }
            });
  }

  static void insert(Blobpress node, DataSource dataSource) throws SQLException {
    try (Connection connection = dataSource.getConnection()) {
      insert(node, connection, ORDER);
    }
  }

  static void insert(Blobpress node, Connection connection, String text) throws SQLException {
    try (PreparedStatement insert = connection.prepareStatement("INSERT INTO notes VALUES (?)")) {
      node.type(String.class).set(insert, 1, text);
      insert.executeUpdate();
    }
  }

  static List<String> dictionariesOfRows(Blobpress node, TestDatabase database) {
    return database.query("SELECT payload FROM notes").stream()
        .map(stored -> node.inspect((byte[]) stored).dictionaryId().orElse("none"))
        .toList();
  }
}
