package io.blobpress.benchmarks.database;

import static org.assertj.core.api.Assertions.assertThat;

import io.blobpress.Blobpress;
import io.blobpress.benchmarks.RowSet;
import io.blobpress.jdbi.BlobpressPlugin;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Engine;
import io.blobpress.testing.Samples;
import io.blobpress.testing.TestDatabase;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;

class DatabaseBenchmarkTest {
  /** Not on PostgreSQL, whose embedded build has no lz4. No time is judged. */
  @DatabaseTest(Engine.MARIADB)
  void measure_runsEveryWayAndComparesSizes(TestDatabase db) {
    db.createLibraryTables();
    try (Blobpress press = Blobpress.builder().dictionaries(db.dataSource()).build();
        Handle handle =
            Jdbi.create(db.dataSource()).installPlugin(BlobpressPlugin.create(press)).open()) {
      DatabaseBenchmark benchmark = new DatabaseBenchmark(handle, Server.MARIADB, press);
      benchmark.measure(new RowSet("orders", Samples.orders(1000)), 400_000);

      assertThat(benchmark.sizes().mean("plain")).isGreaterThan(2);
      assertThat(benchmark.sizes().mean("gzip")).isGreaterThan(1.5);
    }
  }
}
