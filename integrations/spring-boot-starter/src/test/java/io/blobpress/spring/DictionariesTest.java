package io.blobpress.spring;

import static org.assertj.core.api.Assertions.assertThat;

import io.blobpress.Blobpress;
import io.blobpress.format.Codec;
import io.blobpress.migrations.BlobpressMigrations;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Engine;
import io.blobpress.testing.Samples;
import io.blobpress.testing.TestDatabase;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;
import org.springframework.boot.actuate.health.HealthIndicator;
import org.springframework.boot.actuate.health.Status;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

class DictionariesTest {
  private static ApplicationContextRunner on(DataSource database) {
    return PropertiesTest.APPLICATION
        .withBean(DataSource.class, () -> database, bean -> bean.setDestroyMethodName(""))
        .withPropertyValues("blobpress.dictionaries.enabled=true");
  }

  private static ApplicationContextRunner withoutFlyway(DataSource database) {
    return on(database).withClassLoader(new FilteredClassLoader(Flyway.class));
  }

  private static void assertKeepsDictionaries(ApplicationContextRunner application) {
    application.run(
        context ->
            context.getBean(Blobpress.class).dictionaries().train("orders", Samples.orders(300)));
    application.run(
        context ->
            assertThat(context.getBean(Blobpress.class).dictionaries().activeId("orders"))
                .isPresent());
  }

  @DatabaseTest
  void withoutFlyway_onPoolOfOne_createsTablesThatTheRunnerAccepts(TestDatabase db) {
    assertKeepsDictionaries(withoutFlyway(db.pool(config -> config.setMaximumPoolSize(1))));
    assertThat(BlobpressMigrations.migrate(db.dataSource())).isZero();
  }

  @DatabaseTest
  void phraseProfile_withoutFlyway_getsItsTablesAndWritesWithAModel(TestDatabase db) {
    withoutFlyway(db.dataSource())
        .withPropertyValues("blobpress.profiles.orders.codec=phrase")
        .run(
            context -> {
              Blobpress press = context.getBean(Blobpress.class);
              press.dictionaries().train("orders", Samples.orders(100), 1 << 30);
              byte[] stored = press.profile("orders").encodeText(Samples.order(700));

              assertThat(press.inspect(stored).codec()).contains(Codec.PHRASE);
              assertThat(context.getBean(HealthIndicator.class).health().getDetails().toString())
                  .contains(press.inspect(stored).dictionaryId().orElseThrow());
            });
  }

  @DatabaseTest({Engine.H2, Engine.POSTGRESQL})
  void withoutFlyway_usesTheNamedSchema(TestDatabase db) {
    assertKeepsDictionaries(
        withoutFlyway(db.dataSource()).withPropertyValues("blobpress.dictionaries.schema=Packed"));
    assertThat(db.query("SELECT name FROM \"Packed\".blobpress_profiles")).hasSize(1);
  }

  @DatabaseTest({Engine.H2, Engine.POSTGRESQL})
  void withoutFlyway_usesTheApplicationsOwnTables(TestDatabase db) {
    db.createLibraryTables();
    assertKeepsDictionaries(withoutFlyway(db.dataSource()));
    assertThat(db.query("SELECT LOWER(schema_name) FROM information_schema.schemata"))
        .doesNotContain("blobpress");
  }

  @DatabaseTest({Engine.POSTGRESQL, Engine.MARIADB, Engine.MYSQL})
  void withFlyway_leavesTheApplicationsRenamedHistoryUsable(TestDatabase db) {
    assertKeepsDictionaries(on(db.dataSource()).withPropertyValues("spring.flyway.table=history"));
    assertThat(
            Flyway.configure()
                .dataSource(db.dataSource())
                .table("history")
                .load()
                .migrate()
                .migrationsExecuted)
        .isOne();
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void sqlFunctions_areInstalledOnlyOnRequest_evenWithoutDictionaries(TestDatabase db) {
    ApplicationContextRunner application =
        withoutFlyway(db.dataSource()).withPropertyValues("blobpress.dictionaries.schema=packed");
    application.run(context -> assertThat(context).hasNotFailed());
    assertThat(db.query("SELECT 1 FROM pg_proc WHERE proname LIKE 'blobpress%'")).isEmpty();
    db.execute("DROP SCHEMA packed CASCADE");

    application
        .withPropertyValues("blobpress.sql-functions=true", "blobpress.dictionaries.enabled=false")
        .run(
            context -> {
              Object stored = context.getBean(Blobpress.class).encodeText(Samples.order(1));
              assertThat(db.query("SELECT packed.blobpress_decode_text(?)", stored))
                  .containsExactly(Samples.order(1));
            });
  }

  @DatabaseTest(Engine.H2)
  void sqlFunctions_onAnotherDatabase_stopTheStart(TestDatabase db) {
    on(db.dataSource())
        .withPropertyValues("blobpress.sql-functions=true")
        .run(
            context ->
                assertThat(context)
                    .getFailure()
                    .hasMessageContainingAll("blobpress.sql-functions", "PostgreSQL only"));
  }

  @DatabaseTest(Engine.H2)
  void health_isDownUntilTheTablesExist(TestDatabase db) {
    on(db.dataSource())
        .withPropertyValues("blobpress.dictionaries.migrate=false")
        .run(
            context -> {
              HealthIndicator indicator = context.getBean(HealthIndicator.class);
              assertThat(indicator.health().getStatus()).isEqualTo(Status.DOWN);
              db.createLibraryTables();
              assertThat(indicator.health().getStatus()).isEqualTo(Status.UP);
            });
  }

  @DatabaseTest(Engine.H2)
  void profile_trainsAfterItsOwnNumberOfWrites(TestDatabase db) {
    withoutFlyway(db.dataSource())
        .withPropertyValues(
            "blobpress.profiles.orders.auto-train.writes-per-check=300",
            "blobpress.profiles.sessions.codec=lz4")
        .run(
            context -> {
              MeterRegistry meters = new SimpleMeterRegistry();
              context.getBean(BlobpressMeters.class).bindTo(meters);
              Samples.orders(400)
                  .forEach(context.getBean(Blobpress.class).profile("orders")::encode);
              for (int i = 0;
                  i < 1200 && meters.find("blobpress.trainings").counter() == null;
                  i++) {
                Thread.sleep(50);
              }
              assertThat(meters.find("blobpress.trainings").tag("outcome", "PUBLISHED").counter())
                  .isNotNull();
            });
  }
}
