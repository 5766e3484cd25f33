package io.blobpress.spark;

import static org.assertj.core.api.Assertions.assertThat;

import io.blobpress.testing.JavaProcess;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.spi.ToolProvider;
import org.apache.spark.sql.SparkSession;

/**
 * A standalone master and two workers of one core, as processes on loopback. Their installation has
 * neither Blobpress nor the JDBC driver, which come with the application, as they would for a user.
 */
final class StandaloneCluster implements AutoCloseable {
  private static final String HOST = "127.0.0.1";

  private final Path home;
  private final int port;
  private final List<String> applicationJars = new ArrayList<>();
  private final List<Process> processes = new ArrayList<>();

  /** Uses up to 60 ports from this one. */
  StandaloneCluster(Path home, int port) {
    this.home = home;
    this.port = port;
  }

  SparkSession start() throws IOException {
    install();
    launch(0, "master.Master");
    for (int worker = 1; worker <= 2; worker++) {
      launch(worker, "worker.Worker", "-c", "1", "-m", "1g", "-d", home + "/work" + worker, url());
    }
    return SparkSession.builder()
        .master(url())
        .config("spark.jars", String.join(",", applicationJars))
        .config("spark.driver.host", HOST)
        .config("spark.driver.port", port + 20L)
        .config("spark.blockManager.port", port + 40L)
        .config("spark.ui.enabled", false)
        .config("spark.scheduler.minRegisteredResourcesRatio", 1.0)
        .config("spark.scheduler.maxRegisteredResourcesWaitingTime", "120s")
        .config("spark.cores.max", 2)
        .config("spark.sql.warehouse.dir", home + "/warehouse")
        .getOrCreate();
  }

  private String url() {
    return "spark://" + HOST + ":" + port;
  }

  private void install() throws IOException {
    Path jars = Files.createDirectories(home.resolve("jars"));
    Files.createFile(home.resolve("RELEASE"));
    int count = 0;
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      Path path = Path.of(entry);
      String name = count++ + "-" + path.getFileName();
      if (entry.isEmpty()) {
        continue;
      }
      if (Files.isDirectory(path)) {
        String jar = home.resolve(name + ".jar").toString();
        ToolProvider tool = ToolProvider.findFirst("jar").orElseThrow();
        assertThat(tool.run(System.out, System.err, "cf", jar, "-C", entry, ".")).isZero();
        applicationJars.add(jar);
      } else if (name.matches("\\d+-(blobpress|postgresql)-.*")) {
        applicationJars.add(entry);
      } else {
        Files.createSymbolicLink(jars.resolve(name), path);
      }
    }
  }

  private void launch(int index, String main, String... arguments) throws IOException {
    List<String> command =
        new ArrayList<>(List.of(JavaProcess.launcher(), "-Xmx256m", "-cp", home + "/jars/*"));
    command.addAll(List.of("-Dspark.master.rest.enabled=false", "org.apache.spark.deploy." + main));
    command.addAll(List.of("--host", HOST, "--port", "" + (port + index)));
    command.addAll(List.of("--webui-port", "" + (port + 10 + index)));
    command.addAll(List.of(arguments));
    ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
    builder.environment().put("SPARK_HOME", home.toString());
    builder.environment().put("SPARK_SCALA_VERSION", "2.13");
    builder.environment().put("SPARK_LOCAL_IP", HOST);
    builder.environment().put("SPARK_LOCAL_DIRS", home + "/local");
    processes.add(builder.redirectOutput(home.resolve(index + ".log").toFile()).start());
  }

  /** Kills a worker and its executor without warning, as if their machine were lost. */
  void killOneWorker() {
    kill(processes.get(1));
  }

  private static void kill(Process process) {
    List<ProcessHandle> executors = process.descendants().toList();
    process.destroyForcibly();
    executors.forEach(ProcessHandle::destroyForcibly);
    process.onExit().join();
  }

  @Override
  public void close() {
    processes.forEach(StandaloneCluster::kill);
  }
}
