package io.blobpress.examples;

import static org.assertj.core.api.Assertions.assertThat;

import io.blobpress.Blobpress;
import io.blobpress.column.Column;
import io.blobpress.column.Retirement;
import io.blobpress.format.Codec;
import io.blobpress.jdbi.BlobpressPlugin;
import io.blobpress.migrations.BlobpressFunctions;
import io.blobpress.migrations.BlobpressMigrations;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Engine;
import io.blobpress.testing.OtherVersions;
import io.blobpress.testing.Samples;
import io.blobpress.testing.TestDatabase;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.FutureTask;
import javax.sql.DataSource;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;

/** Lets the released jars and today's code take turns on one database. */
class ReleaseTest {
  private static OtherVersions release;

  @BeforeAll
  static void load() throws Exception {
    release = OtherVersions.release();
    assertThat(release.jarOf(Blobpress.class)).isEqualTo("core.jar");
    assertThat(release.jarOf(BlobpressPlugin.class)).isEqualTo("jdbi-plugin.jar");
    assertThat(release.jarOf(BlobpressMigrations.class)).isEqualTo("migrations.jar");
  }

  @AfterAll
  static void unload() throws Exception {
    if (release != null) {
      release.close();
    }
  }

  @DatabaseTest(except = Engine.SQLITE) // The release does not run on it.
  void databaseOfTheRelease_servesBothBeforeAndAfterMigrating(TestDatabase db) throws Exception {
    takeTurns(db.dataSource(), db.engine());
  }

  @DatabaseTest({Engine.H2, Engine.POSTGRESQL})
  void databaseOfTheRelease_defaultSchemaIsNotPublic(TestDatabase db) throws Exception {
    takeTurns(db.inNewSchema("app"), db.engine());
  }

  @DatabaseTest({Engine.H2, Engine.POSTGRESQL, Engine.MARIADB, Engine.MYSQL})
  void databaseOfToday_servesTheRelease(TestDatabase db) throws Exception {
    Shop.create(db.dataSource(), db.engine().binaryType());
    Shop.write(db.dataSource(), "today");
    release.run(Shop.class, "migrateAgain", db.dataSource(), "");
    release.run(Shop.class, "read", db.dataSource(), "today");
  }

  @DatabaseTest({Engine.H2, Engine.POSTGRESQL, Engine.MARIADB})
  void phraseModel_leavesTheReleaseWorkingForAllOtherRows(TestDatabase db, @TempDir Path folder)
      throws Exception {
    BlobpressMigrations.migrate(db.dataSource());
    try (Blobpress press = TrainedDictionaries.withPhrase(db.dataSource())) {
      press.dictionaries().train("orders", Samples.orders(100), 1 << 30);
      press.dictionaries().exportTo(folder);
      byte[] stored = press.profile("orders").encodeText(Samples.order(900));
      assertThat(press.inspect(stored).codec()).contains(Codec.PHRASE);

      release.run(BesideAModel.class, "work", db.dataSource(), HexFormat.of().formatHex(stored));
      release.run(BesideAModel.class, "importExport", db.sibling().dataSource(), folder.toString());

      press.dictionaries().refresh();
      assertThat(press.profile("orders").encodeText(Samples.order(900))).isEqualTo(stored);
    }
  }

  @DatabaseTest({Engine.H2, Engine.POSTGRESQL, Engine.MARIADB})
  void retirement_releasedNodeKeepsWriting_losesNoRowAndItStaysDeleted(TestDatabase db)
      throws Exception {
    db.createLibraryTables();
    db.execute("CREATE TABLE orders (id INT PRIMARY KEY, body $BINARY)");
    db.execute("CREATE TABLE finished (id INT)");
    try (Blobpress press = Blobpress.builder().dictionaries(db.dataSource()).build()) {
      String id =
          press.dictionaries().train("orders", Samples.orders(100)).dictionaryId().orElseThrow();
      FutureTask<Boolean> writer =
          new FutureTask<>(
              () -> {
                release.run(SteadyWriter.class, "write", db.dataSource(), "orders");
                return true;
              });
      new Thread(writer).start();
      try {
        while (!writer.isDone() && db.query("SELECT id FROM orders").isEmpty()) {
          Thread.sleep(20);
        }
        Column column = Column.of(press, db.dataSource(), "orders", "body");
        assertThat(Retirement.of(id, Duration.ofMillis(400), List.of(column)).run()).isPositive();
      } finally {
        db.execute("INSERT INTO finished VALUES (1)");
        writer.get();
      }
      assertThat(press.dictionaries().list()).isEmpty();
    }
    try (Blobpress bare = Blobpress.builder().build()) {
      assertThat(Column.of(bare, db.dataSource(), "orders", "body").verify().run().failed())
          .isZero();
    }
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void sqlFunctions_leaveTheReleaseWorking_andReadItsRows(TestDatabase db) throws Exception {
    release.run(Shop.class, "create", db.dataSource(), db.engine().binaryType());
    BlobpressFunctions.install(db.dataSource());

    release.run(Shop.class, "migrateAgain", db.dataSource(), "");
    release.run(Shop.class, "write", db.dataSource(), "release");
    release.run(Shop.class, "read", db.dataSource(), "release");

    String read =
        "SELECT blobpress.blobpress_decode_text(body) FROM shop WHERE id = 'releasetrained'";
    assertThat(db.query(read)).containsExactly(Samples.order(9000));
    assertThat(db.query("SELECT blobpress.blobpress_prepare()")).containsExactly(1);
    assertThat(db.query(read)).containsExactly(Samples.order(9000));
  }

  private static void takeTurns(DataSource database, Engine engine) throws Exception {
    release.run(Shop.class, "create", database, engine.binaryType());
    release.run(Shop.class, "write", database, "release");
    Shop.read(database, "release");
    Shop.write(database, "unmigrated");
    release.run(Shop.class, "read", database, "unmigrated");

    BlobpressMigrations.migrate(database); // Flyway checks the released scripts' checksums.

    Shop.read(database, "release");
    Shop.write(database, "migrated");
    release.run(Shop.class, "migrateAgain", database, "");
    release.run(Shop.class, "read", database, "migrated");
  }
}
