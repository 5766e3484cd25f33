package io.blobpress.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.blobpress.Blobpress;
import io.blobpress.jdbi.BlobpressPlugin;
import io.blobpress.jdbi.Compressed;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Engine;
import io.blobpress.testing.JavaProcess;
import io.blobpress.testing.Prerequisites;
import io.blobpress.testing.Samples;
import io.blobpress.testing.TestDatabase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.mapper.reflect.ConstructorMapper;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The packaged jar as a process. JVMs are slow to start, so the details are tested in-process. */
@Timeout(value = 600, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class JarIT {
  private static final int ROWS = 600;
  private static final List<String> ORDERS =
      IntStream.range(0, ROWS).mapToObj(Samples::order).toList();

  public record Order(int id, @Compressed("orders") String body) {}

  @TempDir Path folder;
  private Process process;

  @AfterEach
  void endProcess() {
    if (process != null) {
      process.destroyForcibly();
    }
  }

  @DatabaseTest({Engine.H2, Engine.POSTGRESQL})
  void journey_plainJsonToCompressedAndBack(TestDatabase database) throws Exception {
    Orders orders = ordersIn(database);

    assertThat(run("analyze", orders.column()).succeeded().out())
        .contains("Use zstd with a dictionary", "@Compressed(\"orders\")");
    assertThat(run("schema", "--url", orders.url(), "--apply").succeeded().err()).hasLineCount(1);
    assertThat(run("train", orders.column(), "--from", "plain").succeeded().out())
        .startsWith("Published");
    run("recompress", orders.column(), "--from", "plain").succeeded();
    assertThat(run("verify", orders.column()).succeeded().out()).isEmpty();

    assertThat(orders.stored()).allMatch(stored -> stored.length < 150);
    assertThat(run("export", orders.column()).succeeded().jsonLines())
        .map(line -> line.get("text").asText())
        .isEqualTo(ORDERS);
    assertThat(readWithJdbi(database, orders)).isEqualTo(ORDERS);

    run("recompress", orders.column(), "--format", "plain").succeeded();
    assertThat(orders.stored()).containsExactlyElementsOf(Samples.orders(ROWS));
  }

  private static List<String> readWithJdbi(TestDatabase database, Orders orders) {
    try (var pool = database.pool(config -> config.setJdbcUrl(orders.url()));
        Blobpress press = Blobpress.builder().dictionaries(pool).build()) {
      return Jdbi.create(pool)
          .installPlugin(BlobpressPlugin.create(press))
          .withHandle(
              handle ->
                  handle
                      .createQuery("SELECT id, body FROM orders ORDER BY id")
                      .map(ConstructorMapper.of(Order.class))
                      .map(Order::body)
                      .list());
    }
  }

  /** SIGTERM takes the same way through the JVM as Ctrl-C, which a background job ignores. */
  @DatabaseTest(Engine.POSTGRESQL)
  void recompress_signalled_stopsAndSaysHowToGoOn(TestDatabase database) throws Exception {
    Orders orders = ordersIn(database);
    start("recompress", orders.column(), "--from", "plain", "--rate", 4);
    assumeTrue(process.supportsNormalTermination());
    while (process.isAlive()
        && Arrays.equals(orders.stored().get(0), ORDERS.get(0).getBytes(UTF_8))) {
      Thread.sleep(100);
    }

    process.toHandle().destroy();
    Result stopped = finish().failed(143, "Stopped.", "--after=");

    String option = stopped.err().substring(stopped.err().indexOf("--after=")).strip();
    assertThat(stopped.out())
        .containsPattern("rewritten +" + (Integer.parseInt(option.substring(8)) + 1));
    assertThat(Cli.run("recompress", orders.column(), "--from", "plain", option).out())
        .containsPattern("skipped +0");
    Cli.run("verify", orders.column()).succeeded();
  }

  @DatabaseTest({Engine.POSTGRESQL, Engine.MARIADB, Engine.MYSQL})
  void get_whatWasPut_andIntoAClosedPipe(TestDatabase database) throws Exception {
    byte[] content = Samples.noise(3_000_000, 1);
    run("schema", "--url", database.url(), "--apply").succeeded();
    start("put", "--url", database.url(), "dump");
    process.getOutputStream().write(content);
    finish().succeeded();

    start("get", "--url", database.url(), "dump");
    byte[] head = process.getInputStream().readNBytes(100);
    process.getInputStream().close();

    assertThat(head).isEqualTo(Arrays.copyOf(content, 100));
    assertThat(process.waitFor()).isZero();
    assertThat(folder.resolve("err")).content().doesNotContain("blobpress:", "pipe");
  }

  @Test
  void run_versionAndExitStatuses() throws Exception {
    Result version = run("--version").succeeded();

    assertThat(version.out()).matches("blobpress \\d+\\.\\d+\\.\\d+\\S*\n");
    assertThat(version.err()).isEmpty();
    assertThat(run("decode", folder.resolve("absent")).failed(1, "blobpress: ").err())
        .hasLineCount(1);
    run("decode", "--form").failed(2, "no option '--form'");
  }

  /** Another process cannot reach an H2 database in this one's memory, so that one is a file. */
  private Orders ordersIn(TestDatabase database) throws Exception {
    String url =
        database.engine() == Engine.H2 ? "jdbc:h2:" + folder.resolve("shop") : database.url();
    return Orders.create(url, database.engine().binaryType(), ROWS);
  }

  @Test
  void decode_formatWhoseReaderIsAService() throws Exception {
    String xz =
        "0xfd377a585a000004e6d6b4460200210116000000742fe5a3010004616e76696c"
            + "000000006d441795e64cd74b00011d05b82d80af1fb6f37d010000000004595a";

    assertThat(run("decode", Files.writeString(folder.resolve("value"), xz)).succeeded().out())
        .isEqualTo("anvil");
  }

  private Result run(Object... arguments) throws Exception {
    start(arguments);
    return finish();
  }

  private void start(Object... arguments) throws IOException {
    Path jar = Prerequisites.projectRoot().resolve("cli/target/blobpress.jar");
    List<String> java = Cli.words(JavaProcess.launcher(), "-XX:TieredStopAtLevel=1", "-jar", jar);
    ProcessBuilder builder = new ProcessBuilder(Cli.words(java, Cli.words(arguments)));
    // The JVM would announce these on standard error.
    builder
        .environment()
        .keySet()
        .removeAll(List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"));
    process = builder.redirectError(folder.resolve("err").toFile()).start();
  }

  private Result finish() throws Exception {
    process.getOutputStream().close();
    byte[] out = process.getInputStream().readAllBytes();
    return new Result(process.waitFor(), out, Files.readString(folder.resolve("err")));
  }
}
