package io.blobpress.jdbi;

import static io.blobpress.testing.Engine.MARIADB;
import static io.blobpress.testing.Engine.MYSQL;
import static io.blobpress.testing.Engine.POSTGRESQL;
import static io.blobpress.testing.Engine.SQLITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.blobpress.Blobpress;
import io.blobpress.ValueTooLargeException;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Samples;
import io.blobpress.testing.TestDatabase;
import java.sql.Connection;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.jdbi.v3.core.Jdbi;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

class RepositoryTenantTest extends RepositoryFixture {
  private static final String COLUMNS = "(id BIGINT PRIMARY KEY, payload $BINARY)";

  private final String first = "a" + UUID.randomUUID().toString().replace("-", "");
  private final String second = first + "b";
  private String tenant = first;

  @BeforeEach
  void routeByTenant(TestDatabase db) {
    db.execute("CREATE SCHEMA " + first);
    db.execute("CREATE SCHEMA " + second);
    db.execute("CREATE TABLE " + first + ".events " + COLUMNS);
    String use =
        switch (db.engine()) {
          case MARIADB, MYSQL -> "USE ";
          case POSTGRESQL -> "SET search_path = nowhere, ";
          default -> "SET SCHEMA ";
        };
    var pool = db.pool(config -> config.setMaximumPoolSize(1));
    jdbi =
        Jdbi.create(
            () -> {
              Connection connection = pool.getConnection();
              try (var statement = connection.createStatement()) {
                statement.execute(use + tenant);
              }
              return connection;
            });
  }

  @AfterEach
  void dropDatabases(TestDatabase db) {
    if (db.engine().isMySqlFamily()) {
      db.execute("DROP SCHEMA " + first);
      db.execute("DROP SCHEMA " + second);
    }
  }

  @DatabaseTest(POSTGRESQL)
  void qualifiedName_schemaWithItsOwnDictionaries_usesNoOthers(TestDatabase db) {
    db.createLibraryTables();
    db.execute("CREATE TABLE " + first + ".blobpress_dictionaries (LIKE blobpress_dictionaries)");
    db.execute("CREATE TABLE " + second + ".events " + COLUMNS);
    try (Blobpress shared = Blobpress.builder().dictionaries(db.dataSource()).build()) {
      shared.dictionaries().train("events", Samples.orders(100));
      for (String schema : List.of(first, second)) {
        CompressedRepository<Long, String> events =
            CompressedRepository.builder(Long.class, String.class)
                .table(schema + ".events")
                .columns("id", "payload")
                .build(Jdbi.create(db.dataSource()), shared);
        events.putAll(Map.of(1L, Samples.order(1)));

        assertThat(shared.inspect(events.findStored(1L).orElseThrow()).dictionaryId().isPresent())
            .isEqualTo(schema.equals(second));
      }
    }
  }

  @DatabaseTest(except = SQLITE) // It has no default schema to switch.
  void unqualifiedName_followsTheConnection(TestDatabase db) {
    db.execute("CREATE TABLE " + second + ".events " + COLUMNS);
    CompressedRepository<Long, String> events = repository("events", String.class);
    events.putAll(Map.of(1L, "A's", 9L, "A's too"));

    tenant = second;
    assertThat(events.find(1L)).isEmpty();
    assertThat(events.size(1L)).isEmpty();
    assertThat(events.delete(9L)).isFalse();
    events.put(1L, "B's");
    events.insert(2L, "two");
    events.update(9L, "nine", old -> old + "!");
    assertThat(events.count()).isEqualTo(3);
    assertThat(events.<List<String>>scan(rows -> rows.map(Map.Entry::getValue).toList()))
        .containsExactly("B's", "two", "nine!");

    tenant = first;
    assertThat(events.findAll(List.of(1L, 2L, 9L))).isEqualTo(Map.of(1L, "A's", 9L, "A's too"));
  }

  @DatabaseTest(except = SQLITE) // It has no default schema to switch.
  void qualifiedName_staysInItsSchema(TestDatabase db) {
    db.execute("CREATE TABLE " + second + ".events " + COLUMNS);
    CompressedRepository<Long, String> events = repository(first + ".events", String.class);
    tenant = second;
    events.put(1L, "shared");

    assertThat(db.query("SELECT id FROM " + first + ".events")).containsExactly(1L);
    assertThat(db.query("SELECT id FROM " + second + ".events")).isEmpty();
  }

  @DatabaseTest(except = SQLITE) // It has no default schema to switch.
  void tenantWithoutTheTable_fails(TestDatabase db) {
    CompressedRepository<Long, String> events = repository("events", String.class);
    tenant = second;

    assertThatThrownBy(() -> events.<Long>scan(Stream::count))
        .message()
        .containsIgnoringCase("events");
  }

  @DatabaseTest({MARIADB, MYSQL})
  void tenantWithAnotherEngineIndexAndWidth(TestDatabase db) {
    db.execute(
        "CREATE TABLE "
            + second
            + ".events (id BIGINT PRIMARY KEY, slot INT DEFAULT 0 UNIQUE,"
            + " payload TINYBLOB) ENGINE = MyISAM");
    CompressedRepository<Long, byte[]> events = repository("events", byte[].class);
    tenant = second;
    events.put(1L, new byte[] {1});

    assertThatThrownBy(() -> events.put(2L, new byte[] {2})).hasMessageContaining("Duplicate");
    assertThatThrownBy(() -> events.put(1L, Samples.noise(300, 1)))
        .isInstanceOf(ValueTooLargeException.class);
    AtomicInteger calls = new AtomicInteger();
    events.update(
        1L,
        old -> {
          if (calls.getAndIncrement() == 0) {
            db.execute(
                "UPDATE " + second + ".events SET payload = ?", press.encode(new byte[] {10}));
          }
          return new byte[] {(byte) (old[0] + 1)};
        });
    assertThat(events.find(1L)).contains(new byte[] {11});
  }

  private <V> CompressedRepository<Long, V> repository(String table, Class<V> type) {
    return CompressedRepository.builder(Long.class, type)
        .table(table)
        .columns("id", "payload")
        .build(jdbi, press);
  }
}
