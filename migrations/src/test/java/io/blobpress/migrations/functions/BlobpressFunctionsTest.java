package io.blobpress.migrations.functions;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.blobpress.Blobpress;
import io.blobpress.BlobpressException;
import io.blobpress.DictionaryInfo;
import io.blobpress.Profile;
import io.blobpress.column.Column;
import io.blobpress.column.Retirement;
import io.blobpress.format.Codec;
import io.blobpress.format.Format;
import io.blobpress.migrations.BlobpressFunctions;
import io.blobpress.migrations.BlobpressMigrations;
import io.blobpress.migrations.BlobpressTables;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Engine;
import io.blobpress.testing.LoggedWarnings;
import io.blobpress.testing.OrdinaryUser;
import io.blobpress.testing.Samples;
import io.blobpress.testing.TestDatabase;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;
import org.junit.jupiter.api.io.TempDir;

/** Installing the functions, their cache, and where they run. */
class BlobpressFunctionsTest {
  private static final String ORDER = Samples.order(5000);
  private static final String RIGHT_ROWS =
      "SELECT count(*) FILTER (WHERE blobpress_decode_text(body) = original) FROM orders";
  private static final String CACHED =
      "SELECT (SELECT count(*) FROM blobpress_dictionary_cache) + count(*) FROM blobpress_model_cache";
  private static final String ROWS = "7";

