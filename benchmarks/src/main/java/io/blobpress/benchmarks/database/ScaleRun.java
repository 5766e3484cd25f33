package io.blobpress.benchmarks.database;

import io.blobpress.Blobpress;
import io.blobpress.benchmarks.RowSet;
import io.blobpress.benchmarks.ScratchDatabase;
import io.blobpress.jdbi.CompressedRepository;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.LongFunction;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.jdbi.v3.core.Jdbi;

/**
 * Prints the repository's time and memory at 200,000 rows and at ten times as many. Takes a folder
 * of JSON Lines and a JDBC URL.
 */
public final class ScaleRun {
  private static final int ROWS = 200_000;
  private static final int BATCH = 1000;
  private static final int HEAP_SAMPLES = 10;

  /** Times a pass, and samples the live heap along it without counting the time that this takes. */
  private static final class Pass {
    private final int rows;
    private long start = System.nanoTime();
    private long heap;
    private long done;

    Pass(int rows) {
      this.rows = rows;
    }

    void advance(int count) {
      done += count;
      if (done % (rows / HEAP_SAMPLES) == 0) {
        long pause = System.nanoTime();
        ManagementFactory.getMemoryMXBean().gc();
        heap = Math.max(heap, ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed());
        start += System.nanoTime() - pause;
      }
    }

    String finish() {
      if (done != rows) {
        throw new IllegalStateException(done + " rows of " + rows);
      }
      return String.format(
          Locale.ROOT, " %.1f s | %.0f MB |", (System.nanoTime() - start) / 1e9, heap / 1e6);
    }
  }

  private ScaleRun() {}

  public static void main(String[] arguments) throws Exception {
    if (arguments.length != 2) {
      System.err.println("Usage: ScaleRun FOLDER_OF_JSONL JDBC_URL");
      System.exit(2);
    }
    List<RowSet> sets = RowSet.allIn(Path.of(arguments[0]));
    List<byte[]> rows = new ArrayList<>(sets.stream().flatMap(set -> set.odd().stream()).toList());
    Collections.shuffle(rows, new Random(1));
    try (ScratchDatabase database = new ScratchDatabase(Server.tuned(arguments[1]));
        Blobpress press = Blobpress.builder().dictionaries(database.pool()).build()) {
      press
          .dictionaries()
          .train("events", sets.stream().flatMap(set -> set.even().stream()).toList());
      database.execute(
          "CREATE TABLE events (id BIGINT PRIMARY KEY, payload "
              + Server.of(database).binaryType()
              + ")");
      CompressedRepository<Long, byte[]> events =
          CompressedRepository.builder(Long.class, byte[].class)
              .table("events")
              .columns("id", "payload")
              .build(Jdbi.create(database.pool()), press);
      measure(database, events, rows, ROWS); // Warms up.
      System.out.println(
          "| rows | `putAll` | its live heap | `forEach` | its live heap |\n|--:|--:|--:|--:|--:|");
      System.out.println(measure(database, events, rows, ROWS));
      System.out.println(measure(database, events, rows, ROWS * 10));
    }
  }

  private static String measure(
      ScratchDatabase database,
      CompressedRepository<Long, byte[]> events,
      List<byte[]> rows,
      int count)
      throws SQLException {
    database.execute("TRUNCATE TABLE events");
    LongFunction<byte[]> row = id -> rows.get((int) (id % rows.size()));
    Pass writing = new Pass(count);
    for (long first = 0; first < count; first += BATCH) {
      events.putAll(
          LongStream.range(first, first + BATCH)
              .boxed()
              .collect(Collectors.toMap(id -> id, row::apply)));
      writing.advance(BATCH);
    }
    String written = writing.finish();
    Pass reading = new Pass(count);
    events.forEach(
        (id, value) -> {
          if (!Arrays.equals(value, row.apply(id))) {
            throw new IllegalStateException("row " + id + " came back changed");
          }
          reading.advance(1);
        });
    return String.format(Locale.ROOT, "| %,d |", count) + written + reading.finish();
  }
}
