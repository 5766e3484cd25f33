package io.blobpress.benchmarks.database;

import io.blobpress.benchmarks.Median;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.statement.PreparedBatch;

/**
 * A table that is filled, scanned and looked into, in one {@link Way}. It keeps the time of each
 * round.
 */
final class FilledTable {
  private static final int BATCH = 1000;

  private final Handle handle;
  private final Server server;
  private final Way way;
  private final String name;
  private final List<byte[]> rows;
  private final int count;
  private final List<Long> inserts = new ArrayList<>();
  private final List<Long> scans = new ArrayList<>();
  private final List<Long> lookups = new ArrayList<>();
  private final List<Long> logs = new ArrayList<>();

  /** The table gets {@code count} rows, going round {@code rows}. */
  FilledTable(Handle handle, Server server, Way way, List<byte[]> rows, int count) {
    this.handle = handle;
    this.server = server;
    this.way = way;
    this.name = "rows_" + way.name().toLowerCase(Locale.ROOT).replace(' ', '_');
    this.rows = rows;
    this.count = count;
  }

  /** Fills a new table, committing each batch. */
  void insert() {
    drop();
    server.create(handle, name, way);
    long log = server.logPosition(handle);
    long start = System.nanoTime();
    for (int first = 0; first < count; first += BATCH) {
      handle.begin();
      try (PreparedBatch batch =
          handle.prepareBatch(
              "INSERT INTO " + name + " (id, payload) VALUES (?, " + way.parameter() + ")")) {
        for (int id = first; id < Math.min(count, first + BATCH); id++) {
          way.binder().accept(batch.bind(0, (long) id), row(id));
          batch.add();
        }
        batch.execute();
      }
      handle.commit();
    }
    inserts.add(System.nanoTime() - start);
    logs.add(server.logPosition(handle) - log);
    server.settle(handle, name);
  }

  void scan() {
    long start = System.nanoTime();
    long bytes =
        handle.inTransaction(
            h ->
                way.reader()
                    .apply(h.createQuery("SELECT payload FROM " + name).setFetchSize(BATCH))
                    .reduce(0L, (sum, value) -> sum + value.length));
    scans.add(System.nanoTime() - start);
    if (bytes != IntStream.range(0, count).mapToLong(id -> row(id).length).sum()) {
      throw new IllegalStateException(name + " gave other rows than it was given");
    }
  }

  /** Looks up random keys, the same for an equal seed, and checks each value. */
  void lookUp(int keys, long seed) {
    Random random = new Random(seed);
    long start = System.nanoTime();
    for (int i = 0; i < keys; i++) {
      int id = random.nextInt(count);
      if (!Arrays.equals(
          way.reader()
              .apply(
                  handle
                      .createQuery("SELECT payload FROM " + name + " WHERE id = ?")
                      .bind(0, (long) id))
              .one(),
          row(id))) {
        throw new IllegalStateException(name + " gave another row than it was given");
      }
    }
    lookups.add(System.nanoTime() - start);
  }

  void drop() {
    handle.execute("DROP TABLE IF EXISTS " + name);
  }

  String wayName() {
    return way.name();
  }

  double size() {
    return server.size(handle, name);
  }

  double indexSize() {
    return server.indexSize(handle, name);
  }

  double insertTime() {
    return median(inserts);
  }

  double scanTime() {
    return median(scans);
  }

  double lookupTime() {
    return median(lookups);
  }

  double logBytes() {
    return median(logs);
  }

  private byte[] row(int id) {
    return rows.get(id % rows.size());
  }

  /** Leaves out the first round, which warms up. */
  private static double median(List<Long> rounds) {
    return Median.of(rounds.stream().skip(1).mapToDouble(Long::doubleValue));
  }
}
