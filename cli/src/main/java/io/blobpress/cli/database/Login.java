package io.blobpress.cli.database;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import io.blobpress.DatabaseException;
import io.blobpress.cli.advice.Explanations;
import io.blobpress.cli.database.Database.Access;
import io.blobpress.cli.terminal.Failure;
import io.blobpress.cli.terminal.Session;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Connects to a database, asking for the password if one is needed and none was given. */
final class Login {
  private static final String PASSWORD_VARIABLE = "BLOBPRESS_PASSWORD";
  private static final int TIMEOUT_SECONDS = 15;
  private static final Set<Integer> H2_NO_DATABASE = Set.of(90013, 90146, 90149);
  private static final int H2_IN_USE = 90020;
  private static final int H2_NO_SERVER = 90067;
  private static final int MARIADB_NO_DATABASE = 1049;
  private static final int MYSQL_LOGIN_PLUGIN_NOT_LOADED = 1524;
  private static final int SQLITE_CANNOT_OPEN = 14;
  private static final int SQLITE_NOT_A_DATABASE = 26;
  private static final String SQLITE_OPEN_WITHOUT_CREATE = "2";
  private static final String UNCHECKED_TLS =
      "The server asks for the password itself. Trying TLS without a check of its certificate;"
          + " sslMode=verify-full in the URL checks it.";

  private final Session session;
  private final JdbcUrl url;
  private final Access access;
  private final Properties properties = new Properties();

  Login(Session session, JdbcUrl url, @Nullable String user, Access access) {
    this.session = session;
    this.url = url;
    this.access = access;
    Optional<String> userInUrl = url.parameter("user");
    userInUrl.ifPresent(session.secrets()::addUser);
    if (user != null) {
      session.secrets().addUser(user);
      if (userInUrl.isEmpty()) {
        properties.setProperty("user", user);
      } else if (!userInUrl.get().equals(user)) {
        throw new IllegalArgumentException("--user and the URL name different users; drop one");
      }
    }
    String password = session.environment().get(PASSWORD_VARIABLE);
    if (password != null && !hasPassword()) {
      setPassword(password);
    }
    if (url.isSqlite()) {
      prepareSqlite();
    }
    if (url.isH2() && !url.isInMemory()) {
      // H2 would answer a mistyped path with a new, empty database.
      if (access != Access.CREATE && url.parameter("IFEXISTS").isEmpty()) {
        properties.setProperty("IFEXISTS", "TRUE");
      }
      // On Ctrl-C it would close the file under a command that is finishing its batch.
      if (url.parameter("(?:DB_CLOSE_ON_EXIT|AUTO_SERVER)").isEmpty()) {
        properties.setProperty("DB_CLOSE_ON_EXIT", "FALSE");
      }
    }
  }

  private void prepareSqlite() {
    if (url.isInMemory() && access != Access.READ) {
      throw new IllegalArgumentException(
          "a database in memory would be gone when this command ends; use jdbc:sqlite:FILE");
    }
    if (access != Access.CREATE) { // The driver would create a file for a mistyped path.
      properties.setProperty("open_mode", SQLITE_OPEN_WITHOUT_CREATE);
    }
    if (url.parameter("busy_timeout").isEmpty()) {
      properties.setProperty("busy_timeout", String.valueOf(TIMEOUT_SECONDS * 1000));
    }
  }

  Database open() {
    DriverManager.setLoginTimeout(TIMEOUT_SECONDS);
    // The first connection is made directly, because a pool would retry and then report a timeout.
    try (Connection first = connect()) {
      HikariConfig pool = new HikariConfig();
      pool.setJdbcUrl(url.text());
      pool.setDataSourceProperties(properties);
      if (url.isSqlite()) {
        try (Statement statement = first.createStatement()) {
          statement.execute("PRAGMA schema_version"); // Opening alone does not read the file.
        }
        // Opened read-only, it could neither recover from a crash nor remove its log files.
        pool.setConnectionInitSql("PRAGMA query_only = " + (access == Access.READ));
      } else {
        pool.setReadOnly(access == Access.READ);
      }
      pool.setMinimumIdle(1);
      pool.setMaximumPoolSize(4);
      pool.setConnectionTimeout(TIMEOUT_SECONDS * 1000L);
      return new Database(new HikariDataSource(pool));
    } catch (SQLException e) {
      throw new Failure(explain(e), e);
    }
  }

