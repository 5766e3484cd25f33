package io.blobpress.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.blobpress.Blobpress;
import io.blobpress.format.Codec;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Engine;
import io.blobpress.testing.Samples;
import io.blobpress.testing.TestDatabase;
import java.util.List;

class RetireCommandTest {
  @DatabaseTest(Engine.H2)
  void retire_binaryAndBase64Columns_needsBothAndSpeaksOfBackups(TestDatabase database) {
    database.createLibraryTables();
    database.execute("CREATE TABLE notes (id INT PRIMARY KEY, body $BINARY, copy $TEXT)");
    List<byte[]> orders = Samples.orders(200);
    for (int id = 0; id < orders.size(); id++) {
      database.execute("INSERT INTO notes VALUES (?, ?, NULL)", id, orders.get(id));
    }
    List<String> notes = List.of("--url", database.url(), "--table=notes");
    Cli.run("train", notes, "--column=body", "--from=plain").succeeded();
    Cli.run("recompress", notes, "--column=body", "--from=plain").succeeded();
    Cli.run("recompress", notes, "--column=copy", "--source=body", "--base64").succeeded();
    Object id = database.query("SELECT id FROM blobpress_dictionaries").get(0);
    String before = Cli.run("export", notes, "--column=body").succeeded().out();
    assertThat(Cli.run("verify", notes, "--column=body").succeeded().err())
        .contains("Dictionary " + id + ": 200 rows.");
    List<String> retire =
        List.of("retire", "--url", database.url(), "--dictionary=" + id, "--node-refresh=0.01");

    Cli.run(retire, "--column=body").failed(2, "events.body");
    Cli.run(retire, "--column=notes.body").failed(1, "is kept", "200 in ");
    assertThat(Cli.run(retire, "--column=notes.body", "--column=notes.copy").succeeded().out())
        .contains("after moving 200 rows", "backups");

    assertThat(database.query("SELECT id FROM blobpress_dictionaries")).isEmpty();
    assertThat(Cli.run("export", notes, "--column=body").succeeded().out()).isEqualTo(before);
    assertThat(Cli.run("export", notes, "--column=copy", "--from=base64").succeeded().out())
        .isEqualTo(before);
    Cli.run(retire, "--column=notes.body").failed(1, "is not stored");
  }

  @DatabaseTest(Engine.SQLITE)
  void retire_phraseModel_namesItsFallback(TestDatabase database) {
    database.createLibraryTables();
    database.execute("CREATE TABLE notes (id INT PRIMARY KEY, body $BINARY)");
    try (Blobpress press =
        Blobpress.builder()
            .dictionaries(database.dataSource())
            .defaults(all -> all.codec(Codec.PHRASE))
            .build()) {
      String model =
          press
              .dictionaries()
              .train("notes", Samples.orders(100), 1 << 30)
              .dictionaryId()
              .orElseThrow();
      String fallback = press.dictionaries().activeId("notes", Codec.ZSTD).orElseThrow();
      database.execute(
          "INSERT INTO notes VALUES (1, ?)", press.profile("notes").encodeText(Samples.order(1)));
      List<String> retire =
          List.of(
              "retire", "--url", database.url(), "--dictionary=" + model, "--column=notes.body");

      Cli.run(retire).failed(2, "--node-refresh");
      assertThat(Cli.run(retire, "--node-refresh=0.01").succeeded().out())
          .contains("after moving 1 row", "same rows: " + fallback);
      assertThat(
              Cli.run("verify", "--url", database.url(), "--table=notes", "--column=body")
                  .succeeded()
                  .err())
          .contains(fallback + ": 1 row.");
    }
  }
}
