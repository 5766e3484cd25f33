package io.blobpress.benchmarks.stream;

import com.zaxxer.hikari.HikariDataSource;
import io.blobpress.Blobpress;
import io.blobpress.benchmarks.Median;
import io.blobpress.migrations.BlobpressMigrations;
import io.blobpress.stream.StoredStream;
import io.blobpress.stream.StreamStore;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.Callable;
import javax.sql.DataSource;

/**
 * Measures the stream store and prints Markdown. It fails if any byte comes back wrong.
 *
 * <pre>
 * java -Xmx128m -cp benchmarks.jar io.blobpress.benchmarks.stream.StreamBenchmark FOLDER JDBC_URL [MIB]
 * </pre>
 *
 * <p>The large stream has 5,120 MiB unless MIB is given, and the small one 500/5,120 of that.
 */
public final class StreamBenchmark {
  private static final long MIB = 1 << 20;
  private static final int ROUNDS = 3;
  private static final int RANGE_SIZE = 4096;
  private static final int RANGE_READS = 1000;

  private static final String STORE = "StreamStore";
  private static final String GZIP = "GZIPOutputStream";
  private static final String GZIP_FASTEST = "GZIPOutputStream at level 1";
  private static final String STORE_NOISE = "StreamStore, random bytes";
  private static final String PLAIN_NOISE = "uncompressed rows, random bytes";

  /** The time for reading leaves out hashing, and is NaN if nothing was read. */
  private record Run(long size, long storedSize, double writeSeconds, double readSeconds) {}

  private final DataSource database;
  private final String quotedSchema;
  private final StreamStore store;
  private final Cycle text;

  private StreamBenchmark(Blobpress press, DataSource database, String schema, Cycle text)
      throws SQLException {
    this.database = database;
    try (Connection connection = database.getConnection()) {
      String quote = connection.getMetaData().getIdentifierQuoteString();
      this.quotedSchema = quote + schema + quote;
    }
    this.store = StreamStore.create(press, database).withSchema(schema);
    this.text = text;
  }

  /** Runs everything in a schema of its own, and drops that. */
  public static void main(String[] args) throws Exception {
    if (args.length < 2
        || args.length > 3
        || (args.length == 3 && !args[2].matches("[1-9][0-9]{1,6}"))) {
      System.err.println("usage: StreamBenchmark FOLDER_OF_JSONL JDBC_URL [MIB, at least 10]");
      System.exit(2);
    }
    long large = (args.length == 3 ? Long.parseLong(args[2]) : 5120) * MIB;
    Cycle text = Cycle.ofText(Path.of(args[0]));
    String schema = "blobpress_bench_" + UUID.randomUUID().toString().substring(0, 8);
    try (HikariDataSource database = new HikariDataSource();
        Blobpress press = Blobpress.builder().build()) {
      database.setJdbcUrl(args[1]);
      database.setMaximumPoolSize(2);
      BlobpressMigrations.migrate(database, schema);
      StreamBenchmark benchmark = new StreamBenchmark(press, database, schema, text);
      try {
        benchmark.run(large * 500 / 5120, large);
      } finally {
        benchmark.dropSchema();
      }
    }
  }

  private void run(long small, long large) throws Exception {
    compare(small / 8, 1); // Warms up the JIT compiler and the driver.
    Map<String, Run> runs = compare(small, ROUNDS);
    System.err.println("Writing and reading the large stream");
    emptyTables();
    Run big = roundTrip(text, large);
    double[] ranges = rangeReads(store.get("stream"));

    print(
        "%s; %d cores; Java %s; %,d bytes of text, repeated; median of %d runs at the smaller size.%n",
        product(),
        Runtime.getRuntime().availableProcessors(),
        Runtime.version(),
        text.period(),
        ROUNDS);
    print("| written with | MiB | ratio | write s | write MiB/s | read MiB/s |");
    print("|---|--:|--:|--:|--:|--:|");
    printRun(STORE, big);
    runs.forEach(StreamBenchmark::printRun);
    printTargets(runs, big, ranges[0], ranges[1]);
  }

