package io.blobpress.spark;

import static io.blobpress.testing.Engine.H2;
import static io.blobpress.testing.Engine.POSTGRESQL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.blobpress.DatabaseException;
import io.blobpress.column.JobReport;
import io.blobpress.column.Key;
import io.blobpress.column.RowFailure;
import io.blobpress.format.Codec;
import io.blobpress.format.Format;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.OrdinaryUser;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.apache.spark.SparkException;
import org.apache.spark.TaskContext;
import org.junit.jupiter.api.BeforeEach;

class SparkColumnTest extends SparkFixture {
  private static final int ROWS = 400;

  private SparkColumn column;

  @BeforeEach
  void insertPlainRows() {
    orders.insert(0, ROWS, profile -> profile.write(Format.PLAIN));
    column = readingPlain(orders.in(spark));
  }

  private static SparkColumn readingPlain(BlobpressSpark blobpress) {
    return blobpress
        .with(press -> press.defaults(profile -> profile.read(Format.PLAIN, Format.GZIP)))
        .column("orders", "payload");
  }

  /** Returns how many rows are envelopes, each of which must hold its order. */
  private long envelopes() {
    return orders
        .column()
        .scan((key, value) -> assertThat(value).isEqualTo(Orders.order((Long) key.values().get(0))))
        .run()
        .skipped();
  }

  private void damage(int id) {
    orders.db.execute(
        "UPDATE orders SET payload = ? WHERE id = ?", new byte[] {31, -117, 8, 0}, id);
  }

  @DatabaseTest
  void recompressAndVerify_giveOneReport() {
    String id = orders.train(Codec.ZSTD);
    damage(7);
    damage(390);

    JobReport rewritten = column.recompress();
    JobReport verified = column.withRanges(3).verify();

    assertThat(rewritten.rewritten()).isEqualTo(envelopes()).isEqualTo(ROWS - 2);
    assertThat(verified.rowsByDictionary()).isEqualTo(Map.of(id, ROWS - 2L));
    for (JobReport report : List.of(rewritten, verified)) {
      assertThat(report.complete()).isTrue();
      assertThat(report.failures())
          .extracting(RowFailure::key)
          .containsExactly(Key.of(7), Key.of(390));
    }
  }

  @DatabaseTest(H2)
  void recompress_withAPhraseModelAndBounds() {
    String id = orders.train(Codec.PHRASE);

    column
        .with(
            found ->
                found.withProfile(found.profile().with(profile -> profile.codec(Codec.PHRASE))))
        .recompress(job -> job.after(Key.of(9)).upTo(Key.of(309)));

    assertThat(envelopes()).isEqualTo(300);
    assertThat(column.verify().rowsByDictionary()).isEqualTo(Map.of(id, 300L));
  }

  @DatabaseTest(POSTGRESQL)
  void recompress_tasksFailMidwayAndAreRetried_countsEachRowOnce() {
    IntStream.of(80, 180, 280, 380).forEach(this::damage);

    JobReport report =
        column
            .withRanges(4)
            .recompress(
                job ->
                    job.batchRows(10)
                        .onFailure(
                            failure -> {
                              if (TaskContext.get().attemptNumber() == 0) {
                                throw new IllegalStateException("the executor is lost");
                              }
                            }));

    assertThat(report.complete()).isTrue();
    assertThat(report.rows()).isEqualTo(ROWS);
    assertThat(report.failed()).isEqualTo(4);
    assertThat(report.skipped()).as("rewritten by the first attempts").isGreaterThan(200);
    assertThat(envelopes()).isEqualTo(ROWS - 4);
  }

  @DatabaseTest(H2)
  void verify_rangeFailsInEveryAttempt_throws() {
    damage(399);

    assertThatThrownBy(
            () ->
                column.verify(
                    job ->
                        job.onFailure(
                            failure -> {
                              throw failure.error();
                            })))
        .isInstanceOf(SparkException.class)
        .hasMessageContaining("key 399");
  }

  @DatabaseTest(H2)
  void recompress_cancelledInSpark_stopsItsTasks() throws InterruptedException {
    CompletableFuture<JobReport> running =
        CompletableFuture.supplyAsync(
            () -> column.withRanges(2).recompress(job -> job.rowsPerSecond(8)));
    while (envelopes() == 0 && !running.isDone()) {
      Thread.sleep(20);
    }

    spark.sparkContext().cancelAllJobs();

    assertThatThrownBy(running::join).hasMessageContaining("cancelled");
    // Both cores must be free for this to run.
    assertThat(column.verify().complete()).isTrue();
    assertThat(envelopes()).isLessThan(ROWS / 2);
  }

  @DatabaseTest(POSTGRESQL)
  void recompress_hiddenRowsOrDictionaries_isIncompleteOrRefused() {
    orders.db.execute("ALTER TABLE orders ENABLE ROW LEVEL SECURITY");
    orders.db.execute("CREATE POLICY few ON orders USING (id < 100)");
    try (OrdinaryUser user = OrdinaryUser.create(orders.db)) {
      SparkColumn limited = readingPlain(Orders.in(spark, user.url()));

      JobReport report = limited.recompress();

      assertThat(report.rewritten()).isEqualTo(100);
      assertThat(report.complete()).isFalse();
      assertThat(report.incompleteReason().orElseThrow()).contains("row-level security");

      orders.db.execute("REVOKE ALL ON blobpress_dictionaries FROM " + user.name());
      assertThatThrownBy(limited::recompress).isInstanceOf(DatabaseException.class);
    }
  }

  @DatabaseTest(H2)
  void recompress_badSetting_failsOnTheDriver() {
    assertThatThrownBy(() -> column.recompress(job -> job.source("absent")))
        .isInstanceOf(DatabaseException.class);
    assertThatThrownBy(() -> column.withRanges(0).verify()).hasMessageContaining("from 1 to");
  }
}
