package io.blobpress.testing;

import java.io.File;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.function.Function;

/** Where an engine's empty test databases come from. */
interface Host {
  /** A new database, and what drops it. */
  record Created(String url, Runnable drop) {}

  Created create(String name, Servers servers);

  /** H2 in memory, with options for its URL. */
  record InMemory(String options) implements Host {
    @Override
    public Created create(String name, Servers servers) {
      String url = "jdbc:h2:mem:" + name + options + ";DB_CLOSE_DELAY=-1";
      return new Created(url, () -> run(url, "SHUTDOWN"));
    }
  }

  /** SQLite in a temporary folder. It is in WAL mode, where a reader does not hold up a writer. */
  record SqliteFile() implements Host {
    @Override
    public Created create(String name, Servers servers) {
      File folder = new File(System.getProperty("java.io.tmpdir"), name);
      if (!folder.mkdir()) {
        throw new IllegalStateException("cannot create " + folder);
      }
      String url =
          "jdbc:sqlite:" + new File(folder, "test.db") + "?busy_timeout=10000&synchronous=OFF";
      run(url, "PRAGMA journal_mode = WAL");
      return new Created(url, () -> delete(folder));
    }

    private static void delete(File folder) {
      Arrays.stream(folder.listFiles()).forEach(File::delete);
      folder.delete();
    }
  }

  /**
   * A database on the server that {@code BLOBPRESS_TEST_name_URL} names.
   *
   * @param start starts a server if that variable is not set, and returns its URL
   */
  record Server(
      String name,
      int usualPort,
      String createOptions,
      String dropOptions,
      Function<Servers, String> start)
      implements Host {
    @Override
    public Created create(String database, Servers servers) {
      String server = servers.urlOf(this);
      run(server, "CREATE DATABASE " + database + createOptions);
      return new Created(
          server.replaceFirst("(//[^/?]+)(/[^?]*)?", "$1/" + database),
          () -> run(server, "DROP DATABASE " + database + dropOptions));
    }
  }

  private static void run(String url, String sql) {
    try (Connection connection = DriverManager.getConnection(url);
        Statement statement = connection.createStatement()) {
      statement.execute(sql);
    } catch (SQLException e) {
      throw new IllegalStateException(sql, e);
    }
  }
}
