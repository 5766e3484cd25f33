package io.blobpress.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.blobpress.cli.terminal.Units;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Engine;
import io.blobpress.testing.OrdinaryUser;
import io.blobpress.testing.Samples;
import io.blobpress.testing.TestDatabase;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

class ColumnCommandsTest {
  private static final int ROWS = 300;
  private static final List<String> FROM_PLAIN = List.of("--from", "plain");

  private TestDatabase database;
  private Orders orders;

  @BeforeEach
  void createOrders(TestDatabase testDatabase) throws SQLException {
    database = testDatabase;
    orders = Orders.create(database.url(), database.engine().binaryType(), ROWS);
  }

  @DatabaseTest
  void recompress_withADictionaryAndBack() throws SQLException {
    Cli.run("schema", "--url", database.url(), "--apply").succeeded();
    String id = train();

    Result first = Cli.run("recompress", orders.column(), FROM_PLAIN).succeeded();

    assertThat(first.err()).contains("Writing with dictionary " + id);
    assertThat(first.out())
        .containsPattern("rewritten +300\n.*skipped +0\n.*failed +0\n")
        .containsPattern("before +" + size(Samples.orders(ROWS)))
        .containsPattern("after +" + size(orders.stored()));
    assertThat(Cli.run("recompress", orders.column()).out()).containsPattern("skipped +300");
    assertThat(Cli.run("verify", orders.column()).succeeded().err()).contains("300 rows read");
    byte[] row = orders.stored().get(7);
    Cli.pipe(row, "decode").failed(1, "dictionary " + id, "--url");
    assertThat(Cli.pipe(row, "decode", "--url", database.url()).out()).isEqualTo(Samples.order(7));
    Cli.run("recompress", orders.column(), "--format", "plain").succeeded();
    assertThat(orders.stored()).containsExactlyElementsOf(Samples.orders(ROWS));
  }

  @DatabaseTest
  void recompressAndVerify_withWorkers_giveOneReport() throws SQLException {
    database.execute("UPDATE orders SET body = NULL WHERE id = 5");

    assertThat(Cli.run("recompress", orders.column(), FROM_PLAIN, "--workers", 6).succeeded().out())
        .containsPattern("rewritten +299\n.*skipped +1\n.*failed +0\n");
    database.execute("UPDATE orders SET body = ? WHERE id IN (7, 290)", (Object) new byte[] {1, 2});

    Result verified = Cli.run("verify", orders.column(), "--workers", 6);
    assertThat(verified.failed(1, "300 rows read, 2 failed").out().lines())
        .containsExactlyInAnyOrder("7", "290");
    Cli.run("verify", orders.column(), "--workers", 0).failed(2, "workers must be from 1 to 256");
  }

  @DatabaseTest(Engine.H2)
  void trainAndRecompress_withPhraseAndBack() throws SQLException {
    database.execute("DROP TABLE orders");
    orders = Orders.create(database.url(), database.engine().binaryType(), 3000);
    List<String> phrase = List.of("--from", "plain", "--codec", "phrase");
    Cli.run("schema", "--url", database.url(), "--apply").succeeded();
    Cli.run("train", orders.column(), "--codec", "lz4").failed(2, "zstd or phrase");

    assertThat(Cli.run("analyze", orders.column()).succeeded().out())
        .containsPattern("\n  phrase +\\d")
        .containsPattern("Codec.PHRASE\\swould\\stake");
    assertThat(Cli.run("train", orders.column(), phrase).succeeded().out())
        .contains("Published phrase model");
    assertThat(Cli.run("recompress", orders.column(), phrase).succeeded().err())
        .contains("Writing with phrase model");

    byte[] row = orders.stored().get(7);
    assertThat(Cli.pipe(row, "inspect").out()).contains("phrase");
    assertThat(Cli.pipe(row, "decode", "--url", database.url()).out()).isEqualTo(Samples.order(7));
    assertThat(Cli.run("recompress", orders.column(), phrase).out())
        .containsPattern("skipped +3,000");
    assertThat(Cli.run("recompress", orders.column()).succeeded().err())
        .contains("only with --codec phrase");
    assertThat(Cli.pipe(orders.stored().get(7), "inspect").out()).contains("zstd");
  }

  @DatabaseTest(Engine.H2)
  void recompress_dryRunAndKeyRange() throws SQLException {
    assertThat(Cli.run("recompress", orders.column(), FROM_PLAIN, "--dry-run").succeeded().out())
        .contains("nothing was written")
        .containsPattern("rewritten +300");
    assertThat(orders.stored()).containsExactlyElementsOf(Samples.orders(ROWS));

    Cli.run("recompress", orders.column(), FROM_PLAIN, "--after", 1, "--up-to", 298).succeeded();

    assertThat(Cli.run("verify", orders.column()).failed(1, "3 failed").out())
        .isEqualTo("0\n1\n299\n");
  }

