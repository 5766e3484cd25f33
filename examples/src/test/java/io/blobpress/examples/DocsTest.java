package io.blobpress.examples;

import static org.assertj.core.api.Assertions.assertThat;

import io.blobpress.testing.Prerequisites;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Keeps the manual true to the code. */
class DocsTest {
  private static final Pattern JAVA_BLOCK = Pattern.compile("(?s)```(?:java|kotlin)\n(.*?)```");
  private static final Pattern JAVADOC_BLOCK = Pattern.compile("(?s)<pre>\\{@code\n(.*?)}</pre>");
  private static final Pattern LINK = Pattern.compile("]\\((?!https?:)([^)#]*)(?:#([^)]*))?\\)");

  static Stream<Path> pages() {
    Path root = Prerequisites.projectRoot();
    return Stream.concat(
        Stream.of("README.md", "CONTRIBUTING.md", "CHANGELOG.md").map(root::resolve),
        files(root.resolve("docs"), ".md").stream());
  }

  /** Parts of a block that a blank line separates may lie apart in the source. */
  @ParameterizedTest
  @MethodSource("pages")
  void javaBlocks_areInTheCompiledExamples(Path page) {
    assertThat(notInExamples(JAVA_BLOCK, read(page))).isEmpty();
  }

  @Test
  void javadocExamples_areInTheCompiledExamples() {
    String comments =
        Stream.of("core", "jdbi-plugin", "migrations")
            .map(module -> Prerequisites.projectRoot().resolve(module + "/src/main"))
            .flatMap(folder -> files(folder, ".java").stream())
            .map(file -> read(file).replaceAll("(?m)^ +\\* ?", ""))
            .collect(Collectors.joining());
    assertThat(comments).containsPattern(JAVADOC_BLOCK);
    assertThat(notInExamples(JAVADOC_BLOCK, comments)).isEmpty();
  }

  private static Stream<String> notInExamples(Pattern blocks, String text) {
    String sources =
        Stream.of("examples", "integrations/spark/src/test")
            .map(Prerequisites.projectRoot()::resolve)
            .flatMap(
                folder ->
                    Stream.concat(files(folder, ".java").stream(), files(folder, ".kt").stream()))
            .map(file -> squeeze(read(file)))
            .collect(Collectors.joining("\n"));
    return blocks
        .matcher(text)
        .results()
        .flatMap(block -> Stream.of(block.group(1).split("\n\n|\n(?=import )", -1)))
        .filter(part -> !sources.contains(squeeze(part)));
  }

  @ParameterizedTest
  @MethodSource("pages")
  void links_leadSomewhere(Path page) {
    assertThat(
            LINK.matcher(read(page))
                .results()
                .filter(link -> !exists(page, link.group(1), link.group(2)))
                .map(MatchResult::group))
        .isEmpty();
  }

  @Test
  void readme_listsEveryPage() {
    String readme = read(Prerequisites.projectRoot().resolve("README.md"));
    assertThat(pages().skip(1))
        .isNotEmpty()
        .allMatch(page -> readme.contains(page.getFileName() + ")"));
  }

  private static boolean exists(Path page, String file, String anchor) {
    Path target = file.isEmpty() ? page : page.resolveSibling(file);
    return Files.exists(target)
        && (anchor == null
            || read(target)
                .lines()
                .filter(line -> line.startsWith("#"))
                .anyMatch(
                    heading ->
                        heading
                            .toLowerCase(Locale.ROOT)
                            .replaceAll("^#+ |[^\\w -]", "")
                            .replace(' ', '-')
                            .equals(anchor)));
  }

  private static String squeeze(String code) {
    return code.replaceAll("\\s+", "");
  }

  private static List<Path> files(Path folder, String suffix) {
    try (Stream<Path> files = Files.walk(folder)) {
      return files.filter(file -> file.toString().endsWith(suffix)).sorted().toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String read(Path file) {
    try {
      return Files.readString(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
