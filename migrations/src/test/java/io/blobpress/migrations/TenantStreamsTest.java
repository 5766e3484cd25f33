package io.blobpress.migrations;

import static io.blobpress.testing.Engine.H2;
import static io.blobpress.testing.Engine.H2_POSTGRESQL_MODE;
import static io.blobpress.testing.Engine.MARIADB;
import static io.blobpress.testing.Engine.MYSQL;
import static io.blobpress.testing.Engine.POSTGRESQL;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.blobpress.Blobpress;
import io.blobpress.BlobpressException;
import io.blobpress.stream.StoredStream;
import io.blobpress.stream.StreamStore;
import io.blobpress.stream.StreamUpload;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.LoggedWarnings;
import io.blobpress.testing.RoutingDataSource;
import io.blobpress.testing.TestDatabase;
import java.io.IOException;
import java.io.InputStream;
import java.sql.Connection;
import java.sql.Statement;
import java.util.Iterator;
import java.util.concurrent.atomic.AtomicReference;
import javax.sql.DataSource;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;

class TenantStreamsTest {
  private final Blobpress press = Blobpress.builder().build();
  private final LoggedWarnings warnings = LoggedWarnings.collect();
  private final AtomicReference<DataSource> tenant = new AtomicReference<>();
  private final StreamStore routed = StreamStore.create(press, RoutingDataSource.to(tenant::get));

  @AfterEach
  void close() {
    warnings.close();
    press.close();
  }

  @DatabaseTest({H2, H2_POSTGRESQL_MODE, POSTGRESQL})
  void migrate_forEachTenantWithoutASchema_noneReachesAnothersStream(TestDatabase db)
      throws IOException {
    StreamStore a = migrated(db.inNewSchema("a"));
    StreamStore b = migrated(db.inNewSchema("b"));
    write(a, "logo", "of a");
    write(b, "report", "of b");

    assertRefused(() -> b.find("logo"));
    assertRefused(() -> b.writer("logo").begin());
    assertRefused(() -> b.delete("logo"));
    assertThat(b.list("")).map(StoredStream::name).containsExactly("report");
    assertThat(read(a.get("logo"))).isEqualTo("of a");
    assertThat(read(b.withSchema("blobpress").get("logo"))).isEqualTo("of a");
    assertThat(warnings.messages()).singleElement().asString().contains("withSchema");
  }

  @DatabaseTest({H2, POSTGRESQL})
  void commit_anotherTenantTookTheNameMeanwhile_isRefused(TestDatabase db) throws IOException {
    StreamStore a = migrated(db.inNewSchema("a"));
    try (StreamUpload late = migrated(db.inNewSchema("b")).writer("logo").begin()) {
      late.output().write(1);
      write(a, "logo", "of a");
      assertRefused(late::commit);
    }
    assertThat(read(a.get("logo"))).isEqualTo("of a");
    assertThat(db.query("SELECT stream_id FROM blobpress.blobpress_stream_chunks")).hasSize(1);
  }

  @DatabaseTest({H2, POSTGRESQL})
  void migrate_oneApplicationOutsidePublic_usesTheLibrarysSchemaQuietly(TestDatabase db)
      throws IOException {
    StreamStore application = migrated(db.inNewSchema("app"));
    write(application, "logo", "first");
    write(application, "logo", "second");
    assertThat(read(application.get("logo"))).isEqualTo("second");
    assertThat(db.query("SELECT name FROM blobpress.blobpress_streams")).containsExactly("logo");
    assertThat(application.delete("logo")).isTrue();
    assertThat(warnings.messages()).isEmpty();
  }

  @DatabaseTest({H2, POSTGRESQL})
  void get_betweenPublicAndAnotherSchema_opensAndWarnsOnce(TestDatabase db) throws IOException {
    StreamStore application = migrated(db.inNewSchema("app"));
    StreamStore operator = StreamStore.create(press, db.dataSource());
    write(application, "report", "of the application");
    write(operator, "logo", "of the operator");
    assertThat(read(application.withSchema("blobpress").get("logo"))).isEqualTo("of the operator");
    assertThat(warnings.messages()).isEmpty();

    assertThat(read(application.get("logo"))).isEqualTo("of the operator");
    assertThat(read(operator.get("report"))).isEqualTo("of the application");
    assertThat(warnings.messages()).singleElement().asString().contains("withSchema");
  }

