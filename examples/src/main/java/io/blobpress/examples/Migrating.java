package io.blobpress.examples;

import io.blobpress.migrations.BlobpressMigrations;
import io.blobpress.migrations.BlobpressTables;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;

/** The code of docs/migrations.md. */
final class Migrating {
  private Migrating() {}

  static void atStartUp(DataSource dataSource) {
    Flyway.configure()
        .dataSource(dataSource)
        .load()
        .migrate(); // The application's own, before or after.
    BlobpressMigrations.migrate(dataSource);
  }

  static void withoutFlyway(DataSource dataSource) {
    BlobpressTables.create(dataSource);
  }
}
