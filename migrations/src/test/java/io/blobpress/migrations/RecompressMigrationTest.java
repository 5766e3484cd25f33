package io.blobpress.migrations;

import static io.blobpress.testing.Engine.H2;
import static io.blobpress.testing.Engine.MARIADB;
import static io.blobpress.testing.Engine.MYSQL;
import static io.blobpress.testing.Engine.POSTGRESQL;
import static io.blobpress.testing.Engine.SQLITE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.blobpress.Blobpress;
import io.blobpress.column.Column;
import io.blobpress.column.JobReport;
import io.blobpress.column.Recompression;
import io.blobpress.format.Format;
import io.blobpress.format.ValueInfo;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.OrdinaryUser;
import io.blobpress.testing.Samples;
import io.blobpress.testing.TestDatabase;
import java.util.Arrays;
import java.util.function.Function;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.configuration.FluentConfiguration;

class RecompressMigrationTest {
  private static final int ROWS = 200;

  static final class V2__Compress_events extends RecompressMigration {
    private final Function<Column, JobReport> job;
    DataSource lent;

    V2__Compress_events(Function<Column, JobReport> job) {
      this.job = job;
    }

    @Override
    protected JobReport recompress(DataSource database) {
      lent = database;
      try (Blobpress press =
          Blobpress.builder()
              .dictionaries(database)
              .defaults(profile -> profile.read(Format.PLAIN))
              .build()) {
        return job.apply(Column.of(press, database, "events", "payload"));
      }
    }
  }

  private static void createEvents(TestDatabase db, String table) {
    db.execute("CREATE TABLE " + table + " (id INT PRIMARY KEY, payload $BINARY)");
    for (int id = 0; id < ROWS; id++) {
      db.execute("INSERT INTO " + table + " VALUES (?, ?)", id, Samples.order(id).getBytes(UTF_8));
    }
  }

  private static FluentConfiguration flyway(TestDatabase db, RecompressMigration migration) {
    return Flyway.configure()
        .dataSource(db.pool(config -> config.setMaximumPoolSize(2)))
        .locations("classpath:none")
        .baselineOnMigrate(true)
        .javaMigrations(migration);
  }

  private static ValueInfo stored(TestDatabase db, String table) {
    try (Blobpress press = Blobpress.builder().build()) {
      return press.inspect(
          (byte[]) db.query("SELECT payload FROM " + table + " WHERE id = 9").get(0));
    }
  }

  @DatabaseTest
  void migrate_trainsAndRecompressesOnFlywaysOwnConnection(TestDatabase db) {
    createEvents(db, "events");
    BlobpressMigrations.migrate(db.dataSource());
    V2__Compress_events migration =
        new V2__Compress_events(
            column -> {
              column.train();
              return column.recompress().batchRows(50).run();
            });

    assertThat(flyway(db, migration).load().migrate().migrationsExecuted).isEqualTo(1);

    assertThat(stored(db, "events").dictionaryId()).isPresent();
    assertThatThrownBy(migration.lent::getConnection).hasMessageContaining("has ended");
  }

  @DatabaseTest(POSTGRESQL)
  void migrate_findsTheTableInFlywaysDefaultSchema(TestDatabase db) {
    db.execute("CREATE SCHEMA shop");
    createEvents(db, "shop.events");
    BlobpressMigrations.migrate(db.dataSource());

    flyway(db, new V2__Compress_events(column -> column.recompress().run()))
        .schemas("shop")
        .load()
        .migrate();

    assertThat(stored(db, "shop.events").format()).isEqualTo(Format.BLOBPRESS);
  }

  @DatabaseTest({H2, POSTGRESQL, MARIADB, MYSQL, SQLITE})
  void migrate_badRow_failsWithItsKeyKeepsTheRestAndCanBeRepeated(TestDatabase db) {
    createEvents(db, "events");
    BlobpressMigrations.migrate(db.dataSource());
    try (Blobpress press = Blobpress.builder().build()) {
      db.execute(
          "UPDATE events SET payload = ? WHERE id = 77",
          (Object) Arrays.copyOf(press.encodeText(Samples.order(1)), 40));
    }
    Flyway flyway = flyway(db, new V2__Compress_events(column -> column.recompress().run())).load();

    assertThatThrownBy(flyway::migrate)
        .hasMessageContaining("1 of 200 rows")
        .hasMessageContaining("[77]");
    assertThat(stored(db, "events").format()).isEqualTo(Format.BLOBPRESS);

    db.execute("DELETE FROM events WHERE id = 77");
    flyway.repair();
    assertThat(flyway.migrate().migrationsExecuted).isEqualTo(1);
  }

  @DatabaseTest(POSTGRESQL)
  void migrate_rowsHiddenByAPolicy_failsWithThatReason(TestDatabase db) {
    createEvents(db, "events");
    db.execute("ALTER TABLE events ENABLE ROW LEVEL SECURITY");
    db.execute("CREATE POLICY few ON events USING (id < 50)");
    try (OrdinaryUser user = OrdinaryUser.create(db)) {
      Flyway flyway =
          flyway(db, new V2__Compress_events(column -> column.recompress().run()))
              .dataSource(db.pool(config -> config.setJdbcUrl(user.url())))
              .load();

      assertThatThrownBy(flyway::migrate)
          .hasMessageContaining("row-level security hides 150 of the 200 rows");
    }
  }

  @DatabaseTest(H2)
  void migrate_cancelledJob_isNotRecordedAsDone(TestDatabase db) {
    createEvents(db, "events");
    BlobpressMigrations.migrate(db.dataSource());
    V2__Compress_events migration =
        new V2__Compress_events(
            column -> {
              Recompression job = column.recompress();
              return job.onProgress(report -> job.cancel()).run();
            });

    assertThatThrownBy(flyway(db, migration).load()::migrate)
        .hasMessageContaining("stopped before its end");
  }
}
