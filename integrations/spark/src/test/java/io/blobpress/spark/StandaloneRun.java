package io.blobpress.spark;

import static io.blobpress.testing.Engine.POSTGRESQL;
import static org.assertj.core.api.Assertions.assertThat;

import io.blobpress.Profile;
import io.blobpress.column.JobReport;
import io.blobpress.format.Codec;
import io.blobpress.format.Format;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.TestDatabase;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.spark.ExecutorLostFailure;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/**
 * Recompresses a column on a {@link StandaloneCluster}, loses a worker midway, and compares every
 * row. It is no part of the build, and runs only by name; see docs/performance.md.
 */
@Timeout(900)
class StandaloneRun {
  private static final int ROWS = Integer.getInteger("blobpress.rows", 200_000);
  private static final int PORT = Integer.getInteger("blobpress.port", 17_000);
  private static final int HEADER_BYTES = 13;

  private final AtomicInteger lostTasks = new AtomicInteger();
  private final SparkListener losses =
      new SparkListener() {
        @Override
        public void onTaskEnd(SparkListenerTaskEnd end) {
          lostTasks.addAndGet(end.reason() instanceof ExecutorLostFailure ? 1 : 0);
        }
      };

  @DatabaseTest(POSTGRESQL)
  void recompress_oneWorkerKilled_losesNoRow(
      TestDatabase db, @TempDir(cleanup = CleanupMode.ON_SUCCESS) Path home)
      throws IOException, InterruptedException {
    try (Orders orders = new Orders(db);
        StandaloneCluster cluster = new StandaloneCluster(home, PORT);
        SparkSession spark = cluster.start()) {
      spark.sparkContext().addSparkListener(losses);
      orders.insert(0, ROWS / 2, profile -> profile.write(Format.PLAIN));
      orders.train(Codec.ZSTD);
      orders.insert(ROWS / 2, ROWS, profile -> {});
      orders.in(spark).registerFunctions(); // The executors will have to fetch the model.
      String model = orders.train(Codec.PHRASE);
      SparkColumn column =
          orders
              .in(spark)
              .with(
                  press ->
                      press.defaults(profile -> profile.read(Format.PLAIN).codec(Codec.PHRASE)))
              .column("orders", "payload");

      db.execute("CREATE TABLE before AS SELECT * FROM orders");
      CompletableFuture<JobReport> job = CompletableFuture.supplyAsync(column::recompress);
      long done = 0;
      for (; done < ROWS * 0.35 && !job.isDone(); done = changedRows(db)) {
        Thread.sleep(300);
      }
      cluster.killOneWorker();
      JobReport report = job.join();

      assertThat(lostTasks).hasPositiveValue();
      assertThat(report.complete()).isTrue();
      assertThat(report.rewritten() + report.skipped()).isEqualTo(ROWS);
      assertThat(column.verify().rowsByDictionary().get(model)).isGreaterThan(ROWS / 2L);
      assertThat(
              orders
                  .column()
                  .scan((key, value) -> same((Long) key.values().get(0), value))
                  .run()
                  .skipped())
          .isEqualTo(ROWS);
      compareInSpark(orders, spark);
      System.out.printf(
          Locale.ROOT,
          "%,d rows, killed after %,d; %d tasks lost; %,d rewritten, %,d skipped, %,d failed%n",
          ROWS,
          done,
          lostTasks.get(),
          report.rewritten(),
          report.skipped(),
          report.failed());
    }
  }

  private static long changedRows(TestDatabase db) {
    String sql =
        "SELECT count(*) FROM orders o JOIN before b USING (id) WHERE o.payload <> b.payload";
    return (Long) db.query(sql).get(0);
  }

  /** Each row must be compressed as this process would compress it. */
  private static void compareInSpark(Orders orders, SparkSession spark) {
    Profile writer = orders.press.profile("orders").with(profile -> profile.codec(Codec.PHRASE));
    BitSet seen = new BitSet();
    Iterator<Row> rows =
        spark
            .read()
            .jdbc(orders.url, "orders", "id", 0, ROWS, 8, orders.login)
            .selectExpr("id", "blobpress_decode(payload)", "payload")
            .toLocalIterator();
    rows.forEachRemaining(
        row -> {
          long id = row.getLong(0);
          same(id, (byte[]) row.get(1));
          assertThat(afterHeader((byte[]) row.get(2)))
              .isEqualTo(afterHeader(writer.encode(Orders.order(id))));
          seen.set((int) id);
        });
    assertThat(seen.cardinality()).isEqualTo(ROWS);
  }

  /** The header of a row that was plain differs in its text mark, and so in its checksum. */
  private static byte[] afterHeader(byte[] stored) {
    return Arrays.copyOfRange(stored, HEADER_BYTES, stored.length);
  }

  private static void same(long id, byte[] value) {
    assertThat(value).isEqualTo(Orders.order(id));
  }
}