  @DatabaseTest(except = Engine.POSTGRESQL)
  void install_onAnotherDatabase_isRefused(TestDatabase db) {
    assertThatThrownBy(() -> BlobpressFunctions.install(db.dataSource()))
        .isInstanceOf(BlobpressException.class)
        .hasMessageContaining("PostgreSQL only");
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void install_withoutTables_saysToCreateThem(TestDatabase db) {
    assertThatThrownBy(() -> BlobpressFunctions.install(db.dataSource()))
        .hasMessageContainingAll("blobpress_dictionaries is missing", "BlobpressMigrations");
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void install_asAnOrdinaryRoleOnAPoolOfOne_leavesTheSessionAsItWas(TestDatabase db)
      throws SQLException {
    try (OrdinaryUser user = OrdinaryUser.create(db)) {
      DataSource own =
          db.pool(
              config -> {
                config.setJdbcUrl(user.url());
                config.setMaximumPoolSize(1);
              });
      BlobpressTables.create(own, "public");
      String path = one(own, "SHOW search_path");

      assertThat(BlobpressFunctions.install(own)).isEqualTo("public");

      assertThat(one(own, "SHOW search_path")).isEqualTo(path);
      fill(db, own);
      db.execute("GRANT SELECT ON orders TO " + user.name());
      assertThat(one(own, RIGHT_ROWS)).isEqualTo(ROWS);
      assertThat(one(own, CACHED)).isEqualTo("2");
    }
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void install_onSeveralNodesAtOnce_upgradesUnderAView(TestDatabase db) throws Exception {
    BlobpressMigrations.migrate(db.dataSource());
    fill(db, db.dataSource());
    installAtOnce(db);
    db.execute("CREATE VIEW texts AS SELECT blobpress.blobpress_decode_text(body) FROM orders");
    pretendVersion(db, 0);
    assertThat(db.query("SELECT * FROM texts")).containsOnly("other");

    installAtOnce(db);

    assertThat(db.query("SELECT * FROM texts")).containsOnly(ORDER);
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void install_afterALaterRelease_leavesItsFunctions(TestDatabase db) {
    BlobpressTables.create(db.dataSource());
    BlobpressFunctions.install(db.dataSource());
    pretendVersion(db, 1000);

    BlobpressFunctions.install(db.dataSource());

    assertThat(db.query("SELECT blobpress.blobpress_decode_text('abc')")).containsExactly("other");
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void install_forTenants_eachReadsWithItsOwnDictionaries(TestDatabase db) throws SQLException {
    String odd = "Ten$$ant's \"1\"";
    String quoted = "\"" + odd.replace("\"", "\"\"") + "\"";
    for (String schema : List.of(odd, "other")) {
      BlobpressTables.create(db.dataSource(), schema);
      assertThat(BlobpressFunctions.install(db.dataSource(), schema)).isEqualTo(schema);
    }
    DataSource tenant = db.pool(config -> config.setSchema(odd));
    fill(db, tenant);
    String read = RIGHT_ROWS.replace("orders", "public.orders");

    assertThat(one(tenant, read)).isEqualTo(ROWS);
    assertThatThrownBy(() -> one(tenant, read.replace("blobpress_", "other.blobpress_")))
        .hasMessageContaining("was not found in table other.blobpress_");

    db.execute("ALTER SCHEMA " + quoted + " RENAME TO renamed");
    BlobpressFunctions.install(db.dataSource(), "renamed");
    assertThat(one(db.dataSource(), read.replace("blobpress_", "renamed.blobpress_")))
        .isEqualTo(ROWS);
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void sql_inTheApplicationsFlyway_installsThem(TestDatabase db, @TempDir Path folder)
      throws Exception {
    Files.writeString(folder.resolve("V1__tables.sql"), BlobpressMigrations.sql(db.dataSource()));
    Files.writeString(folder.resolve("V2__functions.sql"), BlobpressFunctions.sql(db.dataSource()));

    Flyway.configure()
        .dataSource(db.dataSource())
        .locations("filesystem:" + folder)
        .load()
        .migrate();

    fill(db, db.dataSource());
    assertThat(one(db.dataSource(), RIGHT_ROWS)).isEqualTo(ROWS);
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void decode_withoutTheTablesOfModels_readsAllElse(TestDatabase db) throws SQLException {
    db.createLibraryTables();
    fill(db, db.dataSource());
    db.execute("DROP TABLE blobpress_profile_models, blobpress_models");
    BlobpressFunctions.install(db.dataSource());

    assertThat(one(db.dataSource(), RIGHT_ROWS + " WHERE codec <> 'phrase'")).isEqualTo("6");
    assertThatThrownBy(() -> one(db.dataSource(), RIGHT_ROWS))
        .hasMessageContaining("was not found in table public.blobpress_models");
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void decode_readOnlyAndInAParallelWorker_withAndWithoutTheCache(TestDatabase db)
      throws SQLException {
    installAndFill(db);
    String force =
        one(
            db.dataSource(),
            "SELECT name FROM pg_settings WHERE name IN ('force_parallel_mode', 'debug_parallel_query')");
    DataSource reader =
        db.pool(
            config ->
                config.setConnectionInitSql(
                    "SET default_transaction_read_only = on; SET " + force + " = on"));

    assertThat(one(reader, "EXPLAIN (ANALYZE, FORMAT JSON) " + RIGHT_ROWS))
        .contains("\"Workers Launched\": 1");
    assertThat(one(reader, RIGHT_ROWS)).isEqualTo(ROWS);
    db.execute("TRUNCATE blobpress_dictionary_cache, blobpress_model_cache");
    assertThat(one(reader, RIGHT_ROWS)).isEqualTo(ROWS);
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void install_readOnly_pointsToThePrimary(TestDatabase db) {
    db.createLibraryTables();
    DataSource standby =
        db.pool(config -> config.setConnectionInitSql("SET default_transaction_read_only = on"));

    assertThatThrownBy(() -> BlobpressFunctions.install(standby)).hasMessageContaining("primary");
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void decode_ignoresTheCallersPathAndSettings(TestDatabase db) throws SQLException {
    installAndFill(db);
    db.execute("CREATE SCHEMA mine");
    db.execute("CREATE FUNCTION mine.get_byte(bytea, int) RETURNS int LANGUAGE sql AS 'SELECT 0'");
    DataSource reader =
        db.pool(
            config ->
                config.setConnectionInitSql(
                    "SET search_path = mine, pg_catalog, public; SET standard_conforming_strings = off; SET bytea_output = escape;"
                        + " CREATE TEMP TABLE blobpress_dictionaries (id int)"));

    assertThat(one(reader, RIGHT_ROWS)).isEqualTo(ROWS);
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void decode_hasTheCallersRights(TestDatabase db) throws SQLException {
    installAndFill(db);
    try (OrdinaryUser user = OrdinaryUser.create(db)) {
      DataSource reader = db.pool(config -> config.setJdbcUrl(user.url()));
      db.execute("REVOKE ALL ON blobpress_dictionaries FROM " + user.name());
      assertThatThrownBy(() -> one(reader, RIGHT_ROWS))
          .hasMessageContaining("permission denied for table blobpress_dictionaries");

      db.execute("GRANT SELECT ON blobpress_dictionaries TO " + user.name());
      db.execute(
          "REVOKE ALL ON blobpress_dictionary_cache, blobpress_model_cache FROM " + user.name());
      assertThat(one(reader, RIGHT_ROWS)).isEqualTo(ROWS);
    }
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void decode_ofOneLongValue_canBeCancelled(TestDatabase db) {
    SqlDecoder.install(db);
    db.execute("CREATE TABLE slow (body bytea)");
    try (Blobpress press = Blobpress.builder().defaults(p -> p.codec(Codec.DEFLATE)).build()) {
      db.execute(
          "INSERT INTO slow VALUES (?)",
          (Object) press.encode(RandomValues.SKEWED.value(3_000_000, 1)));
    }
    DataSource hurried =
        db.pool(config -> config.setConnectionInitSql("SET statement_timeout = 300"));

    assertThatThrownBy(() -> one(hurried, "SELECT blobpress_decode(body) FROM slow"))
        .hasMessageContainingAll("statement timeout", "blobpress_decode(bytea)");
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void cache_isFilledByAnotherRoleThatPublishes_andGoesWithItsDictionary(TestDatabase db)
      throws SQLException {
    db.createLibraryTables();
    try (OrdinaryUser user = OrdinaryUser.create(db)) {
      BlobpressFunctions.install(db.dataSource());
      DataSource application = db.pool(config -> config.setJdbcUrl(user.url()));
      BlobpressFunctions.install(application); // It need not own what is up to date.
      fill(db, application);
      assertThat(one(application, CACHED)).isEqualTo("2");

      for (String table : List.of("profiles", "profile_models", "dictionaries", "models")) {
        one(application, "DELETE FROM blobpress_" + table + " RETURNING 1");
      }
      assertThat(one(application, CACHED)).isEqualTo("0");
    }
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void cache_ofRetiredDictionaries_isGone(TestDatabase db) throws SQLException {
    installAndFill(db);
    db.execute("ALTER TABLE orders ADD id serial PRIMARY KEY");
    db.execute("DELETE FROM orders WHERE substr(body, 1, 1) <> '\\xc1'");
    db.execute("CREATE VIEW texts AS SELECT blobpress_decode_text(body) FROM orders");
    try (Blobpress press = Blobpress.builder().dictionaries(db.dataSource()).build()) {
      List<Column> columns = List.of(Column.of(press, db.dataSource(), "orders", "body"));
      for (DictionaryInfo dictionary : press.dictionaries().list()) {
        Retirement.of(dictionary.id(), Duration.ofMillis(100), columns).run();
      }
    }

    assertThat(one(db.dataSource(), CACHED)).isEqualTo("0");
    assertThat(db.query("SELECT * FROM texts")).containsOnly(ORDER);
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void cache_staleOrDropped_isIgnoredAndRebuilt(TestDatabase db) throws SQLException {
    installAndFill(db);
    db.execute("UPDATE blobpress_dictionary_cache SET history = sha256(history)");
    db.execute("UPDATE blobpress_model_cache SET phrases = sha256(phrases)");
    for (String codec : List.of("zstd", "phrase")) { // So it is read, and what it gives is checked.
      assertThatThrownBy(() -> one(db.dataSource(), RIGHT_ROWS + " WHERE codec = '" + codec + "'"))
          .hasMessageContaining("damaged");
    }

    db.execute("UPDATE blobpress_dictionary_cache SET sha256 = 'other'");
    db.execute("UPDATE blobpress_model_cache SET layout = 0");
    assertThat(one(db.dataSource(), RIGHT_ROWS)).isEqualTo(ROWS);
    assertThat(one(db.dataSource(), "SELECT blobpress_prepare()")).isEqualTo("2");
    assertThat(one(db.dataSource(), RIGHT_ROWS)).isEqualTo(ROWS);

    db.execute("DROP TABLE blobpress_dictionary_cache, blobpress_model_cache");
    assertThat(one(db.dataSource(), RIGHT_ROWS)).isEqualTo(ROWS);
    BlobpressFunctions.install(db.dataSource());
    assertThat(one(db.dataSource(), CACHED)).isEqualTo("2");
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void cache_thatCannotBeWritten_costsNoDictionary(TestDatabase db) throws SQLException {
    SqlDecoder.install(db);
    db.addCheck("blobpress_dictionary_cache", "layout < 0");
    try (LoggedWarnings warnings = LoggedWarnings.collect()) {
      fill(db, db.dataSource());
      assertThat(warnings.messages()).anyMatch(warning -> warning.contains("was not cached"));
    }
    assertThat(one(db.dataSource(), RIGHT_ROWS)).isEqualTo(ROWS);
  }

  private static void installAndFill(TestDatabase db) {
    SqlDecoder.install(db);
    fill(db, db.dataSource());
  }

  /** Publishes a dictionary and a model, and stores one order in each codec. */
  private static void fill(TestDatabase db, DataSource application) {
    db.execute("CREATE TABLE orders (codec text, original text, body bytea)");
    try (Blobpress press = Blobpress.builder().dictionaries(application).build()) {
      List<Profile> profiles =
          new ArrayList<>(SqlDecoder.train(press, application, "orders", Samples.orders(100)));
      Profile plain = press.profile("plain").with(p -> p.minSavings(0));
      for (Codec codec : List.of(Codec.STORED, Codec.DEFLATE, Codec.LZ4, Codec.ZSTD)) {
        profiles.add(plain.with(p -> p.codec(codec)));
      }
      profiles.add(plain.with(p -> p.write(Format.GZIP)));
      for (Profile profile : profiles) {
        db.execute(
            "INSERT INTO orders VALUES (?, ?, ?)",
            profile.codec().toString(),
            ORDER,
            profile.encode(ORDER.getBytes(UTF_8)));
      }
    }
  }

  private static void pretendVersion(TestDatabase db, int version) {
    db.execute(
        "CREATE OR REPLACE FUNCTION blobpress.blobpress__original(stored bytea) RETURNS bytea"
            + " LANGUAGE sql AS $$ SELECT 'other'::bytea $$");
    db.execute(
        "COMMENT ON FUNCTION blobpress.blobpress__original IS '" + version + " x blobpress'");
  }

  private static void installAtOnce(TestDatabase db) throws Exception {
    DataSource nodes =
        db.pool(config -> config.setTransactionIsolation("TRANSACTION_SERIALIZABLE"));
    Callable<String> install = () -> BlobpressFunctions.install(nodes);
    ExecutorService threads = Executors.newFixedThreadPool(4);
    try {
      for (Future<String> schema : threads.invokeAll(Collections.nCopies(4, install))) {
        assertThat(schema.get()).isEqualTo("blobpress");
      }
    } finally {
      threads.shutdown();
    }
  }

  private static String one(DataSource database, String query) throws SQLException {
    try (Connection connection = database.getConnection();
        Statement statement = connection.createStatement();
        ResultSet rows = statement.executeQuery(query)) {
      assertThat(rows.next()).isTrue();
      return rows.getString(1);
    }
  }
}
