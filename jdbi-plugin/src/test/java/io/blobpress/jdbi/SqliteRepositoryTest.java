package io.blobpress.jdbi;

import static io.blobpress.testing.Engine.SQLITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.blobpress.Blobpress;
import io.blobpress.format.Format;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.TestDatabase;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jdbi.v3.core.Jdbi;

/** The repository on SQLite, with its one writer and its columns that hold any type. */
class SqliteRepositoryTest extends RepositoryFixture {
  @DatabaseTest(SQLITE)
  void update_fromSeveralThreadsInEachMode_losesNothing(TestDatabase first) {
    for (String journal : List.of("wal", "delete")) {
      for (String mode : List.of("DEFERRED", "IMMEDIATE")) {
        TestDatabase db = first.sibling();
        assertThat(db.query("PRAGMA journal_mode = " + journal)).containsExactly(journal);
        jdbi =
            Jdbi.create(db.pool(pool -> pool.setJdbcUrl(db.url() + "&transaction_mode=" + mode)));
        CompressedRepository<Long, Integer> counters = events(db, Integer.class);
        Runnable count =
            () -> {
              for (int i = 0; i < 25; i++) {
                counters.update(1L, 0, n -> n + 1);
              }
            };

        Stream.generate(() -> CompletableFuture.runAsync(count))
            .limit(4)
            .toList()
            .forEach(CompletableFuture::join);

        assertThat(counters.find(1L)).contains(100);
      }
    }
  }

  @DatabaseTest(SQLITE)
  void scan_keyOfAnotherType_failsInsteadOfGivingZero(TestDatabase db) {
    CompressedRepository<Long, String> events = events(db, String.class);
    events.put(1L, "one");
    db.execute("INSERT INTO events SELECT 'stray', payload FROM events");

    assertThatThrownBy(() -> events.scan(Stream::toList))
        .hasMessageContainingAll("stray", "another type");
  }

  @DatabaseTest(SQLITE)
  void put_plainNumberIntoAJsonColumn_keepsItsDigits(TestDatabase db) {
    db.execute("CREATE TABLE docs (id INTEGER PRIMARY KEY, body JSON)");
    try (Blobpress plain =
        Blobpress.builder().defaults(p -> p.read(Format.PLAIN).write(Format.PLAIN)).build()) {
      CompressedRepository<Long, String> docs =
          CompressedRepository.builder(Long.class, String.class)
              .table("docs")
              .columns("id", "body")
              .build(jdbi, plain);

      for (String text : List.of("1.10", "123456789012345678901234567890", "[1.10]")) {
        docs.put(1L, text);
        assertThat(docs.find(1L)).contains(text);
      }
      assertThat(db.query("SELECT typeof(body) FROM docs")).containsExactly("text");
    }
  }
}
