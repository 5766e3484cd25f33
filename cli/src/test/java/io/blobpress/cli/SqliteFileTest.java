package io.blobpress.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the command line does to the path in a {@code jdbc:sqlite:} URL. */
class SqliteFileTest {
  @TempDir Path folder;

  private String url() {
    return "jdbc:sqlite:" + folder.resolve("shop.db");
  }

  @Test
  void mistypedPath_createsNothing() {
    Orders orders = new Orders(url());

    Cli.run("verify", orders.column()).failed(1, "no SQLite database at that path");
    Cli.run("recompress", orders.column()).failed(1, "no SQLite database at that path");
    Cli.run("dictionaries", "--url", url().replace("sqlite:", "sqlite:file:"))
        .failed(1, "no SQLite database");
    assertThat(Cli.run("schema", "--url", url()).succeeded().out()).contains("CREATE TABLE");

    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void schemaApply_newFile_saysSoOnce() {
    assertThat(Cli.run("schema", "--url", url(), "--apply").succeeded().err())
        .contains("a new one was created");
    assertThat(Cli.run("schema", "--url", url(), "--apply").succeeded().err())
        .doesNotContain("created");
  }

  @Test
  void fileOfAnotherKind_isNamedAndLeftAlone() throws IOException {
    String text = "id,body\n".repeat(200);
    Path file = Files.writeString(folder.resolve("shop.db"), text);

    Cli.run("verify", new Orders(url()).column()).failed(1, "not an SQLite database");
    Cli.run("schema", "--url", url(), "--apply").failed(1, "not an SQLite database");

    assertThat(file).hasContent(text);
  }

  @Test
  void recompress_withAnotherProfileThanBefore_saysThatTheValuesGrew() throws SQLException {
    Orders orders = Orders.create(url() + "?synchronous=OFF", "BLOB", 200);
    Cli.run("schema", "--url", url(), "--apply").succeeded();
    Cli.run("train", orders.column(), "--from", "plain", "--profile", "shop").succeeded();

    Result right = Cli.run("recompress", orders.column(), "--from", "plain", "--profile", "shop");
    Result wrong = Cli.run("recompress", orders.column(), "--dry-run");

    assertThat(right.succeeded().err()).doesNotContain("--profile");
    assertThat(wrong.succeeded().err()).contains("larger than before", "--profile");
  }

  @Test
  void write_inMemory_isRefused() {
    Cli.run("schema", "--url", "jdbc:sqlite::memory:", "--apply").failed(2, "would be gone");
  }

  @Test
  void recompress_withARollbackJournal_usesTheDictionaryAndLeavesOneFile() throws SQLException {
    Orders orders = Orders.create(url() + "?synchronous=OFF", "BLOB", 200);
    Cli.run("schema", "--url", url(), "--apply").succeeded();

    Cli.run("train", orders.column(), "--from", "plain").succeeded();
    Cli.run("recompress", orders.column(), "--from", "plain").succeeded();

    Cli.run("verify", orders.column()).succeeded();
    assertThat(Cli.pipe(orders.stored().get(0), "inspect").succeeded().out())
        .contains("dictionary");
    assertThat(folder.toFile().list()).containsExactly("shop.db");
  }
}
