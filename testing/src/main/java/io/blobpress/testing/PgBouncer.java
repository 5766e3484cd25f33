package io.blobpress.testing;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A PgBouncer on loopback in transaction mode, whose clients all share one server connection. */
public final class PgBouncer implements AutoCloseable {
  private final Process process;
  private final String url;

  /** Starts it in front of {@code database}, with its settings in {@code folder}. */
  public PgBouncer(TestDatabase database, Path folder) throws IOException {
    List<String> command = new ArrayList<>(List.of(Tools.require("pgbouncer")));
    int port;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    Map<String, String> server = database.login();
    String settings =
        """
        [databases]
        test = host=%s port=%s dbname=%s user=%s %s
        [pgbouncer]
        listen_addr = 127.0.0.1
        listen_port = %d
        unix_socket_dir =
        auth_type = any
        pool_mode = transaction
        default_pool_size = 1
        ignore_startup_parameters = extra_float_digits
        log_connections = 0
        log_disconnections = 0
        """
            .formatted(
                server.get("host"),
                server.get("port"),
                server.get("database"),
                server.get("user"),
                server.containsKey("password") ? "password=" + server.get("password") : "",
                port);
    if (System.getProperty("user.name").equals("root")) {
      command.add("--user=nobody"); // It does not run as root.
    }
    command.add(Files.writeString(folder.resolve("pgbouncer.ini"), settings).toString());
    process = new ProcessBuilder(command).redirectErrorStream(true).start();
    url =
        "jdbc:postgresql://127.0.0.1:"
            + port
            + "/test?prepareThreshold=0&user="
            + server.get("user");
    List<String> log = new ArrayList<>();
    if (process
        .inputReader()
        .lines()
        .peek(log::add)
        .noneMatch(line -> line.contains("process up"))) {
      throw new IOException("pgbouncer did not start: " + log);
    }
  }

  /** The JDBC URL that leads through it. */
  public String url() {
    return url;
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
