package io.blobpress.examples;

import static org.assertj.core.api.Assertions.assertThat;

import io.blobpress.testing.Prerequisites;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.Test;

/** Keeps the packages of core as docs/architecture.md describes them. Each other module has one. */
class PackagesTest {
  private static final Pattern USE = Pattern.compile("(?m)^\\s+(io\\.blobpress\\S*)\\s+-> (\\S+)");

  private final Map<String, Set<String>> uses = uses();

  @Test
  void packages_formNoCycle() {
    Set<String> left = new TreeSet<>(uses.keySet());
    assertThat(left).contains("io.blobpress", "io.blobpress.internal.codec");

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
