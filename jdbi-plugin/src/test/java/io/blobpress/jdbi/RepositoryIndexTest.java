package io.blobpress.jdbi;

import static io.blobpress.testing.Engine.MARIADB;
import static io.blobpress.testing.Engine.MYSQL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.TestDatabase;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.JdbiException;

/** A write never lands on the row of another key. */
class RepositoryIndexTest extends RepositoryFixture {
  @DatabaseTest
  void write_secondUniqueIndexAddedLater(TestDatabase db) {
    CompressedRepository<Long, String> events =
        events(
            db,
            "id BIGINT PRIMARY KEY, slot INT DEFAULT 0, payload $BINARY",
            Long.class,
            String.class);
    db.execute("CREATE UNIQUE INDEX one_a_slot ON events (slot)");

    assertOnlyFirstFits(events, 1L, 2L);
  }

  @DatabaseTest({MARIADB, MYSQL})
  void write_prefixIndexInNonStrictMode(TestDatabase db) {
    jdbi = Jdbi.create(db.pool(config -> config.setConnectionInitSql("SET sql_mode = ''")));
    assertOnlyFirstFits(
        events(db, "id VARCHAR(50), payload BLOB, UNIQUE (id(3))", String.class, String.class),
        "abc1",
        "abc2");
  }

  @DatabaseTest({MARIADB, MYSQL})
  void write_keyThatTheServerWouldClamp(TestDatabase db) {
    jdbi = Jdbi.create(db.pool(config -> config.setConnectionInitSql("SET sql_mode = ''")));
    assertOnlyFirstFits(
        events(db, "id TINYINT PRIMARY KEY, payload BLOB", Long.class, String.class), 127L, 300L);
  }

  @DatabaseTest({MARIADB, MYSQL})
  void put_ownRowIsReplacedThoughAnotherIsMetFirst(TestDatabase db) {
    CompressedRepository<Long, String> events =
        events(
            db,
            "slot INT DEFAULT 0 PRIMARY KEY, id BIGINT UNIQUE, payload BLOB",
            Long.class,
            String.class);
    db.execute("INSERT INTO events (slot, id) VALUES (0, 1), (5, 2), (6, 3)");
    events.putAll(Map.of(1L, "one", 2L, "old", 3L, "three"));
    events.put(2L, "two");

    assertThat(events.findAll(List.of(1L, 2L, 3L)))
        .isEqualTo(Map.of(1L, "one", 2L, "two", 3L, "three"));
  }

  @DatabaseTest
  void write_numberKeyInATextColumn(TestDatabase db) {
    CompressedRepository<Long, String> events =
        events(db, "id VARCHAR(9) PRIMARY KEY, payload $BINARY", Long.class, String.class);
    db.execute("INSERT INTO events VALUES ('01', ?)", press.encodeText("other"));

    assertThat(events.update(1L, old -> "mine")).isEmpty();
    assertThat(events.delete(1L)).isFalse();
  }

  @DatabaseTest
  void build_uniqueIndexOnTheValueWarnsOnce(TestDatabase db) {
    String type = db.engine().binaryType().equals("BYTEA") ? "BYTEA" : "VARBINARY(200)";
    String columns = "id BIGINT PRIMARY KEY, payload " + type + " UNIQUE";

    assertThat(
            LoggedWarnings.during(() -> events(db, columns, Long.class, String.class).put(1L, "a")))
        .singleElement()
        .asString()
        .containsIgnoringCase("events.payload is in the unique index");
  }

  private static <K> void assertOnlyFirstFits(
      CompressedRepository<K, String> events, K first, K second) {
    events.put(first, "old");
    events.put(first, "kept");

    assertThatThrownBy(() -> events.put(second, "lost")).isInstanceOf(JdbiException.class);
    assertThatThrownBy(() -> events.putAll(Map.of(first, "undone", second, "lost")))
        .isInstanceOf(JdbiException.class);
    assertThatThrownBy(() -> events.update(second, "", old -> "lost"))
        .message()
        .containsPattern("(?i)unique|duplicate");
    assertThat(events.<List<Map.Entry<K, String>>>scan(Stream::toList))
        .containsExactly(Map.entry(first, "kept"));
  }
}
