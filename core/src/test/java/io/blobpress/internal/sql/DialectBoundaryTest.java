package io.blobpress.internal.sql;

import static org.assertj.core.api.Assertions.assertThat;

import io.blobpress.testing.Prerequisites;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Only the dialects may know which database they are on. */
class DialectBoundaryTest {
  private static final Pattern COMMENT = Pattern.compile("(?ms)^\\s*/\\*.*?\\*/|(^|\\s)//[^\\n]*");

  /** A way to tell databases apart, or SQL that some of them lack. */
  private static final Pattern ASKS =
      Pattern.compile(
          "getDatabaseProduct|getDriverName|getErrorCode|\"jdbc:\\w|\\b(H2|Postgres|MariaDb|MySql|Sqlite)\\w*Dialect"
              + "|dialect(\\(\\))?\\.(getClass|toString|folder)\\b|INFORMATION_SCHEMA|\\bpg_\\w|sqlite_\\w|@@\\w"
              + "|FOR UPDATE|ON CONFLICT|ON DUPLICATE|\\bLIMIT[ \"]|FETCH FIRST|TABLESAMPLE|SET (LOCAL|TRANSACTION)");

  /** The dialects, and the helpers of one of them. */
  private static final Pattern DIALECT =
      Pattern.compile("core/.*/internal/sql/(\\w*Dialect|RowSecurity|PostgresLargeObjects)\\.java");

  /**
   * Scripts are loaded from the dialect's folder. The command line reads a URL and explains a
   * failed login, when there is no connection to ask.
   */
  private static final Pattern EXCUSED =
      Pattern.compile("migrations/.*/Scripts\\.java|cli/.*/(JdbcUrl|Login|SchemaCommand)\\.java");

  @Test
  void mainSource_outsideTheDialects_neverAsksWhichDatabase() throws IOException {
    Path root = Prerequisites.projectRoot();
    List<String> inDialects = new ArrayList<>();
    List<String> elsewhere = new ArrayList<>();
    for (String module : List.of("core", "migrations", "jdbi-plugin", "cli")) {
      try (Stream<Path> files = Files.walk(root.resolve(module + "/src/main/java"))) {
        for (Path file : files.filter(Files::isRegularFile).toList()) {
          String name = root.relativize(file).toString().replace('\\', '/');
          String source = Files.readString(file);
          if (source.contains(".sql.") && !EXCUSED.matcher(name).matches()) {
            List<String> found = DIALECT.matcher(name).matches() ? inDialects : elsewhere;
            ASKS.matcher(COMMENT.matcher(source).replaceAll(""))
                .results()
                .forEach(match -> found.add(name + ": " + match.group()));
          }
        }
      }
    }

    assertThat(inDialects).anyMatch(found -> found.endsWith("getDatabaseProduct"));
    assertThat(elsewhere).isEmpty();
  }
}
