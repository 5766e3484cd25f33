package io.blobpress.cli;

import static io.blobpress.testing.Engine.MARIADB;
import static io.blobpress.testing.Engine.MYSQL;
import static org.assertj.core.api.Assertions.assertThat;

import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.TestDatabase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** The first login of a new user, whose password the server has not cached yet. */
class MySqlLoginTest {
  private final Cli cli = new Cli();
  private TestDatabase db;
  private String user;

  @BeforeEach
  void createUser(TestDatabase database) {
    db = database;
    String name = db.login().get("database");
    user = name.substring(name.length() - 16);
    db.execute("CREATE USER '" + user + "'@'%' IDENTIFIED BY 's3cret'");
    db.execute("GRANT ALL ON " + name + ".* TO '" + user + "'@'%'");
    cli.environment.put("BLOBPRESS_PASSWORD", "s3cret");
  }

  @AfterEach
  void dropUser() {
    db.execute("DROP USER '" + user + "'@'%'");
  }

  private String url(String scheme, String options) {
    return db.url()
        .replaceFirst("^jdbc:\\w+", "jdbc:" + scheme)
        .replaceFirst("\\?.*", "?user=" + user + options);
  }

  private Result apply(String scheme, String options) {
    return cli.execute("schema", "--apply", "--url", url(scheme, options));
  }

  @DatabaseTest(MYSQL)
  void open_mySqlUrl_usesTlsOnEveryConnection() throws SQLException {
    db.execute("ALTER USER '" + user + "'@'%' REQUIRE SSL");
    Orders.create(db.url(), "LONGBLOB", 20);

    apply("mysql", "").succeeded();
    apply("mysql", "&sslMode=PREFERRED").succeeded();
    List<String> column = new Orders(url("mysql", "")).column();
    assertThat(cli.execute("recompress", column, "--from", "plain").succeeded().out())
        .containsPattern("rewritten +20");
  }

  @DatabaseTest({MARIADB, MYSQL})
  void open_mySqlUrlAndPasswordFromThePrompt() {
    cli.environment.clear();
    cli.typedPassword = "s3cret";

    apply("mysql", "").succeeded();
  }

  @DatabaseTest(MYSQL)
  void open_mariaDbUrl_turnsToTlsAndSaysSo() {
    assertThat(apply("mariadb", "").succeeded().err())
        .contains("without a check of its certificate");
  }

  @DatabaseTest(MYSQL)
  void open_wrongPassword_isRefusedAsSuch() {
    cli.environment.put("BLOBPRESS_PASSWORD", "wr0ng");

    apply("mysql", "").failed(1, "refused the login");
    apply("mariadb", "").failed(1, "refused the login");
  }

  @DatabaseTest(MYSQL)
  void open_withoutTls_needsACopyOfTheServersKey(@TempDir Path folder) throws IOException {
    apply("mysql", "&sslMode=DISABLED").failed(1, "serverRsaPublicKeyFile=FILE");

    Object key =
        db.query(
                "SELECT VARIABLE_VALUE FROM performance_schema.global_status"
                    + " WHERE VARIABLE_NAME = 'Caching_sha2_password_rsa_public_key'")
            .get(0);
    Path file = Files.writeString(folder.resolve("public_key.pem"), String.valueOf(key));
    apply("mysql", "&sslMode=DISABLED&serverRsaPublicKeyFile=" + file).succeeded();
  }

  @DatabaseTest(MYSQL)
  void open_urlAsksForACheckedCertificate_doesNotSettleForLess() {
    for (String option : List.of("sslMode=VERIFY_IDENTITY", "verifyServerCertificate=true")) {
      apply("mysql", "&" + option).failed(1, "ertifica");
    }
  }
}
