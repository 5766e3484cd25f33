package io.blobpress.examples;

import io.blobpress.migrations.BlobpressFunctions;
import io.blobpress.migrations.BlobpressMigrations;
import javax.sql.DataSource;

/** Lets PostgreSQL's SQL read compressed values. */
public final class SqlFunctions {
  private SqlFunctions() {}

  public static void install(DataSource dataSource) {
    BlobpressMigrations.migrate(dataSource);
    BlobpressFunctions.install(dataSource);
  }
}
