package io.blobpress;

import static io.blobpress.DictionaryHomeTest.dictionariesOfRows;
import static io.blobpress.DictionaryHomeTest.insert;
import static io.blobpress.Node.ORDER;
import static io.blobpress.Node.ORDERS;
import static io.blobpress.Node.publish;
import static io.blobpress.testing.Engine.H2;
import static io.blobpress.testing.Engine.POSTGRESQL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.TestDatabase;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import javax.sql.DataSource;
import org.junit.jupiter.api.BeforeEach;

/** A failover, a restore or an operator takes away the dictionary that a node writes with. */
class LostDictionaryTest {
  private TestDatabase database;

  @BeforeEach
  void createTables(TestDatabase each) {
    database = each;
    database.createLibraryTables();
    database.execute("CREATE TABLE notes (payload $BINARY)");
  }

  @DatabaseTest
  void set_newConnectionAfterAFailover_writesWithoutTheDictionary() throws SQLException {
    try (Blobpress node = Node.on(database)) {
      publish(node, ORDERS);
      loseDictionaries();
      insert(node, database.pool(config -> {}));

      assertThat(dictionariesOfRows(node, database)).containsExactly("none");
    }
    assertThat(stored()).isEmpty();
  }

  @DatabaseTest
  void close_checkedConnectionOutlivedARestore_storesTheDictionaryAgain() throws SQLException {
    DataSource one = database.pool(config -> config.setMaximumPoolSize(1));
    try (Blobpress node = Node.on(database)) {
      publish(node, ORDERS);
      insert(node, one);
      node.dictionaries().refresh();
      loseDictionaries();
      insert(node, one);
    }
    try (Blobpress reader = Node.on(database)) {
      assertThat(database.query("SELECT payload FROM notes"))
          .map(stored -> reader.decodeText((byte[]) stored))
          .containsExactly(ORDER, ORDER);
    }
  }

  @DatabaseTest
  void refresh_valueWasEncodedWithALostDictionary_storesItAgain() {
    try (Blobpress node = Node.on(database)) {
      publish(node, ORDERS);
      loseDictionaries();
      byte[] stored = node.encodeText(ORDER);

      node.dictionaries().refresh();

      try (Blobpress other = Node.on(database)) {
        assertThat(other.decodeText(stored)).isEqualTo(ORDER);
      }
    }
  }

  @DatabaseTest(H2)
  void refresh_lostDictionaryCannotBeStored_stopsWritingWithItAndTriesAgain() {
    try (Blobpress node = Node.on(database)) {
      String id = publish(node, ORDERS);
      loseDictionaries();
      node.encodeText(ORDER);
      database.execute("ALTER TABLE blobpress_dictionaries ADD CONSTRAINT shut CHECK (ratio < 0)");

      assertThatThrownBy(node.dictionaries()::refresh).isInstanceOf(DatabaseException.class);
      assertThat(Node.writesWith(node)).isEqualTo("none");
      database.execute("ALTER TABLE blobpress_dictionaries DROP CONSTRAINT shut");
      node.dictionaries().refresh();

      assertThat(stored()).containsExactly(id);
    }
  }

  @DatabaseTest
  void refresh_nothingWrittenSinceItWasLastSeen_leavesItDeleted() throws SQLException {
    try (Blobpress node = Node.on(database)) {
      publish(node, ORDERS);
      insert(node, database.dataSource());
      node.dictionaries().refresh();
      loseDictionaries();

      node.dictionaries().refresh();

      assertThat(Node.writesWith(node)).isEqualTo("none");
    }
    assertThat(stored()).isEmpty();
  }

  @DatabaseTest(POSTGRESQL)
  void refresh_whilePgRestoreIsConnected_repairsOnlyAfterIt() throws Exception {
    try (Blobpress node = Node.on(database)) {
      String id = publish(node, ORDERS);
      node.encodeText(ORDER);
      try (Connection restore =
          DriverManager.getConnection(database.url() + "&ApplicationName=pg_restore")) {
        loseDictionaries();
        node.dictionaries().refresh();
        assertThat(stored()).isEmpty();
      }

      Node.await(
          "the repair",
          () -> {
            node.dictionaries().refresh();
            return stored().contains(id);
          });
    }
  }

  @DatabaseTest(POSTGRESQL)
  void refresh_restoreHasNotYetAddedThePrimaryKey_repairsOnlyAfterIt() {
    try (Blobpress node = Node.on(database)) {
      String id = publish(node, ORDERS);
      node.encodeText(ORDER);
      loseDictionaries();
      database.execute(
          "ALTER TABLE blobpress_dictionaries DROP CONSTRAINT blobpress_dictionaries_pkey CASCADE");

      node.dictionaries().refresh();
      assertThat(stored()).isEmpty();
      database.execute("ALTER TABLE blobpress_dictionaries ADD PRIMARY KEY (id)");
      node.dictionaries().refresh();

      assertThat(stored()).containsExactly(id);
    }
  }

  private void loseDictionaries() {
    database.execute("DELETE FROM blobpress_profiles");
    database.execute("DELETE FROM blobpress_dictionaries");
  }

  private List<Object> stored() {
    return database.query("SELECT id FROM blobpress_dictionaries");
  }
}
