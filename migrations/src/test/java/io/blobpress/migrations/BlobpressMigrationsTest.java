package io.blobpress.migrations;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.zaxxer.hikari.HikariDataSource;
import io.blobpress.Blobpress;
import io.blobpress.BlobpressException;
import io.blobpress.DatabaseException;
import io.blobpress.internal.sql.Dialect;
import io.blobpress.internal.sql.Transaction;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Engine;
import io.blobpress.testing.Prerequisites;
import io.blobpress.testing.TestDatabase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.configuration.FluentConfiguration;
import org.junit.jupiter.api.io.TempDir;

class BlobpressMigrationsTest {
  private static final int SCRIPTS = Scripts.NAMES.size();

  @DatabaseTest
  void migrate_beforeTheApplication(TestDatabase db) {
    assertThat(BlobpressMigrations.migrate(db.dataSource())).isEqualTo(SCRIPTS);
    application(db).load().migrate();
    assertBothMigrated(db);
  }

  @DatabaseTest
  void migrate_beforeAnApplicationThatBaselines(TestDatabase db) {
    BlobpressMigrations.migrate(db.dataSource());
    application(db).baselineOnMigrate(true).load().migrate();
    assertBothMigrated(db);
  }

  @DatabaseTest
  void migrate_applicationMadeOnlyTheTablesOfTheFirstRelease_doesNothing(TestDatabase db) {
    db.createLibraryTables();
    db.execute("DROP TABLE blobpress_profile_models");
    db.execute("DROP TABLE blobpress_models");
    assertThat(BlobpressMigrations.migrate(db.dataSource())).isZero();
  }

  @DatabaseTest
  void migrate_afterTheApplication(TestDatabase db) {
    application(db).load().migrate();
    assertThat(BlobpressMigrations.migrate(db.dataSource())).isEqualTo(SCRIPTS);
    assertThat(application(db).load().migrate().migrationsExecuted).isZero();
    assertBothMigrated(db);
  }

  @DatabaseTest
  void migrate_beforeALegacyApplicationBaselines(TestDatabase db) {
    db.execute("CREATE TABLE application_rows (id INT PRIMARY KEY)");
    BlobpressMigrations.migrate(db.dataSource());
    assertThat(application(db).baselineOnMigrate(true).load().migrate().migrationsExecuted).isOne();
    assertBothMigrated(db);
  }

  @DatabaseTest
  void migrateBeside_renamedHistoryTable(TestDatabase db) {
    FluentConfiguration application = application(db).table("versions").baselineOnMigrate(true);
    BlobpressMigrations.migrateBeside(application);
    application.load().migrate();
    assertBothMigrated(db);
  }

  @DatabaseTest
  void migrate_intoTheApplicationsSchema(TestDatabase db) throws SQLException {
    String schema;
    try (Connection connection = db.dataSource().getConnection()) {
      schema = Dialect.of(connection).currentSchema(connection);
    }
    BlobpressMigrations.migrate(db.dataSource(), schema);
    application(db).load().migrate();
    assertThat(db.query("SELECT id FROM blobpress_dictionaries")).isEmpty();
    assertBothMigrated(db);
  }

  @DatabaseTest({Engine.H2, Engine.POSTGRESQL})
  void migrate_chosenSchemaWithAHostileName(TestDatabase db) {
    String schema = "Odd; DROP TABLE x --";
    BlobpressMigrations.migrate(db.dataSource(), schema);
    assertThat(BlobpressMigrations.migrate(db.dataSource(), schema)).isZero();
    try (Blobpress press = Blobpress.builder().dictionaries(db.dataSource(), schema).build()) {
      assertThat(press.dictionaries().list()).isEmpty();
    }
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void migrate_userNamedLikeTheLibrarysSchema(TestDatabase db) {
    Prerequisites.require(
        db.query("SELECT 1 FROM pg_roles WHERE rolname = 'blobpress'").isEmpty(),
        "the role blobpress is taken");
    db.execute("CREATE ROLE blobpress SUPERUSER LOGIN PASSWORD 'secret'");
    try (HikariDataSource pool =
        db.pool(
            config ->
                config.setJdbcUrl(
                    db.url().replaceFirst("\\?.*", "?user=blobpress&password=secret")))) {
      Flyway.configure().dataSource(pool).load().migrate();
      BlobpressMigrations.migrate(pool);
      assertThat(Flyway.configure().dataSource(pool).load().migrate().migrationsExecuted).isZero();
      assertBothMigrated(db);
    } finally {
      db.execute("DROP OWNED BY blobpress");
      db.execute("DROP ROLE blobpress");
    }
  }

  @DatabaseTest({Engine.POSTGRESQL, Engine.MARIADB, Engine.MYSQL, Engine.SQLITE})
  void migrate_severalNodesAtOnce(TestDatabase db) throws Exception {
    ExecutorService nodes = Executors.newFixedThreadPool(3);
    try {
      Callable<Integer> start = () -> BlobpressMigrations.migrate(db.pool(config -> {}));
      int scripts = 0;
      for (Future<Integer> node : nodes.invokeAll(List.of(start, start, start))) {
        scripts += node.get();
      }
      assertThat(scripts).isEqualTo(SCRIPTS);
    } finally {
      nodes.shutdown();
    }
    application(db).load().migrate();
    assertBothMigrated(db);
  }

  @DatabaseTest
  void sql_inTheApplicationsOwnMigrations(TestDatabase db, @TempDir Path folder)
      throws IOException {
    Files.writeString(
        folder.resolve("V3__blobpress.sql"), BlobpressMigrations.sql(db.dataSource()));
    application(db).locations("db/migration", "filesystem:" + folder).load().migrate();
    assertBothMigrated(db);
  }

  @DatabaseTest
  void migrate_applicationMadeOnlySomeTables(TestDatabase db) {
    db.createLibraryTables();
    db.execute("DROP TABLE blobpress_profiles");
    assertThatThrownBy(() -> BlobpressMigrations.migrate(db.dataSource()))
        .isInstanceOf(DatabaseException.class)
        .hasMessageContainingAll("blobpress_profiles is missing", "V1__dictionaries.sql");
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void migrate_withoutTheRight(TestDatabase db) {
    DataSource readOnly =
        db.pool(config -> config.setConnectionInitSql("SET default_transaction_read_only = on"));
    assertThatThrownBy(() -> BlobpressMigrations.migrate(readOnly))
        .isInstanceOf(BlobpressException.class)
        .hasMessageContainingAll("read-only", "application's own migrations");
  }

  @DatabaseTest
  void scripts_areAllThoseInTheFolder(TestDatabase db) throws SQLException {
    Dialect dialect = Transaction.run(db.dataSource(), Dialect::of);
    Path folder =
        Prerequisites.projectRoot()
            .resolve("migrations/src/main/resources/io/blobpress/migrations/library")
            .resolve(dialect.folder());
    assertThat(Scripts.of(dialect).all())
        .map(Scripts.Script::name)
        .containsExactlyInAnyOrder(folder.toFile().list());
  }

  private static FluentConfiguration application(TestDatabase db) {
    return Flyway.configure().dataSource(db.dataSource());
  }

  private static void assertBothMigrated(TestDatabase db) {
    assertThat(db.query("SELECT id FROM application_rows")).containsExactly(7);
    assertThat(BlobpressMigrations.migrate(db.dataSource())).isZero();
    try (Blobpress press = Blobpress.builder().dictionaries(db.dataSource()).build()) {
      assertThat(press.dictionaries().list()).isEmpty();
    }
  }
}
