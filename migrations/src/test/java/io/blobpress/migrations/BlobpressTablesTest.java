package io.blobpress.migrations;

import static org.assertj.core.api.Assertions.assertThat;

import io.blobpress.Blobpress;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Engine;
import io.blobpress.testing.Samples;
import io.blobpress.testing.TestDatabase;
import java.util.Collections;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import javax.sql.DataSource;

class BlobpressTablesTest {
  private static final int SCRIPTS = Scripts.NAMES.size();

  @DatabaseTest
  void create_onPoolOfOneWithoutAutoCommit_makesTheTablesOnce(TestDatabase db) {
    DataSource pool =
        db.pool(
            config -> {
              config.setMaximumPoolSize(1);
              config.setAutoCommit(false);
            });

    assertThat(BlobpressTables.create(pool)).isEqualTo(SCRIPTS);
    assertThat(BlobpressTables.create(pool)).isZero();
    assertThat(BlobpressMigrations.migrate(db.dataSource())).isZero();
    try (Blobpress press = Blobpress.builder().dictionaries(db.dataSource()).build()) {
      press.dictionaries().train("orders", Samples.orders(300));
      assertThat(press.dictionaries().activeId("orders")).isPresent();
    }
  }

  @DatabaseTest
  void create_addsTheTablesOfALaterScriptBesideTheOthers(TestDatabase db) {
    db.createLibraryTables();
    db.execute("DROP TABLE blobpress_profile_models");
    db.execute("DROP TABLE blobpress_models");

    assertThat(BlobpressTables.create(db.dataSource())).isOne();
    assertThat(db.query("SELECT id FROM blobpress_models")).isEmpty();
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void create_leavesTheRunnersTablesToTheRunner(TestDatabase db) {
    BlobpressMigrations.migrate(db.dataSource());
    db.execute("DROP TABLE blobpress.blobpress_profile_models, blobpress.blobpress_models");
    db.execute("DELETE FROM blobpress.blobpress_schema_history WHERE version = '3'");

    assertThat(BlobpressTables.create(db.dataSource())).isZero();
    assertThat(BlobpressMigrations.migrate(db.dataSource())).isOne();
  }

  @DatabaseTest({Engine.POSTGRESQL, Engine.MARIADB, Engine.MYSQL, Engine.SQLITE})
  void create_onSeveralNodesAtOnce(TestDatabase db) throws Exception {
    Callable<Integer> node = () -> BlobpressTables.create(db.dataSource());
    ExecutorService nodes = Executors.newFixedThreadPool(6);
    try {
      for (Future<Integer> started : nodes.invokeAll(Collections.nCopies(6, node))) {
        assertThat(started.get()).isBetween(0, SCRIPTS);
      }
    } finally {
      nodes.shutdown();
    }
    assertThat(node.call()).isZero();
  }
}
