package io.blobpress.benchmarks.column;

import io.blobpress.Blobpress;
import io.blobpress.benchmarks.Median;
import io.blobpress.benchmarks.RowSet;
import io.blobpress.benchmarks.ScratchDatabase;
import io.blobpress.column.Column;
import io.blobpress.column.ColumnJob;
import io.blobpress.column.JobReport;
import io.blobpress.format.Codec;
import io.blobpress.format.Format;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;

/**
 * Recompresses and verifies one table with one worker and with two, in turns. With the phrase codec
 * or zstd at level 19, the codec is the bottleneck; at level 3 the database is.
 *
 * <p>Arguments: {@code JDBC_URL FILE.jsonl [MEGABYTES]}. The file's rows repeat to that size.
 */
public final class WorkersBenchmark {
  private static final int ROUNDS = 3;

  /** The seconds of both jobs. */
  private record Times(double recompress, double verify) {}

  private final ScratchDatabase database;
  private final int rows;

  private WorkersBenchmark(ScratchDatabase database, int rows) {
    this.database = database;
    this.rows = rows;
  }

  public static void main(String[] arguments) throws SQLException {
    List<byte[]> values = RowSet.of(Path.of(arguments[1])).rows();
    double megabytes = arguments.length > 2 ? Double.parseDouble(arguments[2]) : 12;
    int rows = (int) (megabytes * 1e6 / RowSet.meanSize(values));
    try (ScratchDatabase database = new ScratchDatabase(arguments[0]);
        Blobpress press =
            Blobpress.builder()
                .dictionaries(database.pool())
                .defaults(profile -> profile.read(Format.PLAIN))
                .profile("phrase", profile -> profile.codec(Codec.PHRASE))
                .profile("zstd 19", profile -> profile.level(19))
                .build()) {
      WorkersBenchmark benchmark = new WorkersBenchmark(database, rows);
      benchmark.create(values);
      Column column = Column.of(press, database.pool(), "events", "payload");
      System.out.printf(Locale.ROOT, "%,d rows%n", rows);
      System.out.println("| codec | job | one worker, rows/s | two workers | ratio |");
      for (String codec : List.of("phrase", "zstd 19", "zstd 3")) {
        if (!press.dictionaries().train(codec, values, RowSet.COLUMN_BYTES).published()
            || (codec.equals("phrase")
                && press.dictionaries().activeId(codec, Codec.PHRASE).isEmpty())) {
          throw new IllegalArgumentException("these rows repay no training for " + codec);
        }
        benchmark.compare(column.withProfile(press.profile(codec)));
      }
    }
  }

  private void create(List<byte[]> values) throws SQLException {
    String binary = database.isPostgreSql() || database.isH2() ? "BYTEA" : "LONGBLOB";
    for (String table : List.of("originals", "events")) {
      database.execute("CREATE TABLE " + table + " (id INT PRIMARY KEY, payload " + binary + ")");
    }
    try (Connection connection = database.pool().getConnection();
        PreparedStatement insert =
            connection.prepareStatement("INSERT INTO originals VALUES (?, ?)")) {
      connection.setAutoCommit(false);
      for (int id = 0; id < rows; id++) {
        insert.setInt(1, id);
        insert.setBytes(2, values.get(id % values.size()));
        insert.addBatch();
      }
      insert.executeBatch();
      connection.commit();
    }
  }

  private void compare(Column column) throws SQLException {
    measure(column, 2); // Warms up.
    List<Times> one = new ArrayList<>();
    List<Times> two = new ArrayList<>();
    for (int round = 0; round < ROUNDS; round++) {
      one.add(measure(column, 1));
      two.add(measure(column, 2));
    }
    String codec = column.profile().name();
    print(codec, "recompress", rate(one, Times::recompress), rate(two, Times::recompress));
    print(codec, "verify", rate(one, Times::verify), rate(two, Times::verify));
  }

  private Times measure(Column column, int workers) throws SQLException {
    database.execute("TRUNCATE TABLE events");
    database.execute("INSERT INTO events SELECT * FROM originals");
    database.execute(database.isPostgreSql() ? "ANALYZE events" : "ANALYZE TABLE events");
    Column envelopesOnly = column.withProfile(column.profile().with(profile -> profile.read()));
    return new Times(
        seconds(column.recompress().workers(workers)),
        seconds(envelopesOnly.verify().workers(workers)));
  }

  private double seconds(ColumnJob<?> job) {
    JobReport report = job.run();
    if (!report.complete() || report.failed() > 0 || report.rows() != rows) {
      throw new IllegalStateException("the job missed rows: " + report);
    }
    return report.elapsed().toNanos() / 1e9;
  }

  private double rate(List<Times> rounds, ToDoubleFunction<Times> job) {
    return rows / Median.of(rounds.stream().mapToDouble(job));
  }

  private static void print(String codec, String job, double one, double two) {
    System.out.printf(
        Locale.ROOT, "| %s | %s | %,.0f | %,.0f | %.2fx |%n", codec, job, one, two, two / one);
  }
}