  /** The contenders take turns, so that a slow minute of the machine does not fall on one. */
  private Map<String, Run> compare(long size, int rounds) throws Exception {
    Cycle noise = Cycle.ofNoise();
    HandWrittenStore peer =
        new HandWrittenStore(database, quotedSchema + ".blobpress_stream_chunks");
    Map<String, Callable<Run>> contenders = new LinkedHashMap<>();
    contenders.put(STORE, () -> roundTrip(text, size));
    contenders.put(GZIP, () -> timeWrite(size, () -> peer.writeGzip(text, size, 6)));
    contenders.put(GZIP_FASTEST, () -> timeWrite(size, () -> peer.writeGzip(text, size, 1)));
    contenders.put(STORE_NOISE, () -> roundTrip(noise, size));
    contenders.put(PLAIN_NOISE, () -> timeWrite(size, () -> peer.writePlain(noise, size)));
    Map<String, List<Run>> runs = new LinkedHashMap<>();
    for (int round = 1; round <= rounds; round++) {
      System.err.printf(Locale.ROOT, "Round %d of %d with %,d MiB%n", round, rounds, size / MIB);
      for (var contender : contenders.entrySet()) {
        emptyTables();
        runs.computeIfAbsent(contender.getKey(), key -> new ArrayList<>())
            .add(contender.getValue().call());
      }
    }
    Map<String, Run> medians = new LinkedHashMap<>();
    runs.forEach(
        (name, all) ->
            medians.put(
                name,
                new Run(
                    size,
                    all.get(0).storedSize(),
                    Median.of(all.stream().mapToDouble(Run::writeSeconds)),
                    Median.of(all.stream().mapToDouble(Run::readSeconds)))));
    return medians;
  }

  private static Run timeWrite(long size, Callable<Long> write) throws Exception {
    long start = System.nanoTime();
    long stored = write.call();
    return new Run(size, stored, (System.nanoTime() - start) / 1e9, Double.NaN);
  }

  private Run roundTrip(Cycle content, long size) throws Exception {
    Run written =
        timeWrite(
            size,
            () -> store.writer("stream").write(out -> content.writeTo(out, 0, size)).storedSize());
    MessageDigest actual = MessageDigest.getInstance("SHA-256");
    byte[] buffer = new byte[64 * 1024];
    long reading = 0;
    try (InputStream in = store.get("stream").newInputStream()) {
      for (int count = 0; count >= 0; ) {
        actual.update(buffer, 0, count);
        long start = System.nanoTime();
        count = in.read(buffer);
        reading += System.nanoTime() - start;
      }
    }
    MessageDigest expected = MessageDigest.getInstance("SHA-256");
    content.writeTo(new DigestOutputStream(OutputStream.nullOutputStream(), expected), 0, size);
    if (!MessageDigest.isEqual(actual.digest(), expected.digest())) {
      throw new IllegalStateException(
          "a stream of " + size + " bytes came back with another SHA-256");
    }
    return new Run(size, written.storedSize(), written.writeSeconds(), reading / 1e9);
  }

  /**
   * Median milliseconds near the start and near the end, in turns and each with a new reader. Both
   * read the same text, whole periods apart, since its parts differ in how fast they decompress.
   */
  private double[] rangeReads(StoredStream stream) throws IOException {
    long span = Math.min(text.period(), stream.originalSize() / 2);
    long lastSpan = stream.originalSize() - span;
    Random random = new Random(1);
    double[][] times = new double[2][RANGE_READS];
    for (int i = 0; i < RANGE_READS; i++) {
      long early = random.nextLong(span - RANGE_SIZE);
      long late = lastSpan + Math.min(Math.floorMod(early - lastSpan, span), span - RANGE_SIZE);
      for (int turn = i; turn < i + 2; turn++) {
        times[turn % 2][i] = rangeRead(stream, turn % 2 == 0 ? early : late);
      }
    }
    return new double[] {Median.of(Arrays.stream(times[0])), Median.of(Arrays.stream(times[1]))};
  }

