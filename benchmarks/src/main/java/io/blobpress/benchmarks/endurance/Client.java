package io.blobpress.benchmarks.endurance;

import static io.blobpress.benchmarks.endurance.Checks.require;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.LongStream;

/** Writes and reads a range of keys of its own, and remembers what the database acknowledged. */
final class Client {
  private static final int BATCH_ROWS = 20;
  private static final long KEYS = 1_000_000_000;

  /** Rows that were sent in one transaction. */
  private record Write(long firstKey, int rows, int kind) {
    Map<Long, String> values() {
      Map<Long, String> values = new HashMap<>();
      LongStream.range(firstKey, firstKey + rows)
          .forEach(key -> values.put(key, Notes.text(kind, key)));
      return values;
    }
  }

  private final Application node;
  private final SplittableRandom random;
  private final long counterKey;
  private final List<Write> acknowledged = new ArrayList<>();
  private final List<Write> inDoubt = new ArrayList<>();
  private long nextKey;
  private long incrementsSent;
  private long incrementsAcknowledged;

  Client(Application node, int number) {
    this.node = node;
    this.random = new SplittableRandom(number);
    this.counterKey = number * KEYS;
    this.nextKey = counterKey + 1;
  }

  /** Does one thing that an application would. Failures of the database are the caller's. */
  void step(int kind) {
    switch (acknowledged.isEmpty() ? 0 : random.nextInt(5)) {
      case 0 -> write(new Write(nextKey, 1, kind));
      case 1 -> write(new Write(nextKey, BATCH_ROWS, kind));
      case 2 -> increment(kind);
      case 3 -> read(acknowledged.get(random.nextInt(acknowledged.size())));
      default -> readOthers();
    }
  }

  /** Checks, on another node, that nothing acknowledged is lost and nothing is half written. */
  void verify(Application fresh) {
    for (Write write : acknowledged) {
      Map<Long, String> values = write.values();
      require(fresh.notes().findAll(values.keySet()).equals(values), "lost: " + write);
    }
    for (Write write : inDoubt) {
      Map<Long, String> found = fresh.notes().findAll(write.values().keySet());
      require(found.isEmpty() || found.equals(write.values()), "partly stored: " + write);
    }
    long count = fresh.notes().find(counterKey).map(Client::count).orElse(0L);
    require(
        count >= incrementsAcknowledged && count <= incrementsSent,
        "a counter is at " + count + " after " + incrementsAcknowledged + " acknowledged updates");
  }

  long acknowledgedWrites() {
    return acknowledged.stream().mapToLong(Write::rows).sum() + incrementsAcknowledged;
  }

  private void write(Write write) {
    nextKey += write.rows();
    inDoubt.add(write);
    if (write.rows() > 1) {
      node.notes().putAll(write.values());
    } else {
      node.jdbi()
          .useHandle(
              handle ->
                  handle
                      .createUpdate("INSERT INTO notes VALUES (:id, :payload)")
                      .bind("id", write.firstKey())
                      .bindByType(
                          "payload",
                          Notes.text(write.kind(), write.firstKey()),
                          Application.PAYLOAD)
                      .execute());
    }
    acknowledged.add(inDoubt.remove(inDoubt.size() - 1));
  }

  private void increment(int kind) {
    incrementsSent++;
    node.notes()
        .update(counterKey, "0 ", old -> (count(old) + 1) + " " + Notes.text(kind, counterKey));
    incrementsAcknowledged++;
  }

  private void read(Write write) {
    long key = write.firstKey();
    Optional<String> found =
        node.jdbi()
            .withHandle(
                handle ->
                    handle
                        .select("SELECT payload FROM notes WHERE id = ?", key)
                        .mapTo(Application.PAYLOAD)
                        .findOne());
    require(found.equals(Optional.of(Notes.text(write.kind(), key))), "lost: " + write);
  }

  /** Leaves a scan of the first client's rows halfway. */
  private void readOthers() {
    boolean sound =
        node.notes()
            .scan(
                rows ->
                    rows.limit(20)
                        .allMatch(
                            row -> row.getValue().contains("{\"key\":" + row.getKey() + ",")));
    require(sound, "a scan gave a row another row's value");
  }

  private static long count(String counter) {
    return Long.parseLong(counter.substring(0, counter.indexOf(' ')));
  }
}
