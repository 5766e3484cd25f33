package io.blobpress.benchmarks.endurance;

import static io.blobpress.benchmarks.endurance.Application.NO_REFRESH;
import static io.blobpress.benchmarks.endurance.Checks.report;
import static io.blobpress.benchmarks.endurance.Checks.require;

import io.blobpress.DatabaseException;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.jdbi.v3.core.JdbiException;
import org.jdbi.v3.core.transaction.TransactionIsolationLevel;

/**
 * Reads rows from a streaming standby as their dictionaries arrive, and then fails over to it at a
 * moment when it lacks the newest one.
 */
public final class StandbyRun {
  private static final int DICTIONARIES = 50;
  private static final int ROWS_EACH = 1000;

  private StandbyRun() {}

  /** Takes PostgreSQL's bin folder. */
  public static void main(String[] arguments) throws Exception {
    try (Cluster primary = Cluster.create(Cluster.binFolder(arguments, "StandbyRun BIN"))) {
      Application.createTables(primary);
      try (Cluster standby = primary.standby();
          Application writer =
              Application.connect(Cluster.urlOf(List.of(primary, standby)), 2, NO_REFRESH)) {
        Checks.await(
            "the standby to stream",
            () ->
                primary.ask(
                    Boolean.class,
                    "SELECT count(*) = 1 FROM pg_stat_replication WHERE state = 'streaming'"));
        follow(writer, standby);
        failOver(writer, primary, standby);
      }
    }
  }

  private static void follow(Application writer, Cluster standby) {
    require(standby.ask(Boolean.class, "SELECT pg_is_in_recovery()"), "the standby is writable");
    try (Application unaware = Application.connect(standby.url(), 1, NO_REFRESH);
        Application polling =
            Application.connect(
                standby.url(), 1, builder -> builder.dictionaryRefresh(Duration.ofMillis(100)));
        Workers readers = new Workers()) {
      List<AtomicLong> positions = List.of(new AtomicLong(), new AtomicLong());
      readers.repeat(() -> readOn(unaware, positions.get(0)));
      readers.repeat(() -> readOn(polling, positions.get(1)));
      for (int kind = 0; kind < DICTIONARIES; kind++) {
        // At times the standby lags, and then gets several dictionaries and their rows at once.
        standby.ask(
            String.class,
            kind % 10 >= 3 && kind % 10 < 7
                ? "SELECT pg_wal_replay_pause()"
                : "SELECT pg_wal_replay_resume()");
        writer.publish(kind);
        write(writer, kind);
      }
      readers.await(
          "the readers to reach the last row",
          () -> positions.stream().allMatch(next -> next.get() == DICTIONARIES * ROWS_EACH));
      require(unaware.dictionariesInUse().size() == DICTIONARIES, "rows use too few dictionaries");
      report(
          "two nodes, each on a pool of one, read %,d rows with %d dictionaries from the standby",
          DICTIONARIES * ROWS_EACH, DICTIONARIES);
      report("training on the standby is refused: %s", refusal(unaware));
    }
  }

  private static String refusal(Application onStandby) {
    try {
      throw new AssertionError("a standby gave " + onStandby.train(-1));
    } catch (DatabaseException e) {
      return String.valueOf(e.getMessage());
    }
  }

  private static void failOver(Application writer, Cluster primary, Cluster standby)
      throws IOException, InterruptedException {
    standby.stopImmediately();
    String id = writer.publish(DICTIONARIES);
    primary.kill();
    standby.start();
    require(standby.ask(Boolean.class, "SELECT pg_promote()"), "the standby was not promoted");
    Checks.await(
        "the writer to reach the new primary",
        () -> {
          try {
            write(writer, DICTIONARIES);
            return true;
          } catch (JdbiException notYet) {
            return false;
          }
        });
    writer.pool().getHikariPoolMXBean().softEvictConnections();
    require(!writer.dictionariesInUse().contains(id), "a row uses the lost dictionary");
    require(
        writer.press().dictionaries().list().stream().noneMatch(info -> info.id().equals(id)),
        "the failover lost no dictionary");

    try (Application fresh = Application.connect(standby.url(), 1, NO_REFRESH)) {
      AtomicLong next = new AtomicLong();
      readOn(fresh, next);
      require(next.get() == (DICTIONARIES + 1) * ROWS_EACH, "rows are missing after the failover");
      report(
          "a failover lost the active dictionary; no row used it, and a new node read all %,d rows",
          next.get());
    }
  }

  private static void write(Application writer, int kind) {
    Map<Long, String> rows = new HashMap<>();
    for (long key = (long) kind * ROWS_EACH; rows.size() < ROWS_EACH; key++) {
      rows.put(key, Notes.text(kind, key));
    }
    writer.notes().putAll(rows);
  }

  /** Checks the rows from key {@code next} on, through a cursor in a snapshot. */
  private static void readOn(Application reader, AtomicLong next) {
    reader
        .jdbi()
        .useTransaction(
            TransactionIsolationLevel.REPEATABLE_READ,
            handle ->
                handle
                    .select("SELECT payload FROM notes WHERE id >= ? ORDER BY id", next.get())
                    .setFetchSize(300)
                    .mapTo(Application.PAYLOAD)
                    .forEach(
                        text -> {
                          long key = next.getAndIncrement();
                          require(
                              text.equals(Notes.text((int) (key / ROWS_EACH), key)),
                              "row " + key + " differs");
                        }));
  }
}
