package io.blobpress.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Engine;
import io.blobpress.testing.TestDatabase;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LoginTest {
  @TempDir Path folder;

  @Test
  void open_passwordFromTheVariableThePromptOrTheUrl() {
    String url = "jdbc:h2:" + folder.resolve("shop");
    List<String> list = List.of("dictionaries", "--url", url, "--user", "clerk");
    Cli variable = new Cli();
    variable.environment.put("BLOBPRESS_PASSWORD", "s3cret");
    Cli prompt = new Cli();
    prompt.typedPassword = "s3cret";

    variable.execute("schema", "--url", url, "--user", "clerk", "--apply").succeeded();
    variable.execute(list).succeeded();
    prompt.execute(list).succeeded();
    Cli.run("dictionaries", "--url", url + ";USER=clerk;PASSWORD=s3cret").succeeded();

    Cli.run(list).failed(1, "refused the login", "give the password in BLOBPRESS_PASSWORD");
    variable.environment.put("BLOBPRESS_PASSWORD", "wr0ng");
    variable.execute(list).failed(1, "refused the login", "Check the user, and the password");
  }

  @DatabaseTest({Engine.POSTGRESQL, Engine.MARIADB, Engine.MYSQL})
  void open_unknownUser_printsNeitherUserNorPassword(TestDatabase database) {
    String url = database.url().replaceFirst("\\?.*", "?user=clerk&password=s3cret");

    Cli.run("schema", "--url", url).failed(1, "refused the login");
    assertThat(Cli.run("schema", "--url", url, "--stack-trace").err())
        .contains("Caused by")
        .doesNotContain("clerk", "s3cret");
  }

  /** The server picks one of its login plugins for each unknown name. */
  @DatabaseTest(Engine.MYSQL)
  void open_unknownUsers_areRefusedWithEveryPlugin(TestDatabase database) {
    for (int i = 0; i < 20; i++) {
      String url = database.url().replaceFirst("\\?.*", "?user=clerk" + i + "&password=s3cret");
      Cli.run("schema", "--url", url).failed(1, "refused the login");
    }
  }

  @DatabaseTest({Engine.POSTGRESQL, Engine.MARIADB, Engine.MYSQL})
  void open_unknownDatabase(TestDatabase database) {
    Cli.run("schema", "--url", database.url().replace("blobpress_test_", "blobpress_none_"))
        .failed(1, "no such database", "Check the name in the URL");
  }

  @ParameterizedTest
  @ValueSource(strings = {"postgresql:", "mariadb:", "mysql:", "h2:tcp:"})
  void open_noServer(String scheme) throws IOException {
    int port;
    try (ServerSocket closedAgain = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = closedAgain.getLocalPort();
    }

    Cli.run("schema", "--url", "jdbc:" + scheme + "//localhost:" + port + "/shop")
        .failed(1, "cannot connect", "that the server is running");
  }

  @Test
  void open_mistypedH2File_createsNothing() {
    String url = "jdbc:h2:" + folder.resolve("shpo");

    Cli.run("verify", new Orders(url).column()).failed(1, "no H2 database");
    Cli.run("recompress", new Orders(url).column()).failed(1, "no H2 database");
    assertThat(Cli.run("schema", "--url", url).succeeded().out()).contains("CREATE TABLE");
    assertThat(folder).isEmptyDirectory();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "schema --url postgres://clerk:s3cret@db.invalid/shop",
        "schema --url jdbc:postgresql://clerk:s3cret@db.invalid/shop",
        "schema --url jdbc:h2:mem:a;USER=clerk --user other",
        "schema --password s3cret",
        "schema --password=s3cret",
        "schema -ps3cret",
        "schema jdbc:h2:mem:a;USER=clerk;PASSWORD=s3cret",
        "schema --ulr=jdbc:h2:mem:a;USER=clerk;PASSWORD=s3cret",
        "get --offset jdbc:h2:mem:a;USER=clerk;PASSWORD=s3cret name"
      })
  void run_wrongUsageWithCredentials_printsNone(String line) {
    List<String> words = List.of(line.split(" ", -1));

    assertThat(Cli.run(words).failed(2, "--help").err()).doesNotContain("clerk", "s3cret");
    assertThat(Cli.run(words.get(0), "--stack-trace", words.subList(1, words.size())).err())
        .doesNotContain("clerk", "s3cret");
  }
}
