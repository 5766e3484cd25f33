package io.blobpress.examples;

import static org.assertj.core.api.Assertions.assertThat;

import io.blobpress.testing.Prerequisites;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Keeps the packages as docs/architecture.md describes them. */
class PackagesTest {
  private static final Pattern USE = Pattern.compile("(?m)^\\s+(io\\.blobpress\\S*)\\s+-> (\\S+)");
  private static final Pattern IMPORT =
      Pattern.compile("(?m)^import (?:static )?([a-z0-9.]+)\\.[A-Z]");

  private final Map<String, Set<String>> uses = uses();

  @Test
  void packages_formNoCycle() throws IOException {
    addImports("cli");
    addImports("jdbi-plugin");
    Set<String> left = new TreeSet<>(uses.keySet());
    assertThat(left)
        .contains(
            "io.blobpress",
            "io.blobpress.internal.codec",
            "io.blobpress.cli.column",
            "io.blobpress.jdbi");

    for (int round = 0; round < uses.size(); round++) {
      left.removeIf(name -> uses.get(name).stream().noneMatch(left::contains));
    }

    assertThat(left).as("in a cycle, or above one").isEmpty();
  }

  @Test
  void byteLevelPackages_knowNothingOfJdbc() {
    assertThat(uses.get("io.blobpress.internal.sql")).contains("java.sql");
    for (String name : Set.of("codec", "envelope", "foreign", "text")) {
      assertThat(uses.get("io.blobpress.internal." + name))
          .as(name)
          .doesNotContain("java.sql", "javax.sql", "io.blobpress.internal.sql");
    }
  }

  /** Reads the source, since this module can be built without the other one's classes. */
  private void addImports(String module) throws IOException {
    Path source = Prerequisites.projectRoot().resolve(module + "/src/main/java");
    try (Stream<Path> files = Files.walk(source.resolve("io"))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        String name =
            source.relativize(file.getParent()).toString().replace(File.separatorChar, '.');
        IMPORT
            .matcher(Files.readString(file))
            .results()
            .map(use -> use.group(1))
            .filter(used -> !used.equals(name))
            .forEach(uses.computeIfAbsent(name, same -> new TreeSet<>())::add);
      }
    }
  }

  private static Map<String, Set<String>> uses() {
    // Below module-info.class, for which jdeps would ask for the modules that it requires.
    String classes = Prerequisites.projectRoot().resolve("core/target/classes/io").toString();
    StringWriter report = new StringWriter();
    PrintWriter out = new PrintWriter(report);
    int status =
        ToolProvider.findFirst("jdeps").orElseThrow().run(out, out, "-verbose:package", classes);
    assertThat(status).as(report.toString()).isZero();
    Map<String, Set<String>> uses = new TreeMap<>();
    USE.matcher(report.toString())
        .results()
        .forEach(
            use -> uses.computeIfAbsent(use.group(1), name -> new TreeSet<>()).add(use.group(2)));
    return uses;
  }
}
