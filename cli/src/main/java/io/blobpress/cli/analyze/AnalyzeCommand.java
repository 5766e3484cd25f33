package io.blobpress.cli.analyze;

import io.blobpress.analysis.Analysis;
import io.blobpress.analysis.Analysis.Method;
import io.blobpress.analysis.Analyzer;
import io.blobpress.cli.column.ColumnOptions;
import io.blobpress.cli.database.Database;
import io.blobpress.cli.terminal.Action;
import io.blobpress.cli.terminal.Failure;
import io.blobpress.cli.terminal.ProgressMeter;
import io.blobpress.cli.terminal.Session;
import io.blobpress.column.Column;
import java.nio.file.Path;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "analyze",
    customSynopsis = {
      "blobpress analyze " + ColumnOptions.SYNOPSIS,
      "       blobpress analyze [--json] FILE.jsonl"
    },
    description = {
      "Measure what compression would save. Start here.",
      "It samples a binary, text or JSON column, or a JSON Lines file, tries gzip, lz4, zstd and a"
          + " dictionary, and recommends one. It writes nothing."
    },
    footer = {
      "  blobpress analyze --url \"$URL\" --table events --key id --column body",
      "  blobpress analyze --json rows.jsonl"
    })
public final class AnalyzeCommand implements Action {
  @Option(names = "--json", description = "Print JSON.")
  boolean json;

  @Mixin ColumnOptions options = new ColumnOptions();

  @Parameters(
      arity = "0..1",
      paramLabel = "FILE.jsonl",
      description = "One value a line, or one JSON array. A JSON string stands for its text.")
  @Nullable Path file;

  @Override
  public void run(Session session) {
    if ((file != null) == options.isAnyGiven()) {
      throw new IllegalArgumentException(
          "name either a JSON Lines file, or a column with --url, --table, --key and --column");
    }
    if (file != null) {
      Path rows = file;
      Analysis analysis = measure(() -> Analyzer.analyze(rows, Set.of(Method.PHRASE)), session);
      print(rows.toString(), analysis, Recipe.forFile(analysis, options.profile), session);
      return;
    }
    try (Database open = options.open(session, Database.Access.READ)) {
      Column column = options.find(open, profile -> {});
      Analysis analysis = measure(() -> Analyzer.analyze(column, Set.of(Method.PHRASE)), session);
      print(column.toString(), analysis, Recipe.forColumn(analysis, column, options), session);
    }
  }

  private static Analysis measure(Supplier<Analysis> analyzer, Session session) {
    session.interruption().advise("Nothing was written. Run the same command again to measure.");
    try (ProgressMeter progress =
        session.progress("Sampling and measuring", ProgressMeter.Unit.NONE)) {
      return analyzer.get();
    }
  }

  private void print(String source, Analysis analysis, Recipe recipe, Session session) {
    if (json) {
      session.out().json(AnalysisJson.of(source, analysis, recipe));
    } else {
      new AnalysisText(analysis, session.out(), session.terminal().showsUnicode())
          .print(source, recipe);
    }
    if (analysis.candidates().isEmpty() && analysis.unreadableRows() > 0) {
      throw new Failure("no sampled value could be read; mend the cause above and run again");
    }
  }
}