  private double rangeRead(StoredStream stream, long offset) throws IOException {
    long start = System.nanoTime();
    byte[] actual;
    try (InputStream in = stream.newInputStream(offset, RANGE_SIZE)) {
      actual = in.readAllBytes();
    }
    double millis = (System.nanoTime() - start) / 1e6;
    ByteArrayOutputStream expected = new ByteArrayOutputStream();
    text.writeTo(expected, offset, RANGE_SIZE);
    if (!Arrays.equals(actual, expected.toByteArray())) {
      throw new IllegalStateException("the range at " + offset + " came back wrong");
    }
    return millis;
  }

  private static void printRun(String name, Run run) {
    double mib = (double) run.size() / MIB;
    print(
        "| %s | %,.0f | %.2f | %.2f | %,.0f | %s |",
        name,
        mib,
        (double) run.size() / run.storedSize(),
        run.writeSeconds(),
        mib / run.writeSeconds(),
        Double.isNaN(run.readSeconds())
            ? "not measured"
            : String.format(Locale.ROOT, "%,.0f", mib / run.readSeconds()));
  }

  private static void printTargets(Map<String, Run> runs, Run big, double early, double late) {
    Run small = Objects.requireNonNull(runs.get(STORE));
    Run gzip = Objects.requireNonNull(runs.get(GZIP));
    Run noise = Objects.requireNonNull(runs.get(STORE_NOISE));
    Run plain = Objects.requireNonNull(runs.get(PLAIN_NOISE));
    double scale = (double) big.size() / small.size();
    print("%n| what | target | measured |");
    print("|---|---|---|");
    print(
        "| round trip | 5,120 MiB with the same SHA-256 in a heap of 128 MiB | %,d MiB with the same SHA-256 in a heap of %,d MiB |",
        big.size() / MIB, Runtime.getRuntime().maxMemory() / MIB);
    print(
        "| time per byte, %,d MiB against %,d MiB | 1x | %.2fx writing, %.2fx reading |",
        big.size() / MIB,
        small.size() / MIB,
        big.writeSeconds() / small.writeSeconds() / scale,
        big.readSeconds() / small.readSeconds() / scale);
    print(
        "| writing text, against GZIPOutputStream | at least 4x as fast | %.1fx |",
        gzip.writeSeconds() / small.writeSeconds());
    print(
        "| 4 kB range read, end against start | 1x | %.2fx (%.2f ms against %.2f ms) |",
        late / early, late, early);
    print(
        "| random bytes, against uncompressed rows | under 0.1%% larger | %.4f%% larger, in %.2fx the time |",
        100.0 * (noise.storedSize() - noise.size()) / noise.size(),
        noise.writeSeconds() / plain.writeSeconds());
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation would be one more dependency.
  private static void print(String format, Object... arguments) {
    System.out.println(String.format(Locale.ROOT, format, arguments));
  }

  private void emptyTables() throws SQLException {
    execute("TRUNCATE TABLE " + quotedSchema + ".blobpress_stream_chunks");
    execute("TRUNCATE TABLE " + quotedSchema + ".blobpress_streams");
  }

  private void dropSchema() throws SQLException {
    execute("DROP SCHEMA " + quotedSchema + (product().startsWith("MariaDB") ? "" : " CASCADE"));
  }

  private void execute(String sql) throws SQLException {
    try (Connection connection = database.getConnection();
        Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  private String product() throws SQLException {
    try (Connection connection = database.getConnection()) {
      return connection.getMetaData().getDatabaseProductName()
          + " "
          + connection.getMetaData().getDatabaseProductVersion();
    }
  }
}
