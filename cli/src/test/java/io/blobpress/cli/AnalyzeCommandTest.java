package io.blobpress.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Engine;
import io.blobpress.testing.Samples;
import io.blobpress.testing.TestDatabase;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AnalyzeCommandTest {
  @TempDir Path folder;

  @Test
  void analyze_file_marksTheRecommendedAndGivesTheSmallestTheLongestBar() throws IOException {
    String report = Cli.run("analyze", file(300, Samples::order)).succeeded().out();

    assertThat(report).contains("plain 100%", "median", "gzip", "lz4", "MB/s", "autoTrain()");
    assertThat(
            report
                .lines()
                .max(Comparator.comparingLong(line -> line.chars().filter(c -> c == '#').count())))
        .hasValueSatisfying(line -> assertThat(line).startsWith("  phrase"));
    assertThat(report.lines().filter(line -> line.startsWith("* ")))
        .singleElement()
        .asString()
        .startsWith("* zstd+dictionary");
  }

  @Test
  void analyze_fileAsJson_recommendsJavaThatCompiles() throws IOException {
    JsonNode dictionary = Cli.run("analyze", "--json", file(300, Samples::order)).json();
    JsonNode zstd = Cli.run("analyze", "--json", file(3, i -> Samples.order(i).repeat(9))).json();

    assertThat(dictionary.get("rows").intValue()).isEqualTo(300);
    assertThat(dictionary.at("/recommendation/method").asText()).isEqualTo("zstd+dictionary");
    assertThat(zstd.at("/recommendation/method").asText()).isEqualTo("zstd");
    assertCompiles(dictionary);
    assertCompiles(zstd);
  }

  @Test
  void analyze_wouldNotPay_hasNoRecipe() throws IOException {
    assertThat(Cli.run("analyze", file(50, String::valueOf)).succeeded().out())
        .contains("would not pay")
        .doesNotContain("Blobpress.builder", "* ");
    assertThat(Cli.run("analyze", file(0, String::valueOf)).succeeded().out())
        .contains("nothing to measure");
  }

  @Test
  void analyze_ambiguousFile_namesTheLine() throws IOException {
    Path file =
        Files.writeString(folder.resolve("rows"), "{}\n\"café\"", StandardCharsets.ISO_8859_1);

    assertThat(Cli.run("analyze", file).failed(1, "line 2", "UTF-8").out()).isEmpty();
  }

  @DatabaseTest(Engine.H2)
  void analyze_foreignColumn_recommendsStepsThatWork(TestDatabase database) throws Exception {
    Orders orders = Orders.create(database.url(), "BLOB", 300);
    Cli.run(
            "recompress",
            orders.column(),
            "--from=plain",
            "--format=gzip",
            "--base64",
            "--up-to=99")
        .succeeded();

    JsonNode analysis = Cli.run("analyze", "--json", orders.column()).json();
    follow(analysis, database);

    assertCompiles(analysis);
    assertThat(analysis.at("/recommendation/java").toString())
        .contains("p.read(Format.PLAIN, Format.GZIP).readBase64()");
    assertExports(orders.column());
  }

  @DatabaseTest({Engine.POSTGRESQL, Engine.MARIADB, Engine.MYSQL})
  void analyze_textColumn_recommendsStepsThatWork(TestDatabase database) {
    database.execute("CREATE TABLE docs (id INT PRIMARY KEY, doc JSON, doc_compressed $BINARY)");
    String json = database.engine() == Engine.POSTGRESQL ? "CAST(? AS json)" : "?";
    for (int i = 0; i < 300; i++) {
      database.execute("INSERT INTO docs (id, doc) VALUES (?, " + json + ")", i, Samples.order(i));
    }
    List<String> table = List.of("--url", database.url(), "--table", "docs", "--column");

    JsonNode analysis = Cli.run("analyze", "--json", table, "doc").json();
    follow(analysis, database);

    assertThat(analysis.toString()).doesNotContain("jdbc:");
    assertThat(Cli.run("export", table, "doc_compressed").succeeded().jsonLines())
        .map(line -> line.get("text").asText())
        .hasSize(300)
        .isEqualTo(database.query("SELECT CONCAT(doc, '') FROM docs ORDER BY id"));
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void analyze_readOnlyDatabaseAndAnAwkwardProfile(TestDatabase database)
      throws SQLException, IOException {
    Orders.create(database.url(), "BYTEA", 300);
    Orders readOnly = new Orders(database.url() + "&options=-c%20default_transaction_read_only=on");

    JsonNode analysis =
        Cli.run("analyze", "--json", readOnly.column(), "--profile", "it's \"a\\u\"").json();

    assertCompiles(analysis);
    assertThat(analysis.at("/recommendation/commands/1").asText())
        .contains("--profile 'it'\\''s \"a\\u\"'");
    Cli.run("recompress", readOnly.column(), "--from", "plain")
        .failed(1, "read-only", "This command writes");
  }

  private static void assertExports(List<String> column) {
    assertThat(Cli.run("export", column).succeeded().jsonLines())
        .map(line -> line.get("text").asText())
        .isEqualTo(IntStream.range(0, 300).mapToObj(Samples::order).toList());
  }

  private static void follow(JsonNode analysis, TestDatabase database) {
    for (JsonNode command : analysis.at("/recommendation/commands")) {
      List<String> words =
          List.of(command.asText().replace("\"$URL\"", database.url()).split(" ", -1));
      if (!words.get(0).equals("#")) {
        Cli.run(words.subList(1, words.size())).succeeded();
      }
    }
  }

  private void assertCompiles(JsonNode analysis) throws IOException {
    StringBuilder lines = new StringBuilder();
    analysis.at("/recommendation/java").forEach(line -> lines.append(line.asText()).append('\n'));
    assertThat(lines).contains("Blobpress.builder()");
    Path source =
        Files.writeString(
            folder.resolve("Setup.java"),
            """
            import io.blobpress.*;
            import io.blobpress.format.*;
            import io.blobpress.jdbi.*;
            class Setup {
              Setup(javax.sql.DataSource dataSource, org.jdbi.v3.core.Jdbi jdbi) {
            """
                + lines
                + "}}");
    ByteArrayOutputStream errors = new ByteArrayOutputStream();
    String classPath = System.getProperty("java.class.path");
    int status =
        ToolProvider.getSystemJavaCompiler()
            .run(null, errors, errors, "-proc:none", "-cp", classPath, source.toString());
    assertThat(status).as(errors::toString).isZero();
  }

  private Path file(int rows, IntFunction<String> line) throws IOException {
    return Files.write(
        folder.resolve("rows.jsonl"), IntStream.range(0, rows).mapToObj(line).toList());
  }
}
