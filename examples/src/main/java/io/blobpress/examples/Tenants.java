package io.blobpress.examples;

import io.blobpress.Blobpress;
import io.blobpress.migrations.BlobpressMigrations;
import io.blobpress.stream.StreamStore;
import javax.sql.DataSource;

/** The code of docs/tenants.md. */
final class Tenants {
  private Tenants() {}

  static void addSchema(DataSource dataSource, String tenantSchema) {
    BlobpressMigrations.migrate(dataSource, tenantSchema);
  }

  static void addDatabase(DataSource tenantDataSource) {
    BlobpressMigrations.migrate(tenantDataSource);
  }

  static StreamStore streamsOfAll(Blobpress press, DataSource routingDataSource) {
    StreamStore streams = StreamStore.create(press, routingDataSource);
    return streams;
  }

  static StreamStore streamsOfOne(StreamStore streams, String tenantSchema) {
    StreamStore ofTenant = streams.withSchema(tenantSchema);
    return ofTenant;
  }

  static Blobpress pressOfDatabase(DataSource tenantDataSource) {
    Blobpress press = Blobpress.builder().dictionaries(tenantDataSource).build();
    return press;
  }

  static Blobpress pressOfSchema(DataSource dataSource, String tenantSchema) {
    Blobpress press = Blobpress.builder().dictionaries(dataSource, tenantSchema).build();
    return press;
  }
}
