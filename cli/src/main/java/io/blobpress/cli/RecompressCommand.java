package io.blobpress.cli;

import io.blobpress.cli.Database.Access;
import io.blobpress.column.Column;
import io.blobpress.column.JobReport;
import io.blobpress.column.Recompression;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "recompress",
    customSynopsis = "blobpress recompress " + ColumnOptions.SYNOPSIS,
    description = {
      "Rewrite a column's rows while it is in use.",
      "It overwrites no concurrent write, leaves a row that it cannot read as it is, and can be"
          + " stopped and run again. --format plain undoes it all."
    },
    footerHeading = "%nExamples:%n",
    footer = {
      "  blobpress recompress --url \"$URL\" --table events --key id --column body \\",
      "      --from plain --rate 2000",
      "  blobpress recompress --url \"$URL\" --table events --key id --column body \\",
      "      --format plain"
    })
final class RecompressCommand implements Action {
  @Mixin ColumnOptions options = new ColumnOptions();
  @Mixin FromOption from = new FromOption();
  @Mixin FormatOptions written = new FormatOptions();

  @Option(names = "--dry-run", description = "Write nothing, and report what a real run would do.")
  boolean dryRun;

  @Mixin WalkOptions walk = new WalkOptions();

  @Option(
      names = "--source",
      paramLabel = "COL",
      description = "Fill the column from this one, such as a text or jsonb column.")
  @Nullable String source;

  @Option(
      names = "--overwrite",
      description =
          "Let --source win where the two differ, even with NULL. Only while every writer writes it.")
  boolean overwrite;

  @Option(
      names = "--never-erase",
      description = "With --overwrite, keep and report a value whose source is NULL.")
  boolean neverErase;

  @Option(
      names = "--charset",
      paramLabel = "NAME",
      description =
          "The charset of text in plain and foreign values, as in the application's profile.")
  @Nullable Charset charset;

  @Override
  public void run(Session session) {
    FormatList formats = from.parse();
    if (overwrite && source == null) {
      throw new IllegalArgumentException("--overwrite goes with --source");
    }
    try (Database open = options.open(session, dryRun ? Access.READ : Access.WRITE)) {
      Column column =
          options.find(
              open,
              profile -> {
                formats.applyTo(profile);
                written.applyTo(profile);
                if (charset != null) {
                  profile.charset(charset);
                }
              });
      checkDictionary(open, column, session.messages());
      JobReport report;
      try (LibraryWarnings warnings = new LibraryWarnings(session.messages())) {
        report =
            walk.run(
                job(column).onFailure(new FailedRows(session.messages())),
                column,
                session.progress(dryRun ? "Dry run" : "Recompressing", ProgressMeter.Unit.ROWS),
                session.interruption(),
                option -> "Every row is whole. To go on, run the same command with " + option);
      }
      summarize(report, session.out());
      WalkOptions.requireComplete(report);
      if (report.failed() > 0) {
        throw new Failure(
            Units.count(report.failed(), "row")
                + " failed and stayed as found. Mend the cause and run again;"
                + " 'blobpress verify' lists all that cannot be read.");
      }
    }
  }

  private Recompression job(Column column) {
    Recompression job = column.recompress();
    if (dryRun) {
      job.dryRun();
    }
    if (source != null) {
      job.source(source);
    }
    if (neverErase) {
      job.neverErase();
    }
    return overwrite ? job.overwrite() : job;
  }

  /** With a mistyped profile, a run would quietly rewrite every row without its dictionary. */
  private void checkDictionary(Database open, Column column, Messages messages) {
    if (written.usesDictionary()) {
      open.requireDictionariesLoaded();
      String profile = column.profile().name();
      messages.line(
          open.press()
              .dictionaries()
              .activeId(profile)
              .map(id -> "Writing with dictionary " + id + " of profile " + profile + ".")
              .orElse("Profile " + profile + " has no dictionary; 'blobpress train' makes one."));
    }
  }

  private void summarize(JobReport report, Output out) {
    if (dryRun) {
      out.line("Dry run: nothing was written.");
    }
    TextTable table =
        new TextTable("lrl")
            .row("rows rewritten", Units.count(report.rewritten()))
            .row("rows skipped", Units.count(report.skipped()))
            .row("rows failed", Units.count(report.failed()));
    if (overwrite) {
      table
          .row("values replaced", Units.count(report.replaced()))
          .row("values erased", Units.count(report.erased()));
    }
    report.unfilled().ifPresent(rows -> table.row("rows unfilled", Units.count(rows)));
    table
        .row("bytes before", Units.count(report.bytesBefore()))
        .row("bytes after", Units.count(report.bytesAfter()), change(report))
        .print(out);
  }

  private static String change(JobReport report) {
    double before = (double) report.bytesBefore();
    double after = (double) report.bytesAfter();
    if (before == after || before == 0 || after == 0) {
      return "";
    }
    return after < before
        ? Units.ratio(before / after) + " smaller"
        : Units.ratio(after / before) + " larger";
  }
}
