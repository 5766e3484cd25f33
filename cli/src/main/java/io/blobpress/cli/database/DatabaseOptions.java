package io.blobpress.cli.database;

import io.blobpress.cli.terminal.Session;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say which database, and as whom. */
public final class DatabaseOptions {
  @Option(
      names = "--url",
      paramLabel = "URL",
      description = "The JDBC URL of a PostgreSQL, MariaDB, MySQL, H2 or SQLite database.")
  public @Nullable String url;

  @Option(
      names = "--user",
      paramLabel = "NAME",
      description =
          "The user, unless the URL has one. The password comes from the URL, BLOBPRESS_PASSWORD"
              + " or a prompt.")
  @Nullable String user;

  /** Returns these options for another command, with variables for what is never printed. */
  public String spelled() {
    return "--url \"$URL\"" + (user == null ? "" : " --user \"$DB_USER\"");
  }

  public Database open(Session session, Database.Access access) {
    if (url == null) {
      throw new IllegalArgumentException("--url is missing; give the database's JDBC URL");
    }
    return new Login(session, JdbcUrl.parse(url), user, access).open();
  }
}
