package io.blobpress.jdbi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.blobpress.Blobpress;
import io.blobpress.DatabaseException;
import io.blobpress.format.Format;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Engine;
import io.blobpress.testing.TestDatabase;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

class RepositoryBuilderTest extends RepositoryFixture {
  @DatabaseTest
  void build_mixedCaseAndReservedNames(TestDatabase db) {
    create(db, db.engine().quote("Order"), "key", "Select");
    assertWorks(repository("Order", "key", "Select"));
    assertThat(repository("order", "KEY", "select").count()).isOne();
  }

  @DatabaseTest
  void build_hostileNamesAreOnlyNames(TestDatabase db) {
    // Connector/J takes a backslash before the closing quote for an escape.
    String end = db.engine() == Engine.MYSQL ? "\\x" : "\\";
    String table = "t`\"'; DROP TABLE x; -- :a ? <b> %s " + end;
    create(db, db.engine().quote(table), "k :k?", "v\" = 1 /* <c> %d");
    assertWorks(repository(table, "k :k?", "v\" = 1 /* <c> %d"));
  }

  @DatabaseTest({Engine.H2, Engine.H2_POSTGRESQL_MODE, Engine.POSTGRESQL})
  void build_schemaQualified(TestDatabase db) {
    db.execute("CREATE SCHEMA \"Audit.2026\"");
    create(db, "\"Audit.2026\".events", "id", "payload");
    assertWorks(repository("\"Audit.2026\".events", "id", "payload"));
    assertThat(press.stats()).containsKey("events");
  }

  @DatabaseTest({Engine.MARIADB, Engine.MYSQL})
  void build_databaseQualified(TestDatabase db) {
    create(db, "events", "id", "payload");
    assertWorks(repository(db.query("SELECT DATABASE()").get(0) + ".events", "id", "payload"));
  }

  @DatabaseTest
  void build_wrongNamesSayWhatIsWrong(TestDatabase db) {
    events(db, "id BIGINT PRIMARY KEY, n BIGINT, payload $BINARY", Long.class, String.class)
        .put(1L, "kept");

    assertRefused("events; DROP TABLE events", "id", "payload", "there is no table");
    assertRefused("events", "id", "payload FROM events --", "has no column");
    assertRefused("events", "n", "payload", "is not unique");
    assertRefused("events", "id", "n", "name a binary, text or JSON column");
    assertThat(repository("events", "id", "payload").find(1L)).contains("kept");
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void build_oidColumn(TestDatabase db) {
    db.execute("CREATE TABLE events (id BIGINT PRIMARY KEY, payload oid)");
    assertRefused("events", "id", "payload", "TYPE bytea USING lo_get");
  }

  @DatabaseTest
  void build_textColumnNeedsAProfileThatWritesText(TestDatabase db) {
    assertThatIllegalArgumentException()
        .isThrownBy(
            () -> events(db, "id BIGINT PRIMARY KEY, payload $TEXT", Long.class, String.class))
        .withMessageContaining("writeBase64");

    try (Blobpress base64 =
        Blobpress.builder()
            .defaults(p -> p.writeBase64(Format.BLOBPRESS).read(Format.PLAIN))
            .build()) {
      CompressedRepository<Long, String> events =
          CompressedRepository.builder(Long.class, String.class)
              .table("events")
              .columns("id", "payload")
              .build(jdbi, base64);
      assertWorks(events);
      db.execute("INSERT INTO events VALUES (9, 'größe')");
      assertThat(events.find(9L)).contains("größe");
    }
  }

  private static void create(TestDatabase db, String table, String key, String value) {
    db.execute(
        "CREATE TABLE "
            + table
            + " ("
            + db.engine().quote(key)
            + " BIGINT PRIMARY KEY, "
            + db.engine().quote(value)
            + " $BINARY)");
  }

  private CompressedRepository<Long, String> repository(String table, String key, String value) {
    return CompressedRepository.builder(Long.class, String.class)
        .table(table)
        .columns(key, value)
        .build(jdbi, press);
  }

  private void assertRefused(String table, String key, String value, String reason) {
    assertThatThrownBy(() -> repository(table, key, value))
        .isInstanceOf(DatabaseException.class)
        .hasMessageContaining(reason);
  }

  private static void assertWorks(CompressedRepository<Long, String> repository) {
    repository.insert(1L, "a");
    repository.putAll(Map.of(1L, "b", 2L, "c"));
    repository.update(3L, "d", old -> old + "e");
    assertThat(repository.findAll(List.of(1L, 3L))).isEqualTo(Map.of(1L, "b", 3L, "de"));
    assertThat(repository.size(3L).orElseThrow().originalBytes()).hasValue(2);
    assertThat(repository.delete(1L) && repository.delete(2L)).isTrue();
    assertThat(repository.<List<Map.Entry<Long, String>>>scan(Stream::toList))
        .containsExactly(Map.entry(3L, "de"));
  }
}
