package io.blobpress.benchmarks.endurance;

import static io.blobpress.benchmarks.endurance.Checks.report;
import static io.blobpress.benchmarks.endurance.Checks.require;

import io.blobpress.BlobpressException;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.jdbi.v3.core.JdbiException;

/**
 * Stops and kills the server, kills its connections and exhausts the pools, while two nodes write,
 * read and publish dictionaries. Every acknowledged write must read back, and no connection leak.
 */
public final class CrashRun {
  private static final int ROUNDS = 5;
  private static final int CLIENTS = 12;
  private static final int POOL_SIZE = 4;
  private static final int STEPS_BETWEEN_FAULTS = 2000;
  private static final String OTHER_SESSIONS =
      " FROM pg_stat_activity WHERE backend_type = 'client backend' AND pid <> pg_backend_pid()";

  private enum Fault {
    STOP_SERVER,
    KILL_SERVER,
    KILL_CONNECTIONS,
    EXHAUST_POOLS
  }

  private final Cluster cluster;
  private final List<Application> nodes;
  private final List<Client> clients;
  private final AtomicInteger kind = new AtomicInteger();
  private final AtomicLong succeeded = new AtomicLong();
  private final AtomicLong failed = new AtomicLong();

  private CrashRun(Cluster cluster, List<Application> nodes) {
    this.cluster = cluster;
    this.nodes = nodes;
    this.clients =
        IntStream.range(0, CLIENTS)
            .mapToObj(i -> new Client(nodes.get(i % nodes.size()), i))
            .toList();
  }

  /** Takes PostgreSQL's bin folder. */
  public static void main(String[] arguments) throws Exception {
    try (Cluster cluster = Cluster.create(Cluster.binFolder(arguments, "CrashRun BIN"))) {
      Application.createTables(cluster);
      CrashRun run;
      try (Application first = connect(cluster);
          Application second = connect(cluster)) {
        run = new CrashRun(cluster, List.of(first, second));
        run.breakThings();
        run.checkPools();
      }
      Checks.await(
          "the closed pools' sessions to end",
          () -> cluster.ask(Integer.class, "SELECT count(*)" + OTHER_SESSIONS) == 0);
      run.checkRows();
    }
  }

  private static Application connect(Cluster cluster) {
    Application node =
        Application.connect(
            cluster.url(), POOL_SIZE, builder -> builder.dictionaryRefresh(Duration.ofSeconds(1)));
    node.pool().getHikariConfigMXBean().setConnectionTimeout(1000);
    return node;
  }

  private void breakThings() throws IOException, InterruptedException, SQLException {
    try (Workers workers = new Workers()) {
      clients.forEach(client -> workers.repeat(() -> attempt(() -> client.step(kind.get()))));
      nodes.forEach(node -> workers.repeat(() -> retrain(node)));
      for (int round = 0; round < ROUNDS; round++) {
        for (Fault fault : Fault.values()) {
          awaitProgress(workers);
          inject(fault, workers);
        }
      }
      awaitProgress(workers);
    }
    require(cluster.recoveries() >= 2 * ROUNDS, "the server was not stopped abruptly");
    report(
        "%d faults, %d crash recoveries; %,d calls succeeded and %,d failed",
        ROUNDS * Fault.values().length, cluster.recoveries(), succeeded.get(), failed.get());
  }

  private void retrain(Application node) {
    attempt(() -> node.train(kind.incrementAndGet()));
    LockSupport.parkNanos(500_000_000);
  }

  /** Returns once the fault has made calls fail, and is over. */
  private void inject(Fault fault, Workers workers)
      throws IOException, InterruptedException, SQLException {
    long before = failed.get();
    List<Connection> held = new ArrayList<>();
    switch (fault) {
      case STOP_SERVER -> cluster.stopImmediately();
      case KILL_SERVER -> cluster.kill();
      case KILL_CONNECTIONS ->
          cluster.ask(Integer.class, "SELECT count(pg_terminate_backend(pid))" + OTHER_SESSIONS);
      case EXHAUST_POOLS -> nodes.forEach(node -> held.addAll(borrowAll(node)));
    }
    long enough = fault == Fault.EXHAUST_POOLS ? failed.get() + 2 * CLIENTS : before + 1;
    workers.await("calls to fail on " + fault, () -> failed.get() >= enough);
    for (Connection connection : held) {
      connection.close();
    }
    cluster.start();
  }

  private void awaitProgress(Workers workers) {
    long goal = succeeded.get() + STEPS_BETWEEN_FAULTS;
    workers.await("calls to succeed again", () -> succeeded.get() >= goal);
  }

  /** Only a failure of the database is tolerated: never a damaged value or a missing dictionary. */
  private void attempt(Runnable call) {
    try {
      call.run();
      succeeded.incrementAndGet();
    } catch (JdbiException | BlobpressException e) {
      Throwable cause = e;
      while (!(cause instanceof SQLException)) {
        cause = cause.getCause();
        if (cause == null) {
          throw e;
        }
      }
      failed.incrementAndGet();
    }
  }

  private void checkPools() throws SQLException {
    List<Connection> held = new ArrayList<>();
    nodes.forEach(node -> held.addAll(borrowAll(node)));
    int open =
        cluster.ask(Integer.class, "SELECT count(*)" + OTHER_SESSIONS + " AND state <> 'idle'");
    require(open == 0, open + " connections went back to their pool inside a transaction");
    for (Connection connection : held) {
      require(connection.isValid(10), "a pool kept a dead connection");
      connection.close();
    }
    report("all %d pooled connections can be borrowed at once, none in a transaction", held.size());
  }

  private static List<Connection> borrowAll(Application node) {
    List<Connection> held = new ArrayList<>();
    Checks.await(
        "every connection to come back to its pool",
        () -> {
          try {
            while (held.size() < POOL_SIZE) {
              held.add(node.pool().getConnection());
            }
            return true;
          } catch (SQLException busy) {
            return false;
          }
        });
    return held;
  }

  private void checkRows() {
    try (Application fresh = Application.connect(cluster.url(), 1, Application.NO_REFRESH)) {
      clients.forEach(client -> client.verify(fresh));
      int dictionaries = fresh.dictionariesInUse().size();
      require(dictionaries >= ROUNDS, "rows use only " + dictionaries + " dictionaries");
      report(
          "all %,d acknowledged writes read back on a new node, with %d dictionaries",
          clients.stream().mapToLong(Client::acknowledgedWrites).sum(), dictionaries);
    }
  }
}
