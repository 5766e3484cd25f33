package io.blobpress.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Engine;
import io.blobpress.testing.Samples;
import io.blobpress.testing.TestDatabase;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

class StreamCommandsTest {
  private static final byte[] CONTENT = Samples.noise(2_500_000, 1);

  private List<String> stream;

  @BeforeEach
  void put(TestDatabase database, @TempDir Path folder) throws IOException {
    database.createLibraryTables();
    stream = List.of("--url", database.url(), "@backups/größe");
    Cli.run("put", stream, Files.write(folder.resolve("dump"), CONTENT)).succeeded();
  }

  @DatabaseTest({Engine.H2, Engine.POSTGRESQL, Engine.MARIADB, Engine.MYSQL})
  void get_wholeAndRanges() {
    assertThat(Cli.run("get", stream).succeeded().bytes()).isEqualTo(CONTENT);
    assertThat(Cli.run("get", stream, "--offset", 2_000_000, "--length", 9).bytes())
        .isEqualTo(Arrays.copyOfRange(CONTENT, 2_000_000, 2_000_009));
    assertThat(Cli.run("get", stream, "--offset", CONTENT.length).succeeded().bytes()).isEmpty();
    Cli.run("get", stream, "--offset", CONTENT.length + 1).failed(2, "past the end");
    Cli.run("get", stream, "--length", -1).failed(2, "negative");
    Cli.run("get", stream.subList(0, 2), "other").failed(1, "no stream 'other'");
  }

  @DatabaseTest(Engine.H2)
  void put_pipeEndedByCtrlC_keepsTheEarlierContent() {
    Cli cli = new Cli();
    cli.in =
        new ByteArrayInputStream(new byte[100]) {
          @Override
          public synchronized int read(byte[] bytes, int offset, int length) {
            if (available() == 0) {
              cli.interrupt();
            }
            return super.read(bytes, offset, length);
          }
        };

    cli.execute("put", stream).failed(130, "Nothing was stored");

    assertThat(Cli.run("get", stream).bytes()).isEqualTo(CONTENT);
  }

  @DatabaseTest(Engine.H2)
  void get_interrupted_namesTheOffsetToGoOnFrom() {
    Cli cli = new Cli();
    ByteArrayOutputStream start = cli.interruptOnOutput();

    Result result = cli.execute("get", stream);

    result.failed(130, "--offset " + start.size() + System.lineSeparator());
    assertThat(start.size()).isBetween(1, CONTENT.length - 1);
  }
}