  /** Whether {@link #open} failed because the URL names an H2 file that is not there. */
  static boolean lacksH2File(Failure failure) {
    return failure.getCause() instanceof SQLException e
        && H2_NO_DATABASE.contains(e.getErrorCode());
  }

  /** Whether {@link #open} failed because the URL names an SQLite file that is not there. */
  static boolean lacksSqliteFile(Failure failure) {
    return failure.getCause() instanceof SQLException e && cannotOpenSqlite(e);
  }

  private static boolean cannotOpenSqlite(SQLException e) {
    return e.getErrorCode() == SQLITE_CANNOT_OPEN && e.getSQLState() == null;
  }

  private Connection connect() throws SQLException {
    try {
      return attempt();
    } catch (SQLException e) {
      if (!refusesLogin(e) || hasPassword()) {
        throw e;
      }
      setPassword(session.terminal().askSecret("Password: ").orElseThrow(() -> e));
      return attempt();
    }
  }

  private Connection attempt() throws SQLException {
    return MySqlTls.connect(url, properties, () -> session.messages().line(UNCHECKED_TLS));
  }

  private boolean hasPassword() {
    return properties.containsKey("password") || url.parameter("password").isPresent();
  }

  private void setPassword(String password) {
    session.secrets().addPassword(password);
    properties.setProperty("password", password);
  }

  /**
   * 08004 is PostgreSQL's driver giving up, when it is asked for a password and has none. MySQL 8.4
   * gives an unknown user a login plugin at random, which may be one that it has not loaded.
   */
  private static boolean refusesLogin(SQLException e) {
    String state = String.valueOf(e.getSQLState());
    return state.startsWith("28")
        || e.getErrorCode() == MYSQL_LOGIN_PLUGIN_NOT_LOADED
        || (state.equals("08004") && String.valueOf(e.getMessage()).contains("password"));
  }

  private String explain(SQLException e) {
    String state = String.valueOf(e.getSQLState());
    String said = Explanations.inBrackets(new DatabaseException(e));
    if (MySqlTls.needsKey(e)) {
      return MySqlTls.ADVICE;
    }
    if (refusesLogin(e)) {
      return "the database refused the login "
          + said
          + (hasPassword()
              ? ". Check the user, and the password in the URL or " + PASSWORD_VARIABLE + "."
              : ". Check the user, and give the password in " + PASSWORD_VARIABLE + ".");
    }
    if (cannotOpenSqlite(e)) {
      return "there is no SQLite database at that path, or this user may not open it. Check the URL.";
    }
    if (url.isSqlite() && e.getErrorCode() == SQLITE_NOT_A_DATABASE) {
      return "that file is not an SQLite database, or is encrypted. Check the URL.";
    }
    if (H2_NO_DATABASE.contains(e.getErrorCode())) {
      return "there is no H2 database at that path. Check the URL, which takes the path without .mv.db.";
    }
    if (state.equals("3D000") || e.getErrorCode() == MARIADB_NO_DATABASE) {
      return "the server has no such database " + said + ". Check the name in the URL.";
    }
    if (e.getErrorCode() == H2_IN_USE) {
      return "another program has the H2 file open. Stop it, or use AUTO_SERVER=TRUE in both URLs.";
    }
    if (e.getErrorCode() == H2_NO_SERVER
        || (state.startsWith("08")
            && !String.valueOf(e.getMessage()).contains("No suitable driver"))) {
      return "cannot connect to the database server "
          + said
          + ". Check the host and port in the URL, and that the server is running.";
    }
    return "cannot open the database " + said + ". Check the URL.";
  }
}