  @DatabaseTest({H2, POSTGRESQL})
  void migrate_ownTablesAfterSharedOnes_warnsAndTheStoreFollows(TestDatabase db)
      throws IOException {
    DataSource a = db.inNewSchema("a");
    StreamStore store = migrated(a);
    write(store, "logo", "shared");

    BlobpressMigrations.migrate(a, "a");
    BlobpressMigrations.migrate(a, "a");
    write(store, "logo", "own");

    assertThat(warnings.messages()).singleElement().asString().contains("no longer");
    assertThat(read(store.withSchema("blobpress").get("logo"))).isEqualTo("shared");
    assertThat(read(store.withSchema("a").get("logo"))).isEqualTo("own");
  }

  @DatabaseTest(POSTGRESQL)
  void get_searchPathsThatStartAlike_followsEach(TestDatabase db) throws Exception {
    try (Connection connection = db.dataSource().getConnection();
        Statement sql = connection.createStatement()) {
      StreamStore store = StreamStore.create(press, connection);
      for (String schema : new String[] {"a", "b"}) {
        BlobpressMigrations.migrate(db.pool(config -> {}), schema);
        sql.execute("SET search_path = public, " + schema);
        assertThat(store.find("logo")).isEmpty();
        write(store, "logo", schema);
      }
      assertThat(read(store.withSchema("a").get("logo"))).isEqualTo("a");
    }
  }

  @DatabaseTest({MARIADB, MYSQL})
  void get_afterUse_followsTheDatabase(TestDatabase db) throws Exception {
    TestDatabase other = db.sibling();
    write(migrated(db.dataSource()), "logo", "first");
    write(migrated(other.dataSource()), "logo", "second");
    try (Connection connection = db.dataSource().getConnection();
        Statement sql = connection.createStatement()) {
      StreamStore store = StreamStore.create(press, connection);
      assertThat(read(store.get("logo"))).isEqualTo("first");
      sql.execute("USE " + other.login().get("database"));
      assertThat(read(store.get("logo"))).isEqualTo("second");
    }
  }

  @DatabaseTest({H2, POSTGRESQL})
  void read_routedToAnotherSchemaMeanwhile_staysWithItsTenant(TestDatabase db) throws IOException {
    DataSource a = db.inNewSchema("a");
    DataSource b = db.inNewSchema("b");
    BlobpressMigrations.migrate(a, "a");
    BlobpressMigrations.migrate(b, "b");
    tenant.set(b);
    write(routed, "logo", "of b");
    tenant.set(a);
    write(routed, "logo", "of a");
    StoredStream logo = routed.get("logo");
    Iterator<StoredStream> listing = listOfTwoPages(a);

    tenant.set(b);

    assertThat(read(logo)).isEqualTo("of a");
    assertThat(listing)
        .toIterable()
        .hasSize(501)
        .allMatch(stream -> stream.name().startsWith("a/"));
  }

  @DatabaseTest({H2, POSTGRESQL})
  void read_routedToAnotherDatabaseMeanwhile_saysSo(TestDatabase db) throws IOException {
    DataSource other = db.sibling().dataSource();
    write(migrated(other), "a/9", "of b");
    write(migrated(db.dataSource()), "logo", "of a");
    tenant.set(db.dataSource());
    StoredStream logo = routed.get("logo");
    Iterator<StoredStream> listing = listOfTwoPages(db.dataSource());

    tenant.set(other);

    assertThatThrownBy(() -> read(logo)).hasMessageContaining("another database");
    assertThatThrownBy(() -> listing.forEachRemaining(stream -> {}))
        .hasMessageContaining("another database");
  }

  private Iterator<StoredStream> listOfTwoPages(DataSource database) throws IOException {
    StreamStore store = StreamStore.create(press, database);
    for (int i = 1000; i <= 1500; i++) {
      write(store, "a/" + i, "");
    }
    return routed.list("a/").iterator();
  }

  private StreamStore migrated(DataSource database) {
    BlobpressMigrations.migrate(database);
    return StreamStore.create(press, database);
  }

  private static void assertRefused(ThrowingCallable call) {
    assertThatThrownBy(call)
        .isInstanceOf(BlobpressException.class)
        .hasMessageContainingAll("stream 'logo'", "migrate(dataSource, schema)", "withSchema");
  }

  private static void write(StreamStore store, String name, String text) throws IOException {
    store.writer(name).write(out -> out.write(text.getBytes(UTF_8)));
  }

  private static String read(StoredStream stream) throws IOException {
    try (InputStream in = stream.newInputStream()) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }
}
