package io.blobpress.benchmarks.endurance;

import com.zaxxer.hikari.HikariDataSource;
import io.blobpress.Blobpress;
import io.blobpress.TrainingResult;
import io.blobpress.jdbi.BlobpressPlugin;
import io.blobpress.jdbi.CompressedRepository;
import io.blobpress.migrations.BlobpressMigrations;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.qualifier.QualifiedType;

/** One node of an application that keeps notes through Jdbi and HikariCP. */
record Application(
    HikariDataSource pool, Blobpress press, Jdbi jdbi, CompressedRepository<Long, String> notes)
    implements AutoCloseable {
  static final String PROFILE = "notes";
  static final QualifiedType<String> PAYLOAD =
      QualifiedType.of(String.class).with(BlobpressPlugin.qualifier(PROFILE));

  /** For a node that is to meet every dictionary in a row first. */
  static final Consumer<Blobpress.Builder> NO_REFRESH =
      builder -> builder.dictionaryRefresh(Duration.ofDays(1));

  static void createTables(Cluster cluster) {
    try (HikariDataSource pool = pool(cluster.url(), 2)) {
      BlobpressMigrations.migrate(pool);
      Jdbi.create(pool)
          .useHandle(
              handle ->
                  handle.execute("CREATE TABLE notes (id BIGINT PRIMARY KEY, payload BYTEA)"));
    }
  }

  static Application connect(String url, int connections, Consumer<Blobpress.Builder> settings) {
    HikariDataSource pool = pool(url, connections);
    Blobpress.Builder builder = Blobpress.builder().dictionaries(pool);
    settings.accept(builder);
    Blobpress press = builder.build();
    Jdbi jdbi = Jdbi.create(pool).installPlugin(BlobpressPlugin.create(press));
    return new Application(pool, press, jdbi, repository(jdbi, press, PROFILE));
  }

  static CompressedRepository<Long, String> repository(Jdbi jdbi, Blobpress press, String profile) {
    return CompressedRepository.builder(Long.class, String.class)
        .table("notes")
        .columns("id", "payload")
        .profile(profile)
        .build(jdbi, press);
  }

  TrainingResult train(int kind) {
    return press.dictionaries().train(PROFILE, Notes.samples(kind));
  }

  /** Trains on a new kind of rows, and returns the id of the dictionary that this must publish. */
  String publish(int kind) {
    TrainingResult result = train(kind);
    return result.dictionaryId().orElseThrow(() -> new AssertionError(result.explanation()));
  }

  /** The ids of the dictionaries that the table's rows were written with. */
  Set<String> dictionariesInUse() {
    Set<String> ids = new HashSet<>();
    jdbi.useTransaction(
        handle ->
            handle
                .createQuery("SELECT payload FROM notes")
                .setFetchSize(1000)
                .mapTo(byte[].class)
                .forEach(stored -> press.inspect(stored).dictionaryId().ifPresent(ids::add)));
    return ids;
  }

  @Override
  public void close() {
    press.close();
    pool.close();
  }

  private static HikariDataSource pool(String url, int connections) {
    HikariDataSource pool = new HikariDataSource();
    pool.setJdbcUrl(url);
    pool.setMaximumPoolSize(connections);
    return pool;
  }
}
