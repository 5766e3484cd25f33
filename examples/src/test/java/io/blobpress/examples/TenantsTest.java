package io.blobpress.examples;

import static org.assertj.core.api.Assertions.assertThat;

import io.blobpress.Blobpress;
import io.blobpress.CompressedType;
import io.blobpress.DictionaryInfo;
import io.blobpress.stream.StoredStream;
import io.blobpress.stream.StreamStore;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Engine;
import io.blobpress.testing.RoutingDataSource;
import io.blobpress.testing.Samples;
import io.blobpress.testing.TestDatabase;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import javax.sql.DataSource;

class TenantsTest {
  @DatabaseTest({Engine.H2, Engine.H2_POSTGRESQL_MODE, Engine.POSTGRESQL})
  void schemaForEachTenant(TestDatabase db) throws Exception {
    DataSource a = db.inNewSchema("a");
    DataSource b = db.inNewSchema("b");
    Tenants.addSchema(db.dataSource(), "a");
    Tenants.addSchema(b, "b");
    try (Blobpress ofA = Tenants.pressOfSchema(db.dataSource(), "a");
        Blobpress ofB = Tenants.pressOfSchema(db.dataSource(), "b")) {
      assertStreamsApart(ofA, a, b);
      assertThat(Tenants.streamsOfOne(StreamStore.create(ofA, b), "a").list(""))
          .map(StoredStream::name)
          .containsExactly("logo");
      assertOwnDictionary(ofA, a, Samples.orders(1500));
      assertOwnDictionary(ofB, b, Samples.logRecords(1500));
    }
  }

  @DatabaseTest({Engine.H2, Engine.POSTGRESQL, Engine.MARIADB, Engine.MYSQL})
  void databaseForEachTenant(TestDatabase db) throws Exception {
    DataSource a = db.dataSource();
    DataSource b = db.sibling().dataSource();
    Tenants.addDatabase(a);
    Tenants.addDatabase(b);
    try (Blobpress ofA = Tenants.pressOfDatabase(a);
        Blobpress ofB = Tenants.pressOfDatabase(b)) {
      assertStreamsApart(ofA, a, b);
      assertOwnDictionary(ofA, a, Samples.orders(1500));
      assertOwnDictionary(ofB, b, Samples.logRecords(1500));
    }
  }

  private static void assertStreamsApart(Blobpress press, DataSource a, DataSource b)
      throws IOException {
    AtomicReference<DataSource> tenant = new AtomicReference<>(a);
    StreamStore streams = Tenants.streamsOfAll(press, RoutingDataSource.to(tenant::get));
    byte[] manyChunks = Samples.noise(600_000, 1);
    streams.writer("logo").write(out -> out.write(manyChunks));

    tenant.set(b);
    assertThat(streams.find("logo")).isEmpty();
    streams.writer("logo").write(out -> out.write(2));
    assertThat(streams.delete("logo")).isTrue();

    tenant.set(a);
    assertThat(streams.get("logo").newInputStream()).hasBinaryContent(manyChunks);
  }

  private static void assertOwnDictionary(Blobpress press, DataSource tenant, List<byte[]> rows)
      throws SQLException {
    press.dictionaries().train(Blobpress.DEFAULT_PROFILE, rows);
    CompressedType<byte[]> type = press.type(byte[].class);
    try (Connection connection = tenant.getConnection()) {
      String used =
          press.inspect(type.encode(rows.get(0), connection)).dictionaryId().orElseThrow();
      assertThat(press.dictionaries().list()).map(DictionaryInfo::id).containsExactly(used);
    }
  }
}
