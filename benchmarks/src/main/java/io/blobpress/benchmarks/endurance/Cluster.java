package io.blobpress.benchmarks.endurance;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.APPEND;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jdbi.v3.core.Jdbi;
import org.jspecify.annotations.Nullable;

/** A PostgreSQL server in a temporary folder, on a free loopback port. Closing removes it. */
final class Cluster implements AutoCloseable {
  private static final String HOST = "127.0.0.1";

  /** PostgreSQL refuses to run as root. */
  private static final boolean IS_ROOT = "root".equals(System.getProperty("user.name"));

  private final Path bin;
  private final Path folder;
  private final Path data;
  private final String password;
  private final int port;
  private volatile @Nullable Process server;

  private Cluster(Path bin, String password) throws IOException {
    this.bin = bin;
    this.password = password;
    this.folder = Files.createTempDirectory("blobpress-endurance");
    this.data = folder.resolve("data");
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      this.port = free.getLocalPort();
    }
    // Also covers Ctrl-C, and a set-up that fails before anyone can close this.
    Runtime.getRuntime().addShutdownHook(new Thread(this::close));
    if (IS_ROOT) {
      Files.setOwner(
          folder,
          folder.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName("postgres"));
    }
  }

  /** The folder that a run's first argument names. Exits with the usage if it is not one. */
  static Path binFolder(String[] arguments, String usage) {
    if (arguments.length == 0 || !Files.isExecutable(Path.of(arguments[0], "initdb"))) {
      System.err.println("Usage: " + usage + "\nBIN is the folder of PostgreSQL's initdb.");
      System.exit(2);
    }
    return Path.of(arguments[0]).toAbsolutePath();
  }

  static Cluster create(Path bin) throws IOException, InterruptedException {
    Cluster cluster = new Cluster(bin, UUID.randomUUID().toString());
    Path secret = Files.writeString(cluster.folder.resolve("password"), cluster.password);
    Files.setOwner(secret, Files.getOwner(cluster.folder));
    cluster.run(
        "initdb",
        "-U",
        "postgres",
        "-A",
        "scram-sha-256",
        "--pwfile=" + secret,
        "--no-locale",
        "-E",
        "UTF8");
    Files.writeString(
        cluster.data.resolve("postgresql.conf"),
        """
        listen_addresses = '127.0.0.1'
        unix_socket_directories = ''
        fsync = on
        synchronous_commit = on
        full_page_writes = on
        hot_standby_feedback = on
        wal_keep_size = 256MB
        """,
        APPEND);
    cluster.start();
    return cluster;
  }

  /** Starts a copy of this cluster that follows it by streaming replication. */
  Cluster standby() throws IOException, InterruptedException {
    Cluster standby = new Cluster(bin, password);
    standby.run("pg_basebackup", "-h", HOST, "-p", "" + port, "-U", "postgres", "-R", "-c", "fast");
    standby.start();
    return standby;
  }

  /** Starts the server, and waits until it has recovered. */
  void start() {
    Checks.await(
        "the server to accept connections",
        () -> {
          Process running = server;
          // A start fails while a process of the killed server still has its shared memory.
          if (running == null || !running.isAlive()) {
            server = launch("postgres", "-p", "" + port);
          }
          try {
            DriverManager.getConnection(url()).close();
            return true;
          } catch (SQLException notYet) {
            return false;
          }
        });
  }

  /** Stops the server without a checkpoint, so that its next start is a crash recovery. */
  void stopImmediately() throws IOException, InterruptedException {
    run("pg_ctl", "stop", "-m", "immediate");
    awaitExit();
  }

  /** Sends SIGKILL to the server and all its processes. */
  void kill() throws IOException {
    long pid = Long.parseLong(Files.readAllLines(data.resolve("postmaster.pid")).get(0));
    ProcessHandle postmaster = ProcessHandle.of(pid).orElseThrow();
    List<ProcessHandle> children = postmaster.descendants().toList();
    postmaster.destroyForcibly();
    children.forEach(ProcessHandle::destroyForcibly);
    awaitExit();
  }

  String url() {
    return urlOf(List.of(this));
  }

  /** A URL that leads to the first of these servers that is up. */
  static String urlOf(List<Cluster> clusters) {
    return "jdbc:postgresql://%s/postgres?user=postgres&password=%s"
        .formatted(
            clusters.stream().map(each -> HOST + ":" + each.port).collect(Collectors.joining(",")),
            clusters.get(0).password);
  }

  /** The one value that a query gives, on a connection of its own. */
  <T> T ask(Class<T> type, String query) {
    return Jdbi.create(url()).withHandle(handle -> handle.createQuery(query).mapTo(type).one());
  }

  /** How many times the server has started by recovering from a crash. */
  long recoveries() throws IOException {
    return log().lines().filter(line -> line.contains("automatic recovery in progress")).count();
  }

  @Override
  public synchronized void close() {
    if (!Files.exists(folder)) {
      return;
    }
    try {
      Process running = server;
      if (running != null && running.isAlive()) {
        stopImmediately();
      }
      try (Stream<Path> files = Files.walk(folder)) {
        for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(file);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void awaitExit() {
    Process running = server;
    Checks.await("the server to end", () -> running == null || !running.isAlive());
  }

  private void run(String program, String... arguments) throws IOException, InterruptedException {
    if (launch(program, arguments).waitFor() != 0) {
      throw new IOException(program + " failed:\n" + log());
    }
  }

  private Process launch(String program, String... arguments) {
    List<String> command = new ArrayList<>();
    if (IS_ROOT) {
      command.addAll(List.of("runuser", "-u", "postgres", "--"));
    }
    command.addAll(List.of(bin.resolve(program).toString(), "-D", data.toString()));
    command.addAll(List.of(arguments));
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.appendTo(folder.resolve("log").toFile()));
    // The user's own settings could point these programs at another server.
    builder.environment().keySet().removeIf(name -> name.startsWith("PG"));
    builder.environment().put("PGPASSWORD", password);
    builder.environment().put("LC_ALL", "C");
    try {
      return builder.start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private String log() throws IOException {
    return new String(Files.readAllBytes(folder.resolve("log")), UTF_8);
  }
}
