package io.blobpress.column;

import static io.blobpress.column.Events.order;
import static io.blobpress.testing.Engine.MARIADB;
import static io.blobpress.testing.Engine.MYSQL;
import static io.blobpress.testing.Engine.POSTGRESQL;
import static io.blobpress.testing.Engine.SQLITE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.zaxxer.hikari.HikariDataSource;
import io.blobpress.Blobpress;
import io.blobpress.Profile;
import io.blobpress.format.Format;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.JavaProcess;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Timeout;

/** A job in a process of its own is killed and restarted while the rows just ahead of it change. */
@Timeout(180)
class KilledJobTest extends EventsFixture {
  private static final int ROWS = 4000;
  private static final int KILLS = 2;

  private final AtomicLong position = new AtomicLong();
  private final AtomicBoolean done = new AtomicBoolean();

  /** The job, which prints its position after each batch. */
  static final class Job {
    public static void main(String[] arguments) {
      try (HikariDataSource pool = new HikariDataSource();
          Blobpress press =
              Blobpress.builder()
                  .defaults(profile -> profile.read(Format.PLAIN, Format.GZIP, Format.ZLIB))
                  .build()) {
        pool.setJdbcUrl(arguments[0]);
        pool.setMaximumPoolSize(1);
        JobReport end =
            Column.of(press, pool, "events", "payload")
                .recompress()
                .batchRows(100)
                .rowsPerSecond(5000)
                .onProgress(report -> System.out.println("at " + report.lastKey().orElseThrow()))
                .run();
        System.exit(end.complete() && end.failed() == 0 ? 0 : 1);
      }
    }
  }

  private static byte[] value(int id, int version) {
    return order(id + (long) ROWS * version);
  }

  @DatabaseTest({POSTGRESQL, MARIADB, MYSQL, SQLITE})
  void run_killedAndRestartedUnderUpdates_losesNothing() throws Exception {
    List<Profile> writers =
        Stream.of(Format.PLAIN, Format.GZIP, Format.ZLIB).map(events::writing).toList();
    events.create("$BINARY", ROWS, id -> writers.get(id % 3).encode(value(id, 0)));

    CompletableFuture<int[]> application = CompletableFuture.supplyAsync(this::update);
    try {
      for (int kill = 1; kill <= KILLS; kill++) {
        assertThat(runJob(ROWS * kill / (KILLS + 2))).isNotZero();
      }
      assertThat(runJob(Long.MAX_VALUE)).isZero();
    } finally {
      done.set(true);
    }

    int[] versions = application.get();
    Profile envelopesOnly = events.press.profile("events").with(profile -> profile.read());
    assertThat(IntStream.of(versions).sum()).isPositive();
    assertThat(
            db.query("SELECT payload FROM events ORDER BY id").stream()
                .map(stored -> envelopesOnly.decode((byte[]) stored))
                .toArray())
        .isEqualTo(
            IntStream.rangeClosed(1, ROWS).mapToObj(id -> value(id, versions[id])).toArray());
  }

  /** Writes each row once at most, so that no later write hides a lost one. */
  private int[] update() {
    int[] versions = new int[ROWS + 1];
    Random random = new Random(1);
    while (!done.get()) {
      int id = (int) Math.min(ROWS, position.get() + 1 + random.nextInt(100));
      if (versions[id] == 0) {
        events.store(id, events.press.encode(value(id, ++versions[id])));
      }
      LockSupport.parkNanos(2_000_000);
    }
    return versions;
  }

  private int runJob(long killAt) throws IOException, InterruptedException {
    Process job = JavaProcess.of(Job.class, List.of("-Xmx64m"), db.url()).start();
    try (BufferedReader output = job.inputReader(UTF_8)) {
      for (String line = output.readLine(); line != null; line = output.readLine()) {
        if (line.startsWith("at ")) {
          position.set(Long.parseLong(line.substring(3)));
          if (position.get() >= killAt) {
            return job.destroyForcibly().waitFor();
          }
        }
      }
      return job.waitFor();
    } finally {
      job.destroyForcibly();
    }
  }
}
