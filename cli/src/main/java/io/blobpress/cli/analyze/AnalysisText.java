package io.blobpress.cli.analyze;

import io.blobpress.analysis.Analysis;
import io.blobpress.analysis.Analysis.Candidate;
import io.blobpress.analysis.Analysis.FormatCount;
import io.blobpress.analysis.Analysis.Sizes;
import io.blobpress.cli.terminal.StandardOutput;
import io.blobpress.cli.terminal.TextTable;
import io.blobpress.cli.terminal.Units;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Pattern;

/** An analysis for people. */
record AnalysisText(Analysis analysis, StandardOutput out, boolean unicode) {
  private static final int BAR_WIDTH = 20;
  private static final Pattern LINE = Pattern.compile("(\\S.{0,78}|\\S+)(?: +|$)");

  void print(String source, Recipe recipe) {
    out.line(source);
    facts().print(out);
    if (!analysis.candidates().isEmpty()) {
      out.line("");
      candidates().print(out);
      out.line("");
      paragraph(method());
    }
    out.line("");
    paragraph(analysis.explanation());
    block("In the application:", recipe.java());
    block("Commands, with the JDBC URL in $URL:", recipe.commands());
  }

  private TextTable facts() {
    TextTable table = new TextTable("lll");
    boolean whole = analysis.rows() >= analysis.estimatedRows();
    table.row(
        "",
        "rows read",
        Units.count(analysis.rows())
            + (whole ? "" : " of about " + Units.count(analysis.estimatedRows())));
    if (!analysis.formats().isEmpty()) {
      table.row("", "formats", formats());
      Recipe.flags(analysis)
          .filter(flags -> !flags.equals("--from plain"))
          .ifPresent(flags -> table.row("", "read with", flags));
    }
    if (!analysis.candidates().isEmpty()) {
      Sizes sizes = analysis.sizes();
      table.row(
          "",
          "value sizes",
          "%s to %s; median %s, 90%% up to %s, 99%% up to %s"
              .formatted(
                  Units.bytes(sizes.min()),
                  Units.bytes(sizes.max()),
                  Units.bytes(sizes.median()),
                  Units.bytes(sizes.p90()),
                  Units.bytes(sizes.p99())));
    }
    table.row("", "uncompressed", Units.bytes(analysis.originalBytes()));
    String inTable =
        analysis.tableBytes().stream()
            .mapToObj(bytes -> ", in a table of " + Units.bytes(bytes) + " with its indexes")
            .findAny()
            .orElse("");
    table.row("", "in use now", Units.bytes(analysis.currentBytes()) + inTable);
    if (analysis.oversizedRows() > 0) {
      table.row(
          "", "over 8 MiB", Units.count(analysis.oversizedRows(), "value") + ", not measured");
    }
    String unreadable = Units.count(analysis.unreadableRows(), "value") + ", such as: ";
    analysis.unreadableReason().ifPresent(why -> table.row("", "unreadable", unreadable + why));
    return table;
  }

  private String formats() {
    int all = analysis.formats().stream().mapToInt(FormatCount::rows).sum();
    StringJoiner shares = new StringJoiner(", ");
    for (FormatCount found : analysis.formats()) {
      double percent = found.rows() * 100.0 / all;
      String name =
          (found.opaque() ? "compressed or encrypted in an unknown way" : found.format())
              + (found.prefix().isEmpty() ? "" : " after " + found.prefix())
              + found
                  .wrapper()
                  .map(around -> " as " + (found.base64() ? "Base64" : around))
                  .orElse("")
              + " ";
      shares.add(name + (percent < 1 ? "<1" : Math.round(percent)) + "%");
    }
    return shares.toString();
  }

  private TextTable candidates() {
    double now = (double) analysis.originalBytes() / Math.max(1, analysis.currentBytes());
    double best =
        Math.max(now, analysis.candidates().stream().mapToDouble(Candidate::ratio).max().orElse(0));
    TextTable table =
        new TextTable("lrlrrr")
            .row("", "ratio", "", "size", "write", "read")
            .row("  now", Units.ratio(now), bar(now / best), Units.bytes(analysis.currentBytes()));
    for (Candidate candidate : analysis.candidates()) {
      boolean chosen = analysis.recommended().filter(candidate::equals).isPresent();
      table.row(
          (chosen ? "* " : "  ") + AnalysisJson.name(candidate),
          Units.ratio(candidate.ratio()),
          bar(candidate.ratio() / best),
          Units.bytes(candidate.projectedBytes()),
          speed(candidate.encodeBytesPerSecond()),
          speed(candidate.decodeBytesPerSecond()));
    }
    return table;
  }

  private String method() {
    int dictionary =
        analysis.candidates().stream()
            .filter(each -> each.method() == Analysis.Method.ZSTD_DICTIONARY)
            .mapToInt(Candidate::dictionaryBytes)
            .sum();
    return "Measured on "
        + Units.count(analysis.heldOutRows(), "value")
        + (dictionary == 0
            ? "."
            : " that the dictionary has not seen. Its "
                + Units.bytes(dictionary)
                + " are in its size, and with the model's in that of phrase.")
        + " Speeds are for one thread on this machine.";
  }

  private String bar(double share) {
    return Units.bar(share, BAR_WIDTH, unicode);
  }

  private static String speed(long bytesPerSecond) {
    return Units.count(Math.round(bytesPerSecond / 1e6)) + " MB/s";
  }

  private void paragraph(String text) {
    LINE.matcher(text).results().forEach(line -> out.line(line.group(1)));
  }

  private void block(String heading, List<String> lines) {
    if (!lines.isEmpty()) {
      out.line("");
      out.line(heading);
      lines.forEach(line -> out.line("  " + line));
    }
  }
}
