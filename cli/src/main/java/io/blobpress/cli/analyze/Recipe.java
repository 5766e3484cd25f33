package io.blobpress.cli.analyze;

import io.blobpress.analysis.Analysis;
import io.blobpress.analysis.Analysis.FormatCount;
import io.blobpress.analysis.Analysis.Method;
import io.blobpress.cli.column.ColumnOptions;
import io.blobpress.cli.terminal.ShellWords;
import io.blobpress.column.Column;
import io.blobpress.format.Format;
import io.blobpress.format.Wrapper;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The Java and the commands that apply a recommendation; none if there is no recommendation.
 *
 * @param commands shell lines in their order, with comments for the steps between them
 */
record Recipe(List<String> java, List<String> commands) {
  private static final Recipe NONE = new Recipe(List.of(), List.of());

  static Recipe forFile(Analysis analysis, @Nullable String profile) {
    if (analysis.recommended().isEmpty()) {
      return NONE;
    }
    boolean dictionary = usesDictionary(analysis);
    return new Recipe(
        java(analysis, profile == null ? "my_table" : profile, dictionary ? ".autoTrain()" : ""),
        dictionary ? List.of("blobpress schema --url \"$URL\" --apply") : List.of());
  }

  static Recipe forColumn(Analysis analysis, Column column, ColumnOptions options) {
    if (analysis.recommended().isEmpty()) {
      return NONE;
    }
    List<Format> foreign = foreign(analysis);
    String reads =
        foreign.isEmpty()
            ? ""
            : foreign.stream()
                .map(format -> "Format." + format.name())
                .collect(Collectors.joining(", ", ".read(", ")"));
    for (Wrapper wrapper : wrappers(analysis)) {
      reads +=
          wrapper == Wrapper.BASE64
              ? ".readBase64()"
              : ".readWrapped(Wrapper." + wrapper.name() + ")";
    }
    Optional<String> prefix = prefix(analysis);
    if (prefix.isPresent()) {
      reads += ".readPrefix(HexFormat.of().parseHex(\"" + prefix.get() + "\"))";
    }
    String from =
        flags(analysis).map(flags -> " " + flags).orElse("") + options.spelledLargeObjects();
    List<String> commands = new ArrayList<>();
    if (foreign.stream().anyMatch(format -> format != Format.PLAIN)) {
      commands.add("# Uploaded files that must come back still packed are read as plain alone.");
    }
    if (analysis.formats().stream().anyMatch(FormatCount::opaque)) {
      commands.add("# Values in an unknown format keep their bytes, and so stay packed inside.");
    }
    if (usesDictionary(analysis)) {
      commands.add("blobpress schema " + options.database.spelled() + " --apply");
      commands.add("blobpress train " + options.spelledFor(options.column()) + from);
    }
    commands.addAll(rewriting(column, options, from));
    return new Recipe(java(analysis, column.profile().name(), reads), commands);
  }

  /** The options that read all that was found; none if that is only envelopes. */
  static Optional<String> flags(Analysis analysis) {
    String names =
        Stream.concat(foreign(analysis).stream(), wrappers(analysis).stream())
            .map(Object::toString)
            .collect(Collectors.joining(","));
    String flags =
        (names.isEmpty() ? "" : " --from " + names)
            + prefix(analysis).map(hex -> " --prefix " + hex).orElse("");
    return Optional.of(flags.strip()).filter(some -> !some.isEmpty());
  }

  private static List<Format> foreign(Analysis analysis) {
    return analysis.formats().stream()
        .map(FormatCount::format)
        .filter(format -> format != Format.BLOBPRESS)
        .distinct()
        .toList();
  }

  private static List<Wrapper> wrappers(Analysis analysis) {
    return analysis.formats().stream()
        .flatMap(found -> found.wrapper().stream())
        .distinct()
        .toList();
  }

  private static Optional<String> prefix(Analysis analysis) {
    return analysis.formats().stream()
        .map(FormatCount::prefix)
        .filter(hex -> !hex.isEmpty())
        .findAny();
  }

  private static List<String> rewriting(Column column, ColumnOptions options, String from) {
    String target = options.column();
    List<String> commands = new ArrayList<>();
    if (!column.hasKey()) {
      commands.add("# To rewrite its rows, give the table a primary key, or name one with --key.");
    }
    if (column.holdsText() || column.holdsLargeObjects()) {
      target = target.replace("\"", "") + "_compressed";
      String why =
          column.holdsLargeObjects()
              ? "# The column only points to its values"
              : "# Text cannot hold compressed bytes";
      commands.add(why + ": add the binary column " + target + ".");
      commands.add("# Deploy the Java above on every node, writing both columns. Then:");
      from = " --source " + ShellWords.quote(options.column()) + from;
    } else {
      commands.add(
          "# Deploy the Java above on every node that reads the column. In a rolling deploy,");
      commands.add("# first do so with write(...) of the present format added. Then:");
    }
    commands.add("blobpress recompress " + options.spelledFor(target) + from);
    commands.add("blobpress verify " + options.spelledFor(target));
    if (column.holdsLargeObjects()) {
      commands.add(
          "# The large objects keep their space until you free them: see the adoption guide.");
    }
    return commands;
  }

  private static List<String> java(Analysis analysis, String profile, String settings) {
    String name = '"' + profile.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
    List<String> lines = new ArrayList<>();
    lines.add("Blobpress press = Blobpress.builder()");
    if (usesDictionary(analysis)) {
      lines.add("    .dictionaries(dataSource)");
    }
    if (!settings.isEmpty()) {
      lines.add("    .profile(" + name + ", p -> p" + settings + ")");
    }
    lines.add("    .build();");
    lines.add("jdbi.installPlugin(BlobpressPlugin.create(press));");
    lines.add(
        "record Row(@Compressed(%s) %s value) {}"
            .formatted(name, analysis.text() ? "String" : "byte[]"));
    return lines;
  }

  private static boolean usesDictionary(Analysis analysis) {
    return analysis.recommended().orElseThrow().method() == Method.ZSTD_DICTIONARY;
  }
}
