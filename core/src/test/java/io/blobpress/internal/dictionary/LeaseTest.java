package io.blobpress.internal.dictionary;

import static io.blobpress.testing.Engine.H2;
import static org.assertj.core.api.Assertions.assertThat;

import com.zaxxer.hikari.HikariDataSource;
import io.blobpress.Blobpress;
import io.blobpress.format.Codec;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Samples;
import io.blobpress.testing.TestDatabase;
import java.sql.Connection;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Timeout;

/** A node whose own interval is a day, with a pool of one connection. */
@Timeout(60)
class LeaseTest {
  private static final Duration RENEWAL = Duration.ofMillis(400);

  private TestDatabase db;
  private HikariDataSource pool;
  private Registry node;

  @BeforeEach
  void start(TestDatabase database) {
    db = database;
    db.createLibraryTables();
    try (Blobpress trainer = Blobpress.builder().dictionaries(db.dataSource()).build()) {
      trainer.dictionaries().train("orders", Samples.orders(100));
    }
    pool = db.pool(config -> config.setMaximumPoolSize(1));
    node = new Registry(new DictionaryStore(pool, null, false), List.of(), 1 << 20, failure -> {});
    node.start(Duration.ofDays(1), RENEWAL);
  }

  @AfterEach
  void stop() {
    node.close();
  }

  private @Nullable ActiveDictionary active() {
    return node.profile("orders", Codec.ZSTD).active();
  }

  private boolean writesWithIt(@Nullable Destination to) {
    node.guard().prepare(to);
    ActiveDictionary active = active();
    return active != null && node.guard().allows(active.dictionary(), to);
  }

  private static void idle() throws InterruptedException {
    Thread.sleep(RENEWAL.toMillis() * 2);
  }

  @DatabaseTest(H2)
  void write_afterIdling_waitsForARefresh() throws Exception {
    idle();
    assertThat(writesWithIt(null)).isTrue();
  }

  @DatabaseTest(H2)
  void write_deletedWhileIdling_neitherUsesNorStoresIt() throws Exception {
    assertThat(writesWithIt(null)).isTrue();
    db.execute("DELETE FROM blobpress_profiles");
    while (active() != null) {
      Thread.sleep(20);
    }
    db.execute("DELETE FROM blobpress_dictionaries");

    assertThat(writesWithIt(null)).isFalse();
    node.close();
    assertThat(db.query("SELECT id FROM blobpress_dictionaries")).isEmpty();
  }

  @DatabaseTest(H2)
  void write_firstAfterADeactivation_doesNotUseIt() throws Exception {
    db.execute("DELETE FROM blobpress_profiles");
    idle();
    assertThat(active()).isNotNull();
    assertThat(writesWithIt(null)).isFalse();
  }

  @DatabaseTest
  void write_refreshesAreStuck_goesByTheRowsConnection() throws Exception {
    try (Connection only = pool.getConnection()) {
      Destination to = new Destination(only, null);
      idle();
      assertThat(writesWithIt(to)).isTrue();
      assertThat(writesWithIt(null)).isFalse();

      db.execute("DELETE FROM blobpress_profiles");
      Thread.sleep(1_100);
      assertThat(active()).isNotNull();
      assertThat(writesWithIt(to)).isFalse();
    }
  }
}
