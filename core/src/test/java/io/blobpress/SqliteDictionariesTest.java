package io.blobpress;

import static io.blobpress.Blobpress.DEFAULT_PROFILE;
import static io.blobpress.testing.Engine.SQLITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.blobpress.column.Column;
import io.blobpress.format.Format;
import io.blobpress.internal.sql.Sql;
import io.blobpress.stream.StreamStore;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Samples;
import io.blobpress.testing.TestDatabase;
import java.io.ByteArrayInputStream;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import javax.sql.DataSource;
import org.junit.jupiter.api.Timeout;

/** Dictionaries beside the one writer that SQLite allows, and in memory. */
@Timeout(180)
class SqliteDictionariesTest {
  private static final String INSERT = "INSERT INTO events (payload) VALUES (?)";

  /** A database in each journal mode. */
  private static List<TestDatabase> bothModes(TestDatabase wal) {
    TestDatabase journal = wal.sibling();
    assertThat(journal.query("PRAGMA journal_mode = DELETE")).containsExactly("delete");
    for (TestDatabase db : List.of(wal, journal)) {
      db.createLibraryTables();
      db.execute("CREATE TABLE events (id INTEGER PRIMARY KEY, payload BLOB)");
    }
    return List.of(wal, journal);
  }

  private static Connection begin(DataSource database) throws SQLException {
    Connection connection = database.getConnection();
    connection.setAutoCommit(false);
    return connection;
  }

  @DatabaseTest(SQLITE)
  void train_inTheCallersTransaction_failsWithAdviceAndLeavesItUsable(TestDatabase database)
      throws SQLException {
    for (TestDatabase db : bothModes(database)) {
      try (Blobpress node = Node.on(db);
          Connection own = begin(db.dataSource())) {
        // With a rollback journal, even a reader holds up a commit.
        Sql.query(
            own,
            db == database ? INSERT + " RETURNING id" : "SELECT ? FROM events",
            rows -> rows.next(),
            1);

        assertThatThrownBy(() -> Node.publish(node, Node.ORDERS))
            .isInstanceOf(DatabaseException.class)
            .hasMessageContainingAll("one writer", "commit it first");
        Sql.update(own, INSERT, 2);
        own.commit();

        assertThat(db.query("SELECT payload FROM events")).contains(2);
        assertThat(node.dictionaries().list()).isEmpty();
        assertThat(Node.publish(node, Node.ORDERS)).isEqualTo(Node.writesWith(node));
      }
    }
  }

  @DatabaseTest(SQLITE)
  void autoTrain_duringTheCallersTransaction_publishesAfterIt(TestDatabase database)
      throws SQLException {
    for (TestDatabase db : bothModes(database)) {
      try (Blobpress node =
              Node.builder(db.dataSource())
                  .dictionaryRefresh(Duration.ofMillis(50))
                  .defaults(profile -> profile.autoTrain(100, Duration.ofDays(1)))
                  .build();
          Connection own = begin(db.dataSource())) {
        for (byte[] order : Samples.orders(100)) {
          Sql.update(
              own,
              INSERT,
              (Object) node.profile(DEFAULT_PROFILE).type(byte[].class).encode(order, own));
        }
        Node.await("the first refused attempt", SqliteDictionariesTest::trainerPauses);
        assertThat(node.dictionaries().list()).isEmpty();
        own.commit();

        Node.await("the dictionary", () -> !Node.writesWith(node).equals("none"));
        assertThat(db.query("SELECT COUNT(*) FROM events")).containsExactly(100);
      }
    }
  }

  @DatabaseTest(SQLITE)
  void phraseModel_waitsForTheOneWriterAndServesItsTransaction(TestDatabase database)
      throws Exception {
    for (TestDatabase db : bothModes(database)) {
      try (Blobpress node = Node.withPhrase(db.dataSource());
          Blobpress reader = Node.on(db);
          Connection own = begin(db.dataSource())) {
        Sql.update(own, INSERT, 1);
        CompletableFuture<String> model =
            CompletableFuture.supplyAsync(
                () -> Node.publishModel(node, Node.ORDERS),
                task -> new Thread(task, "blobpress-training-by-hand").start());
        Node.await("the first refused attempt", SqliteDictionariesTest::trainerPauses);
        own.commit();
        String id = model.get();

        byte[] stored = node.type(String.class).encode(Node.ORDER, own);
        Sql.update(own, INSERT, (Object) stored);
        assertThat(node.inspect(stored).dictionaryId()).contains(id);
        assertThat(reader.type(String.class).decode(stored, own)).isEqualTo(Node.ORDER);
        own.commit();
      }
    }
  }

