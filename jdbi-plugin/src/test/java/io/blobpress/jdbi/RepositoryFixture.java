package io.blobpress.jdbi;

import io.blobpress.Blobpress;
import io.blobpress.testing.TestDatabase;
import org.jdbi.v3.core.Jdbi;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** A table {@code events} and repositories on it. */
abstract class RepositoryFixture {
  final Blobpress press = Blobpress.builder().build();
  Jdbi jdbi;

  @BeforeEach
  void connect(TestDatabase db) {
    jdbi = Jdbi.create(db.dataSource());
  }

  @AfterEach
  void close() {
    press.close();
  }

  <V> CompressedRepository<Long, V> events(TestDatabase db, Class<V> valueType) {
    return events(db, "id BIGINT PRIMARY KEY, payload $BINARY", Long.class, valueType);
  }

  <K, V> CompressedRepository<K, V> events(
      TestDatabase db, String columns, Class<K> keyType, Class<V> valueType) {
    db.execute("CREATE TABLE events (" + columns + ")");
    return CompressedRepository.builder(keyType, valueType)
        .table("events")
        .columns("id", "payload")
        .build(jdbi, press);
  }
}
