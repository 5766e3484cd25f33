package io.blobpress.jdbi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.blobpress.SerializationException;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.TestDatabase;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import javax.sql.DataSource;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.junit.jupiter.api.BeforeEach;

/** A pool of one connection, whose auto-commit is off. */
class RepositoryCommitTest extends RepositoryFixture {
  private final CompressedRepository.Builder<Long, String> builder =
      CompressedRepository.builder(Long.class, String.class)
          .table("events")
          .columns("id", "payload");
  private CompressedRepository<Long, String> committed;
  private DataSource pool;

  @BeforeEach
  void turnAutoCommitOff(TestDatabase db) {
    committed = events(db, String.class);
    pool =
        db.pool(
            config -> {
              config.setAutoCommit(false);
              config.setMaximumPoolSize(1);
            });
    jdbi = Jdbi.create(pool);
  }

  @DatabaseTest
  void commitEachCall_commitsEveryKindOfWrite(TestDatabase db) {
    CompressedRepository<Long, String> events = builder.commitEachCall().build(jdbi, press);
    List<String> warnings =
        LoggedWarnings.during(
            () -> {
              events.insert(1L, "a");
              events.put(2L, "b");
              events.putAll(Map.of(3L, "c", 4L, "d"));
              events.update(1L, old -> old + old);
              events.update(5L, "e", old -> old + old);
              events.delete(4L);
              events.forEach((key, value) -> events.put(key, value + "!"));
            });
    assertThatThrownBy(() -> events.putAll(Map.of(1L, "undone", 6L, "\ud83d")))
        .isInstanceOf(SerializationException.class);

    assertThat(warnings).isEmpty();
    assertThat(committed.findAll(List.of(1L, 2L, 3L, 4L, 5L, 6L)))
        .isEqualTo(Map.of(1L, "aa!", 2L, "b!", 3L, "c!", 5L, "ee!"));
  }

  @DatabaseTest
  void commitEachCall_leavesOthersTransactionsAlone(TestDatabase db) throws SQLException {
    CompressedRepository<Long, String> events = builder.commitEachCall().build(jdbi, press);
    jdbi.useHandle(
        handle -> {
          events.put(1L, "joined");
          handle.getConnection().rollback();
        });
    try (Handle handle = jdbi.open()) {
      events.on(handle).putAll(Map.of(2L, "named"));
      handle.getConnection().rollback();
    }
    try (Connection connection = pool.getConnection()) {
      builder.build(Jdbi.create(connection), press).put(3L, "lent");
      connection.rollback();
    }

    assertThat(committed.count()).isZero();
  }

  @DatabaseTest
  void write_closedUncommittedWarnsOnce(TestDatabase db) {
    CompressedRepository<Long, String> events = builder.build(jdbi, press);

    assertThat(LoggedWarnings.during(() -> List.of(1L, 2L).forEach(key -> events.put(key, "a"))))
        .singleElement()
        .asString()
        .contains("events", "commitEachCall()");
    assertThat(committed.count()).isZero();
  }

  @DatabaseTest
  void write_committedByItsOwnerDoesNotWarn(TestDatabase db) {
    CompressedRepository<Long, String> events = builder.build(jdbi, press);
    Runnable work =
        () -> {
          events.find(1L);
          jdbi.useHandle(
              handle -> {
                handle.begin();
                events.put(1L, "a");
                handle.commit();
              });
        };

    assertThat(LoggedWarnings.during(work)).isEmpty();
    assertThat(committed.find(1L)).contains("a");
  }
}