  @DatabaseTest(Engine.H2)
  void recompress_withoutFrom_changesNothingAndNamesTheOption() throws SQLException {
    Result result = Cli.run("recompress", orders.column()).failed(1, "key 0: ", "--from plain");

    assertThat(result.err()).hasLineCount(23).doesNotContain("Format.PLAIN");
    assertThat(result.out()).containsPattern("failed +300");
    assertThat(orders.stored()).containsExactlyElementsOf(Samples.orders(ROWS));
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void recompress_jsonbAsSource() {
    database.execute("ALTER TABLE orders ADD doc jsonb, ADD packed bytea");
    database.execute("UPDATE orders SET doc = convert_from(body, 'UTF8')::jsonb");

    Cli.run("recompress", column("doc"), FROM_PLAIN).failed(2, "--source");
    Cli.run("recompress", column("packed"), "--source", "doc", FROM_PLAIN).succeeded();

    assertThat(Cli.run("export", column("packed")).succeeded().out())
        .hasLineCount(ROWS)
        .isEqualTo(Cli.run("export", column("doc"), FROM_PLAIN).out());
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void everyWalk_underRowLevelSecurity_failsUnlessItSeesAndWritesEveryRow() {
    database.execute("ALTER TABLE orders ENABLE ROW LEVEL SECURITY");
    database.execute("CREATE POLICY reads ON orders FOR SELECT USING (id < 100)");
    database.execute("CREATE POLICY writes ON orders FOR UPDATE USING (id < 290)");
    try (OrdinaryUser user = OrdinaryUser.create(database)) {
      List<String> column = Cli.words(new Orders(user.url()).column(), FROM_PLAIN);
      for (String command : List.of("verify", "export", "recompress")) {
        Cli.run(command, column).failed(1, "not complete", "hides 200 of the 300 rows");
      }

      database.execute("ALTER POLICY reads ON orders USING (true)");
      Cli.run("verify", column).succeeded();
      Cli.run("recompress", column, "--dry-run").failed(1, "10 rows cannot be written");
      Cli.run("recompress", column).failed(1, "10 rows cannot be written", "row-level security");

      database.execute("ALTER POLICY writes ON orders USING (true)");
      Cli.run("recompress", column).succeeded();
    }
  }

  @DatabaseTest(Engine.H2)
  void recompress_overwrite_countsWhatItReplacesAndErases() {
    database.execute("ALTER TABLE orders ADD doc $TEXT");
    database.execute("UPDATE orders SET doc = 'new' WHERE id >= 2");
    List<String> fill = Cli.words("recompress", orders.column(), FROM_PLAIN, "--source", "doc");

    assertThat(Cli.run(fill, "--up-to", 1).failed(1, "only copy").err())
        .doesNotContain("overwrite");
    Cli.run(fill, "--after", 1).failed(1, "with --overwrite --never-erase");
    Result dry = Cli.run(fill, "--overwrite", "--dry-run").succeeded();
    assertThat(dry.out()).containsPattern("replaced +298\n.*erased +2\n.*unfilled +0\n");
    assertThat(dry.err()).containsOnlyOnce("--never-erase keeps them");
    assertThat(Cli.run(fill, "--overwrite", "--never-erase").failed(1, "2 rows failed").out())
        .containsPattern("replaced +298\n.*erased +0\n");
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void trainAndRecompress_publicationAndUniqueIndex_warn() {
    Cli.run("schema", "--url", database.url(), "--apply").succeeded();
    database.execute("CREATE PUBLICATION shop FOR TABLE orders");
    database.execute("CREATE UNIQUE INDEX one_each ON orders (md5(body))");

    for (String command : List.of("train", "recompress")) {
      assertThat(Cli.run(command, orders.column(), FROM_PLAIN).succeeded().err())
          .containsOnlyOnce("ALTER PUBLICATION shop ADD TABLE blobpress.blobpress_dictionaries")
          .containsOnlyOnce("Warning: orders.body is in the unique index one_each");
    }
  }

  @DatabaseTest(Engine.H2)
  void export_textBytesNullAndCompositeKeys() {
    database.execute(
        "CREATE TABLE parts (tenant VARCHAR(9), n INT, v $BINARY, PRIMARY KEY (tenant, n))");
    database.execute("INSERT INTO parts VALUES ('a', 1, ?)", "größe\n\u009B😀".getBytes(UTF_8));
    database.execute("INSERT INTO parts VALUES ('a', 2, ?)", new byte[] {(byte) 0xFF, 0});
    database.execute("INSERT INTO parts VALUES ('b,c', 3, NULL)");
    List<String> parts =
        List.of("--url", database.url(), "--table", "parts", "--key", "tenant,n", "--column", "v");

    assertThat(Cli.run("export", parts, FROM_PLAIN).succeeded().out())
        .isEqualTo(
            """
            {"key":["a",1],"text":"größe\\n\\u009b😀"}
            {"key":["a",2],"base64":"/wA="}
            {"key":["b,c",3],"text":null}
            """);
    assertThat(Cli.run("export", parts, "--id", "\"b,c\",3").succeeded().out()).hasLineCount(1);
  }

  @DatabaseTest(Engine.H2)
  void export_oneRowOrNoneOrABadOne() {
    JsonNode row = Cli.run("export", orders.column(), FROM_PLAIN, "--id", 42).json();

    assertThat(row.get("key").intValue()).isEqualTo(42);
    assertThat(row.get("text").asText()).isEqualTo(Samples.order(42));
    Cli.run("export", orders.column(), "--id", 4242).failed(1, "no row with key 4242");
    Cli.run("export", orders.column(), "--id", "x").failed(2, "takes a number");
    assertThat(Cli.run("export", orders.column(), "--id", 1).failed(1, "lacks 1 row").out())
        .isEmpty();
  }

  @DatabaseTest(Engine.H2)
  void export_interrupted_endsOnAWholeLineAndSaysHowToGoOn() {
    Cli cli = new Cli();
    ByteArrayOutputStream start = cli.interruptOnOutput();

    String advice =
        cli.execute("export", orders.column(), FROM_PLAIN, "--rate", 200)
            .failed(130, "Stopped.")
            .err();
    String option = advice.substring(advice.indexOf("--after")).strip();

    assertThat(start.toString(UTF_8) + Cli.run("export", orders.column(), FROM_PLAIN, option).out())
        .isEqualTo(Cli.run("export", orders.column(), FROM_PLAIN).out());
  }

  @DatabaseTest(Engine.H2)
  void verify_closedPipe_stillFails() {
    Cli cli = new Cli();
    cli.out =
        new OutputStream() {
          @Override
          public void write(int b) throws IOException {
            throw new IOException("Broken pipe");
          }
        };

    assertThat(cli.execute("verify", orders.column()).failed(1, "key 0").err()).hasLineCount(1);
  }

  @DatabaseTest({Engine.H2, Engine.POSTGRESQL, Engine.MARIADB, Engine.MYSQL})
  void run_mistakesAboutTheTable() {
    List<String> url = List.of("--url", database.url());
    database.execute("ALTER TABLE orders ADD kind INT");

    Cli.run("verify", url, "--table", "odrers", "--column", "body").failed(1, "no table odrers");
    Cli.run("verify", column("bdoy")).failed(1, "no column bdoy", "its columns are");
    Cli.run("verify", column("body"), "--key", "kind").failed(1, "is not unique");
    Cli.run("verify", column("body"), "--rate", 0).failed(2, "--rate");
    Cli.run("train", orders.column(), FROM_PLAIN)
        .failed(1, "is missing", "with 'blobpress schema --apply'");
    Cli.run("dictionaries", url).failed(1, "schema --apply");
    Cli.run("get", url, "name").failed(1, "schema --apply");
  }

  @DatabaseTest(Engine.H2)
  void dictionaries_listActivateExportAndImport(@TempDir Path folder) {
    database.createLibraryTables();
    List<String> here = List.of("dictionaries", "--json", "--url", database.url());
    String copy = "jdbc:h2:" + folder.resolve("copy");
    assertThat(Cli.run(here).json()).isEmpty();
    String id = train();

    assertThat(Cli.run("train", orders.column(), FROM_PLAIN).succeeded().out())
        .startsWith("No dictionary");
    assertThat(Cli.run("dictionaries", "--url", database.url()).out()).contains(id, "orders");
    assertThat(Cli.run(here, "--deactivate", "orders").json().at("/0/activeFor")).isEmpty();
    assertThat(Cli.run(here, "--activate", id).json().at("/0/activeFor/0").asText())
        .isEqualTo("orders");
    Cli.run(here, "--activate", "00000000").failed(1, "no dictionary 00000000");
    Cli.run(here, "--activate", id, "--export", folder).failed(2, "only one");
    JsonNode listed = Cli.run(here, "--export", folder.resolve("out")).json();
    Cli.run("schema", "--url", copy, "--apply").succeeded();
    assertThat(
            Cli.run("dictionaries", "--json", "--url", copy, "--import", folder.resolve("out"))
                .json())
        .isEqualTo(listed);
  }

  @DatabaseTest({Engine.H2, Engine.POSTGRESQL})
  void schema_printedSqlCreatesTheTables() {
    database.execute(Cli.run("schema", "--url", database.url()).succeeded().out());

    assertThat(Cli.run("schema", "--url", database.url(), "--apply").err()).contains("up to date");
  }

  private String train() {
    String out = Cli.run("train", orders.column(), FROM_PLAIN).succeeded().out();
    assertThat(out).matches("(?s)Published dictionary \\p{XDigit}{8} for profile orders\\..*");
    return out.split(" ", -1)[2];
  }

  private List<String> column(String name) {
    return List.of("--url", database.url(), "--table", "orders", "--column", name);
  }

  private static String size(List<byte[]> values) {
    return Units.count(values.stream().mapToLong(value -> value.length).sum());
  }
}
