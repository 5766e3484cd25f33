package io.blobpress;

import static io.blobpress.Blobpress.DEFAULT_PROFILE;
import static io.blobpress.testing.Engine.H2;
import static io.blobpress.testing.Engine.POSTGRESQL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.blobpress.column.Column;
import io.blobpress.format.Codec;
import io.blobpress.format.Format;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.LoggedWarnings;
import io.blobpress.testing.OrdinaryUser;
import io.blobpress.testing.Samples;
import io.blobpress.testing.TestDatabase;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import javax.sql.DataSource;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Where phrase models are kept, and how they get to other nodes and databases. */
class PhraseTablesTest {
  private static final String MODELS = "SELECT id FROM blobpress_models";

  private TestDatabase database;

  @BeforeEach
  void createTables(TestDatabase testDatabase) {
    database = testDatabase;
    database.createLibraryTables();
  }

  private Blobpress node() {
    return Node.withPhrase(database.dataSource());
  }

  private static String idOf(Blobpress node) {
    return node.inspect(node.encodeText(Node.ORDER)).dictionaryId().orElse("none");
  }

  private static void dropModelTables(TestDatabase from) {
    from.execute("DROP TABLE blobpress_profile_models");
    from.execute("DROP TABLE blobpress_models");
  }

  @DatabaseTest
  void train_model_reachesOtherNodesAndStaysOutOfZstdTables() throws SQLException {
    try (Blobpress trainer = node();
        Blobpress writer = node();
        Blobpress reader = Node.on(database);
        Connection connection = database.dataSource().getConnection()) {
      String id = Node.publishModel(trainer, Node.ORDERS);
      byte[] stored = trainer.type(String.class).encode(Node.ORDER, connection);

      assertThat(trainer.inspect(stored).codec()).contains(Codec.PHRASE);
      assertThat(reader.type(String.class).decode(stored, connection)).isEqualTo(Node.ORDER);
      writer.dictionaries().refresh();
      reader.dictionaries().refresh();
      assertThat(idOf(writer)).isEqualTo(id);
      assertThat(reader.dictionaries().activeId(DEFAULT_PROFILE)).contains(idOf(reader));
      assertThat(database.query("SELECT id FROM blobpress_dictionaries"))
          .containsExactly(idOf(reader));
      assertThat(database.query("SELECT dictionary_id FROM blobpress_profiles")).doesNotContain(id);
      assertThat(database.query(MODELS + " WHERE codec = 'phrase'")).containsExactly(id);
      assertThat(reader.dictionaries().list())
          .extracting(DictionaryInfo::codec)
          .containsExactlyInAnyOrder(Codec.ZSTD, Codec.PHRASE);
    }
  }

  @DatabaseTest
  void activate_modelDictionaryOrNone() {
    try (Blobpress node = node()) {
      String model = Node.publishModel(node, Node.ORDERS);
      Dictionaries all = node.dictionaries();
      String dictionary = all.activeId(DEFAULT_PROFILE, Codec.ZSTD).orElseThrow();

      all.activate(DEFAULT_PROFILE, dictionary);
      assertThat(idOf(node)).isEqualTo(dictionary);
      all.activate(DEFAULT_PROFILE, model);
      assertThat(idOf(node)).isEqualTo(model);
      assertThat(all.activeId(DEFAULT_PROFILE, Codec.ZSTD)).contains(dictionary);
      all.deactivate(DEFAULT_PROFILE);
      assertThat(idOf(node)).isEqualTo("none");
    }
  }

  @DatabaseTest
  void unmigratedTables_serveAllButTrainingAModel(@TempDir Path folder) {
    dropModelTables(database);
    try (LoggedWarnings warnings = LoggedWarnings.collect();
        Blobpress node = node();
        Blobpress zstd = Node.on(database)) {
      String id = Node.publish(zstd, Node.ORDERS);
      node.dictionaries().activate(DEFAULT_PROFILE, id);

      assertThat(idOf(node)).isEqualTo(id);
      assertThat(node.dictionaries().exportTo(folder)).isOne();
      assertThat(node.dictionaries().importFrom(folder)).isZero();
      assertThat(warnings.messages()).isEmpty();
      assertThatThrownBy(() -> node.dictionaries().train(DEFAULT_PROFILE, Node.ORDERS))
          .isInstanceOf(DictionaryException.class)
          .hasMessageContainingAll("V3__models.sql", "BlobpressMigrations");
    }
  }

  @DatabaseTest(POSTGRESQL)
  void modelTablesNotGranted_zstdGoesOn() {
    try (OrdinaryUser user = OrdinaryUser.create(database)) {
      String role = user.url().substring(user.url().lastIndexOf("blobpress_test_"));
      database.execute("REVOKE ALL ON blobpress_models, blobpress_profile_models FROM " + role);
      try (LoggedWarnings warnings = LoggedWarnings.collect();
          Blobpress node =
              Node.builder(database.pool(pool -> pool.setJdbcUrl(user.url()))).build()) {
        assertThat(Node.publish(node, Node.ORDERS)).isEqualTo(idOf(node));
        node.dictionaries().deactivate(DEFAULT_PROFILE);
        assertThat(warnings.messages()).isEmpty();
      }
    }
  }

  @DatabaseTest(H2)
  void rowsOfALaterCodec_areLeftAlone() {
    try (Blobpress node = node()) {
      Node.publishModel(node, Node.ORDERS);
      database.execute("UPDATE blobpress_models SET codec = 'later'");
      database.execute("UPDATE blobpress_profile_models SET codec = 'later'");
    }
    try (Blobpress node = node()) {
      assertThat(node.dictionaries().list())
          .extracting(DictionaryInfo::id)
          .containsExactly(idOf(node));
      node.dictionaries().deactivate(DEFAULT_PROFILE);
      assertThat(database.query("SELECT name FROM blobpress_profile_models")).hasSize(1);
    }
  }

