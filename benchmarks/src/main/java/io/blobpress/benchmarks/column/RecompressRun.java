package io.blobpress.benchmarks.column;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.blobpress.Blobpress;
import io.blobpress.CompressedType;
import io.blobpress.benchmarks.ScratchDatabase;
import io.blobpress.column.Column;
import io.blobpress.column.Key;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Recompresses a table of mixed formats while two threads update the rows just ahead of the job.
 * The job is killed three times and started again from the beginning. Then every row is compared
 * with its last acknowledged value. It runs at a tenth of the size first, to compare memory.
 *
 * <p>Arguments: {@code JDBC_URL [ROWS] [partitioned]}.
 */
public final class RecompressRun {
  private static final int WRITERS = 2;
  private static final int KILLS = 3;
  private static final double MEMORY_TOLERANCE = 1.25;

  private final ScratchDatabase database;
  private final Blobpress press;
  private final MixedRows values;
  private final int rows;
  private final int[] versions;
  private final Map<String, Long> memory = new HashMap<>();
  private volatile int position;
  private volatile boolean done;

  private RecompressRun(ScratchDatabase database, Blobpress press, int rows) {
    this.database = database;
    this.press = press;
    this.values = new MixedRows(press.profile("events"));
    this.rows = rows;
    this.versions = new int[rows + 1];
  }

  /** Fails if an update is lost, a value differs, or the job's heap grows with the table. */
  public static void main(String[] arguments) throws Exception {
    int rows = arguments.length > 1 ? Integer.parseInt(arguments[1]) : 1_000_000;
    boolean partitioned = arguments.length > 2 && arguments[2].equals("partitioned");
    System.out.println(
        "| rows | updates | lost or different | job, s | live heap, MB | peak resident, MB |");
    long small = run(arguments[0], rows / 10, partitioned);
    long large = run(arguments[0], rows, partitioned);
    if (large > small * MEMORY_TOLERANCE) {
      throw new IllegalStateException("the job's heap grew with the table");
    }
  }

  private static long run(String url, int rows, boolean partitioned) throws Exception {
    try (ScratchDatabase database = new ScratchDatabase(url);
        Blobpress press = MixedRows.press(database.pool())) {
      RecompressRun run = new RecompressRun(database, press, rows);
      run.load(partitioned);
      return run.measure();
    }
  }

  private void load(boolean partitioned) throws SQLException {
    database.execute(
        "CREATE TABLE events (id INT PRIMARY KEY, payload %s)%s"
            .formatted(
                database.isPostgreSql() ? "bytea" : "LONGBLOB",
                partitioned ? " PARTITION BY HASH (id)" : ""));
    for (int part = 0; partitioned && part < 8; part++) {
      database.execute(
          "CREATE TABLE events_%1$d PARTITION OF events FOR VALUES WITH (MODULUS 8, REMAINDER %1$d)"
              .formatted(part));
    }
    try (Connection connection = database.pool().getConnection();
        PreparedStatement insert =
            connection.prepareStatement("INSERT INTO events VALUES (?, ?)")) {
      connection.setAutoCommit(false);
      for (int id = 1; id <= rows; id++) {
        insert.setInt(1, id);
        insert.setBytes(2, values.stored(id, 0));
        insert.addBatch();
        if (id % 2000 == 0 || id == rows) {
          insert.executeBatch();
          connection.commit();
        }
      }
    }
  }

  private long measure() throws Exception {
    Column column = Column.of(press, database.pool(), "events", "payload");
    if (!column.train().result().published()) {
      throw new IllegalStateException("no dictionary was published");
    }
    ExecutorService threads = Executors.newFixedThreadPool(WRITERS);
    List<Future<Long>> writers =
        IntStream.range(0, WRITERS)
            .mapToObj(writer -> threads.submit(() -> update(writer)))
            .toList();
    long began = System.nanoTime();
    try {
      for (int kill = 1; kill <= KILLS; kill++) {
        runJob((long) rows * kill / (KILLS + 1));
      }
      runJob(Long.MAX_VALUE);
    } finally {
      done = true;
      threads.shutdown();
    }
    double seconds = (System.nanoTime() - began) / 1e9;
    long wrong = 0;
    for (Future<Long> writer : writers) {
      wrong += writer.get();
    }
    wrong += wrongRows(column);
    long heap = memory.getOrDefault("heap", 0L);
    System.out.printf(
        Locale.ROOT,
        "| %,d | %,d | %d | %.0f | %.1f | %.0f |%n",
        rows,
        IntStream.of(versions).sum(),
        wrong,
        seconds,
        heap / 1e6,
        memory.getOrDefault("resident", 0L) / 1e6);
    if (wrong > 0) {
      throw new IllegalStateException("rows were lost, changed or left in their old format");
    }
    return heap;
  }

  /** Checks a row before each write, so that no write hides a lost one. Returns the wrong ones. */
  private long update(int writer) throws SQLException {
    SplittableRandom random = new SplittableRandom(writer);
    CompressedType<byte[]> bytes = press.profile("events").type(byte[].class);
    long wrong = 0;
    try (Connection connection = database.pool().getConnection();
        PreparedStatement select =
            connection.prepareStatement("SELECT payload FROM events WHERE id = ?");
        PreparedStatement update =
            connection.prepareStatement("UPDATE events SET payload = ? WHERE id = ?")) {
      while (!done) {
        int id =
            1
                + (random.nextBoolean()
                    ? random.nextInt(rows)
                    : (position + random.nextInt(500)) % rows);
        if (id % WRITERS == writer) {
          select.setInt(1, id);
          try (ResultSet row = select.executeQuery()) {
            wrong += row.next() && isRight(id, bytes.get(row, 1)) ? 0 : 1;
          }
          update.setBytes(1, values.stored(id, ++versions[id]));
          update.setInt(2, id);
          update.executeUpdate();
          LockSupport.parkNanos(2_000_000);
        }
      }
    }
    return wrong;
  }

  private boolean isRight(int id, byte @Nullable [] found) {
    return Arrays.equals(found, MixedRows.original(id, versions[id]));
  }

  /** Only a row that was updated behind the job may still be in an old format. */
  private long wrongRows(Column column) {
    AtomicLong wrong = new AtomicLong(rows);
    column.scan((key, original) -> wrong.addAndGet(isRight(id(key), original) ? -1 : 0)).run();
    try (Blobpress envelopesOnly = Blobpress.builder().dictionaries(database.pool()).build()) {
      Column.of(envelopesOnly, database.pool(), "events", "payload")
          .verify()
          .onFailure(failure -> wrong.addAndGet(versions[id(failure.key())] == 0 ? 1 : 0))
          .run();
    }
    return wrong.get();
  }

  private static int id(Key key) {
    return Integer.parseInt(key.toString());
  }

  private void runJob(long killAt) throws IOException, InterruptedException {
    Process job =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx48m",
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path"),
                RecompressJob.class.getName(),
                database.url())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    try (BufferedReader output = job.inputReader(UTF_8)) {
      for (String line = output.readLine(); line != null; line = output.readLine()) {
        String[] words = line.split(" ", 2);
        if (!words[0].equals("at")) {
          memory.put(words[0], Long.parseLong(words[1]));
        } else if ((position = Integer.parseInt(words[1])) >= killAt) {
          Thread.sleep(ThreadLocalRandom.current().nextInt(50)); // To any point of a batch.
          return;
        }
      }
      if (job.waitFor() != 0) {
        throw new IllegalStateException("the job failed");
      }
    } finally {
      job.destroyForcibly().waitFor();
    }
  }
}
