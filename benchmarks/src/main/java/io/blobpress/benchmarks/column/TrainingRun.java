package io.blobpress.benchmarks.column;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.blobpress.Blobpress;
import io.blobpress.TrainingResult;
import io.blobpress.benchmarks.ScratchDatabase;
import io.blobpress.column.Column;
import io.blobpress.column.ColumnSample;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Locale;

/**
 * Trains on a table at a tenth of its size and at its full size, and shows how evenly the sample
 * covers it. Run it with a small heap to show that memory is bounded.
 *
 * <p>Arguments: {@code JDBC_URL [ROWS] [number|text|uuid|composite]}, the last being the key.
 */
public final class TrainingRun {
  /** Each key's columns, and their values for row {@code n}. */
  private enum KeyType {
    NUMBER("id BIGINT PRIMARY KEY", "n * n"),
    TEXT("id VARCHAR(40) PRIMARY KEY", "CONCAT('invoice/', LPAD(CONCAT(n, ''), 9, '0'))"),
    UUID(
        "id UUID PRIMARY KEY",
        "CAST(CONCAT(LPAD(CONCAT(n, ''), 8, '0'), '-0000-7000-8000-', LEFT(MD5(CONCAT(n, '')), 12)) AS UUID)"),
    COMPOSITE("tenant INT, id INT, PRIMARY KEY (tenant, id)", "LEAST(FLOOR(n / 100), 1000), n");

    private final String columns;
    private final String values;

    KeyType(String columns, String values) {
      this.columns = columns;
      this.values = values;
    }
  }

  private static final String JSON =
      "CONCAT('{\"row\":', n, ',\"service\":\"checkout-', MOD(n, 7), '\",\"traceId\":\"', LEFT(MD5(CONCAT(n, '')), 16),"
          + " '\",\"level\":\"INFO\",\"message\":\"Payment authorized by the provider\",\"durationMillis\":',"
          + " MOD(n * 7919, 900), ',\"region\":\"eu-central\",\"retries\":', MOD(n, 3), '}')";

  private TrainingRun() {}

  /** Fails if no dictionary comes of it, or if a tenth of the table has under 3% of the sample. */
  public static void main(String[] arguments) throws SQLException {
    int rows = arguments.length > 1 ? Integer.parseInt(arguments[1]) : 5_000_000;
    KeyType key =
        arguments.length > 2
            ? KeyType.valueOf(arguments[2].toUpperCase(Locale.ROOT))
            : KeyType.NUMBER;
    System.out.println(
        "| rows | estimated | sampled | share of each tenth | sample, s | train, s | ratio |");
    try (ScratchDatabase database = new ScratchDatabase(arguments[0]);
        Blobpress press = MixedRows.press(database.pool())) {
      database.execute("CREATE TABLE events (" + key.columns + ", payload TEXT)");
      int loaded = 0;
      for (int size : new int[] {rows / 10, rows}) {
        for (; loaded < size; loaded = Math.min(size, loaded + 100_000)) {
          String numbers =
              database.isPostgreSql()
                  ? "generate_series(CAST(%d AS bigint), %d) n"
                  : "(SELECT seq AS n FROM seq_%d_to_%d) numbers";
          database.execute(
              "INSERT INTO events SELECT "
                  + key.values
                  + ", "
                  + JSON
                  + " FROM "
                  + String.format(
                      Locale.ROOT, numbers, loaded, Math.min(size, loaded + 100_000) - 1));
        }
        measure(
            Column.of(press, database.pool(), "events", "payload")
                .withProfile(press.profile("of " + size)),
            size);
      }
    }
  }

  private static void measure(Column column, int rows) {
    long began = System.nanoTime();
    ColumnSample sample = column.sample();
    long sampled = System.nanoTime();
    TrainingResult result = column.train().result();
    long trained = System.nanoTime();
    double[] tenths = new double[10];
    for (byte[] value : sample.values()) {
      long row = Long.parseLong(new String(value, UTF_8).replaceFirst("\\D*(\\d+).*", "$1"));
      tenths[(int) (row * 10 / rows)] += 100.0 / sample.values().size();
    }
    DoubleSummaryStatistics shares = Arrays.stream(tenths).summaryStatistics();
    System.out.printf(
        Locale.ROOT,
        "| %,d | %,d | %,d | %.1f%% to %.1f%% | %.1f | %.1f | %.2f |%n",
        rows,
        sample.estimatedRows(),
        sample.values().size(),
        shares.getMin(),
        shares.getMax(),
        (sampled - began) / 1e9,
        (trained - sampled) / 1e9,
        result.ratioAfter());
    if (!result.published() || shares.getMin() < 3) {
      throw new IllegalStateException(
          "the sample is uneven, or no dictionary was published: " + result.explanation());
    }
  }
}