  @DatabaseTest
  void encode_connectionToADatabaseWithoutTheModel_usesNone() throws SQLException {
    TestDatabase other = database.sibling();
    other.createLibraryTables();
    try (Blobpress node = node();
        Blobpress bare = Blobpress.builder().build();
        Connection connection = other.dataSource().getConnection()) {
      Node.publishModel(node, Node.ORDERS);

      assertThat(bare.decodeText(node.type(String.class).encode(Node.ORDER, connection)))
          .isEqualTo(Node.ORDER);
    }
  }

  @DatabaseTest
  void refresh_modelVanishedUnderWrites_storesItAgain() {
    try (Blobpress node = node()) {
      String id = Node.publishModel(node, Node.ORDERS);
      database.execute("DELETE FROM blobpress_profile_models");
      database.execute("DELETE FROM blobpress_models");
      assertThat(idOf(node)).isEqualTo(id);

      node.dictionaries().refresh();

      assertThat(database.query(MODELS)).containsExactly(id);
    }
  }

  @DatabaseTest
  void alteredModel_isRefusedWhileZstdGoesOnAndAnImportMendsIt(@TempDir Path folder) {
    byte[] stored;
    try (Blobpress node = node()) {
      Node.publishModel(node, Node.ORDERS);
      stored = node.encodeText(Node.ORDER);
      node.dictionaries().exportTo(folder);
    }
    database.execute("UPDATE blobpress_models SET content = ?", (Object) Samples.noise(900, 1));
    try (Blobpress node = node()) {
      assertThatThrownBy(() -> node.decode(stored))
          .isInstanceOf(DictionaryException.class)
          .hasMessageContaining("was altered");
      assertThat(node.dictionaries().activeId(DEFAULT_PROFILE, Codec.ZSTD)).contains(idOf(node));

      assertThat(node.dictionaries().importFrom(folder)).isOne();
      assertThat(node.decodeText(stored)).isEqualTo(Node.ORDER);
      assertThat(node.encodeText(Node.ORDER)).isEqualTo(stored);
    }
  }

  @DatabaseTest
  void column_trainsRecompressesAndVerifies() {
    database.execute(
        "CREATE TABLE events (id BIGINT PRIMARY KEY, payload %s)"
            .formatted(database.engine().binaryType()));
    for (int id = 0; id < Node.ORDERS.size(); id++) {
      database.execute("INSERT INTO events VALUES (?, ?)", id, Node.ORDERS.get(id));
    }
    DataSource one = database.pool(pool -> pool.setMaximumPoolSize(1));
    try (Blobpress node =
            Node.builder(one).defaults(all -> all.codec(Codec.PHRASE).read(Format.PLAIN)).build();
        Blobpress reader = Node.on(database)) {
      Column column = Column.of(node, one, "events", "payload");
      String profile = column.profile().name();
      assertThat(column.train().result().explanation()).contains("a phrase model of");
      node.dictionaries().train(profile, Node.ORDERS, 1 << 30);

      assertThat(column.recompress().run().rewritten()).isEqualTo(Node.ORDERS.size());
      assertThat(column.recompress().run().rewritten()).isZero();
      assertThat(column.verify().run().failed()).isZero();
      byte[] stored = (byte[]) database.query("SELECT payload FROM events WHERE id = 7").get(0);
      assertThat(reader.inspect(stored).codec()).contains(Codec.PHRASE);
      assertThat(reader.decode(stored)).isEqualTo(Node.ORDERS.get(7));
    }
  }

  @DatabaseTest(H2)
  void export_servesAnotherDatabaseAndTheClassPath(@TempDir Path folder) throws IOException {
    String id;
    byte[] stored;
    try (Blobpress node = node()) {
      id = Node.publishModel(node, Node.ORDERS);
      stored = node.encodeText(Node.ORDER);
      assertThat(node.dictionaries().exportTo(folder)).isEqualTo(2);
    }
    TestDatabase other = database.sibling();
    other.createLibraryTables();
    try (Blobpress node = Node.withPhrase(other.dataSource())) {
      assertThat(node.dictionaries().importFrom(folder)).isEqualTo(2);
      assertThat(node.encodeText(Node.ORDER)).isEqualTo(stored);
    }
    Thread thread = Thread.currentThread();
    ClassLoader original = thread.getContextClassLoader();
    try (URLClassLoader loader = new URLClassLoader(new URL[] {folder.toUri().toURL()}, original)) {
      thread.setContextClassLoader(loader);
      try (Blobpress node =
          Blobpress.builder()
              .dictionariesFromClasspath("")
              .defaults(all -> all.codec(Codec.PHRASE))
              .build()) {
        assertThat(idOf(node)).isEqualTo(id);
        assertThat(node.decodeText(stored)).isEqualTo(Node.ORDER);
      }
    } finally {
      thread.setContextClassLoader(original);
    }
    dropModelTables(other);
    try (Blobpress node = Node.on(other)) {
      assertThatThrownBy(() -> node.dictionaries().importFrom(folder))
          .hasMessageContaining("V3__models.sql");
      Files.delete(folder.resolve("phrase-models.properties"));
      assertThatThrownBy(() -> node.dictionaries().importFrom(folder))
          .hasMessageContaining("phrase-models.properties is missing");
    }
  }
}
