package io.blobpress.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.blobpress.Blobpress;
import io.blobpress.format.Format;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Engine;
import io.blobpress.testing.Prerequisites;
import io.blobpress.testing.Samples;
import io.blobpress.testing.TestDatabase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Wrappers, prefixes and formats without a signature on the command line. */
class ForeignColumnsTest {
  @Test
  void decode_flagsOfTheManifest_giveEachSample() throws IOException {
    Path folder = Prerequisites.sharedFolder("foreign-more");
    List<String[]> samples =
        Files.readAllLines(folder.resolve("MANIFEST.tsv")).stream()
            .map(line -> line.split("\t", -1))
            .filter(fields -> fields[1].startsWith("--"))
            .toList();

    assertThat(samples).isNotEmpty();
    for (String[] sample : samples) {
      Result result =
          Cli.run("decode", List.of(sample[1].split(" ", -1)), folder.resolve(sample[0] + ".bin"));
      assertThat(result.succeeded().out())
          .as(sample[0])
          .isEqualTo(
              new String(Files.readAllBytes(folder.resolve(sample[0] + ".expected")), UTF_8));
    }
  }

  @DatabaseTest(Engine.H2)
  void analyze_gzipAfterAPrefixAsHex_proposesFlagsThatReadIt(TestDatabase database) {
    database.execute("CREATE TABLE notes (id INT PRIMARY KEY, body $BINARY)");
    try (Blobpress gzip = Blobpress.builder().defaults(p -> p.write(Format.GZIP)).build()) {
      for (int id = 0; id < 100; id++) {
        String hex = "01" + HexFormat.of().formatHex(gzip.encodeText(Samples.order(id)));
        database.execute("INSERT INTO notes VALUES (?, ?)", id, hex.getBytes(UTF_8));
      }
    }
    List<String> column = List.of("--url", database.url(), "--table=notes", "--column=body");
    String flags = "--from gzip,hex --prefix 01";

    assertThat(Cli.run("analyze", column).succeeded().out())
        .contains("gzip after 01 as hex 100%", flags, "readWrapped(Wrapper.HEX)");
    Cli.run("recompress", column, List.of(flags.split(" ", -1))).succeeded();
    assertThat(Cli.run("export", column, "--id=7").succeeded().json().get("text").asText())
        .isEqualTo(Samples.order(7));
  }

  @Test
  void decode_prefixThatIsNotHex_isWrongUsage() {
    Cli.run("decode", "--prefix=0x1").failed(2, "pairs of hex digits");
  }
}
