package io.blobpress.migrations;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.blobpress.internal.sql.Dialect;
import io.blobpress.internal.sql.LibraryTables;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The library's scripts for one database. */
record Scripts(List<Script> all) {
  static final Scripts NONE = new Scripts(List.of());

  static final List<String> NAMES =
      List.of("V1__dictionaries.sql", "V2__streams.sql", "V3__models.sql");

  /** How many of them the library cannot do without. The rest serve features that say so. */
  private static final int REQUIRED = 2;

  /** Each uses only those before it. */
  private static final List<String> FUNCTION_FILES =
      List.of(
          "bytes",
          "checksums",
          "lz4",
          "deflate",
          "gzip",
          "zstd_entropy",
          "zstd",
          "phrase_model",
          "phrase",
          "dictionaries",
          "text",
          "envelope");

  private static final Pattern CREATED_TABLE = Pattern.compile("CREATE TABLE (\\w+)");

  static Scripts of(Dialect dialect) {
    return new Scripts(NAMES.stream().map(name -> load(dialect, name)).toList());
  }

  List<Script> required() {
    return all.subList(0, REQUIRED);
  }

  /** The one statement that installs the SQL functions, if this database has any. */
  static Optional<String> functions(Dialect dialect) {
    String folder = "functions/" + dialect.folder() + "/";
    if (Scripts.class.getResource(folder + "install.sql") == null) {
      return Optional.empty();
    }
    String functions =
        FUNCTION_FILES.stream()
            .map(name -> "-- " + name + ".sql\n" + read(folder + name + ".sql"))
            .collect(Collectors.joining("\n"));
    return Optional.of(
        read(folder + "install.sql")
            .replace("@digest@", UUID.nameUUIDFromBytes(functions.getBytes(UTF_8)).toString())
            .replace("@functions@", functions));
  }

  private static Script load(Dialect dialect, String name) {
    return new Script(name, read("library/" + dialect.folder() + "/" + name));
  }

  private static String read(String path) {
    try (InputStream in = requireNonNull(Scripts.class.getResourceAsStream(path), path)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  record Script(String name, String sql) {
    List<String> createdTables() {
      return CREATED_TABLE.matcher(sql).results().map(match -> match.group(1)).toList();
    }

    Optional<String> missingTable(Connection connection, LibraryTables library)
        throws SQLException {
      for (String table : createdTables()) {
        if (library.find(connection, table).isEmpty()) {
          return Optional.of(table);
        }
      }
      return Optional.empty();
    }
  }
}