  private static boolean trainerPauses() {
    return Thread.getAllStackTraces().entrySet().stream()
        .filter(thread -> thread.getKey().getName().startsWith("blobpress-training"))
        .flatMap(thread -> Arrays.stream(thread.getValue()))
        .anyMatch(frame -> frame.getMethodName().equals("sleep"));
  }

  @DatabaseTest(SQLITE)
  void encode_firstInATransaction_doesNotCostItTheWaitForTheLock(TestDatabase database)
      throws Exception {
    for (TestDatabase db : bothModes(database)) {
      try (Blobpress node = Node.on(db);
          Connection other = begin(db.dataSource());
          Connection own = begin(db.dataSource())) {
        String id = Node.publish(node, Node.ORDERS);
        Sql.update(other, INSERT, 1);
        CompletableFuture<byte[]> encoded =
            CompletableFuture.supplyAsync(
                () -> node.profile(DEFAULT_PROFILE).type(String.class).encode(Node.ORDER, own));
        Thread.sleep(300);
        other.commit();

        Sql.update(own, INSERT, (Object) encoded.get());
        own.commit();

        assertThat(node.inspect(encoded.get()).dictionaryId()).contains(id);
      }
    }
  }

  @DatabaseTest(SQLITE)
  void refresh_immediateTransactions_takesNoLockAndKeepsTheMode(TestDatabase database)
      throws SQLException {
    for (TestDatabase db : bothModes(database)) {
      DataSource immediate =
          db.pool(config -> config.setJdbcUrl(db.url() + "&transaction_mode=IMMEDIATE"));
      try (Blobpress node = Node.builder(immediate).build()) {
        Node.publish(node, Node.ORDERS);
        try (Connection own = begin(immediate);
            Connection other = db.dataSource().getConnection()) {
          node.dictionaries().refresh();

          assertThat(node.dictionaries().list()).hasSize(1);
          assertThat(Sql.number(own, "PRAGMA busy_timeout")).isEqualTo(10_000);
          Sql.number(other, "PRAGMA busy_timeout = 0");
          assertThatThrownBy(() -> Sql.update(other, INSERT, 1)).hasMessageContaining("BUSY");
        }
      }
    }
  }

  @DatabaseTest(SQLITE)
  void inMemory_onOneConnectionOrShared_hasDictionariesJobsAndStreams(TestDatabase db)
      throws Exception {
    bothModes(db);
    for (String name :
        List.of(":memory:", "file:/shared?vfs=memdb", "file:shared?mode=memory&cache=shared")) {
      DataSource memory =
          db.pool(
              config -> {
                config.setJdbcUrl("jdbc:sqlite:" + name);
                config.setMaximumPoolSize(name.equals(":memory:") ? 1 : 3);
              });
      try (Connection connection = memory.getConnection()) {
        for (Object table : db.query("SELECT sql FROM sqlite_schema WHERE type = 'table'")) {
          Sql.update(connection, (String) table);
        }
        for (byte[] order : Node.ORDERS) {
          Sql.update(connection, INSERT, (Object) order);
        }
      }
      try (Blobpress node = Node.builder(memory).defaults(p -> p.read(Format.PLAIN)).build()) {
        Column column = Column.of(node, memory, "events", "payload");
        StreamStore streams = StreamStore.create(node, memory);

        assertThat(column.train().result().published()).as(name).isTrue();
        assertThat(column.recompress().run().rewritten()).isEqualTo(Node.ORDERS.size());
        streams.writer("a").write(new ByteArrayInputStream(Node.ORDERS.get(0)));
        assertThat(streams.get("a").newInputStream()).hasBinaryContent(Node.ORDERS.get(0));
      }
    }
  }
}
