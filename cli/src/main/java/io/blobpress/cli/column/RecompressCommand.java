package io.blobpress.cli.column;

import io.blobpress.ProfileBuilder;
import io.blobpress.cli.advice.FailedRows;
import io.blobpress.cli.advice.LibraryWarnings;
import io.blobpress.cli.database.Database;
import io.blobpress.cli.database.Database.Access;
import io.blobpress.cli.terminal.Failure;
import io.blobpress.cli.terminal.ProgressMeter;
import io.blobpress.cli.terminal.Session;
import io.blobpress.cli.terminal.StandardError;
import io.blobpress.cli.terminal.StandardOutput;
import io.blobpress.cli.terminal.TextTable;
import io.blobpress.cli.terminal.Units;
import io.blobpress.cli.value.FormatList;
import io.blobpress.cli.value.FormatOptions;
import io.blobpress.column.Column;
import io.blobpress.column.JobReport;
import io.blobpress.column.Recompression;
import io.blobpress.format.Codec;
import java.nio.charset.Charset;
import java.util.Optional;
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
    footer = {
      "  blobpress recompress --url \"$URL\" --table events --key id --column body \\",
      "      --from plain --rate 2000",
      "  blobpress recompress --url \"$URL\" --table events --key id --column body \\",
      "      --format plain"
    })
public final class RecompressCommand extends ColumnCommand {
  private static final double NOTABLE_GROWTH = 1.1;

  @Mixin FormatOptions written = new FormatOptions();

  @Option(names = "--dry-run", description = "Write nothing, and report what a real run would do.")
  boolean dryRun;

  @Mixin JobOptions limits = new JobOptions();

  @Mixin WorkersOption workers = new WorkersOption();

  @Option(
      names = "--source",
      paramLabel = "COL",
      description = "Fill the column from this one, such as a text, jsonb, xml or oid column.")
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
    if (overwrite && source == null) {
      throw new IllegalArgumentException("--overwrite goes with --source");
    }
    super.run(session);
  }

  @Override
  Access access() {
    return dryRun ? Access.READ : Access.WRITE;
  }

  @Override
  void configure(ProfileBuilder profile, FormatList formats) {
    formats.applyTo(profile);
    written.applyTo(profile);
    if (charset != null) {
      profile.charset(charset);
    }
  }

  @Override
  void run(Column column, Database open, Session session) {
    checkDictionary(open, column, session.messages());
    JobReport report;
    try (LibraryWarnings warnings = new LibraryWarnings(session.messages())) {
      report =
          limits.run(
              workers.applyTo(job(column), open).onFailure(new FailedRows(session.messages())),
              column,
              session.progress(dryRun ? "Dry run" : "Recompressing", ProgressMeter.Unit.ROWS),
              session.interruption(),
              "Every row is whole. To go on, run the same command with");
    }
    summarize(report, session.out());
    if (report.signedAsPlain() > 0) {
      session.say(
          "Taken as plain despite the signature of a compressed format: "
              + Units.count(report.signedAsPlain(), "value")
              + ". Such a value keeps its bytes, as an uploaded file should. To unpack it, add its"
              + " format to --from, after undoing any real run with --format plain.");
    }
    if (written.usesDictionary() && report.bytesAfter() > NOTABLE_GROWTH * report.bytesBefore()) {
      session.say(
          "The values come out larger than before. If the application has another profile for them"
              + " than "
              + column.profile().name()
              + ", or another codec, run again with --profile or --codec; 'blobpress dictionaries'"
              + " lists the profiles.");
    }
    JobOptions.requireComplete(report);
    if (report.failed() > 0) {
      throw new Failure(
          Units.count(report.failed(), "row")
              + " failed and stayed as found. Mend the cause and run again;"
              + " 'blobpress verify' lists all that cannot be read.");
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
  private void checkDictionary(Database open, Column column, StandardError messages) {
    if (written.usesDictionary()) {
      open.requireDictionariesLoaded();
      String profile = column.profile().name();
      Optional<String> model = open.press().dictionaries().activeId(profile, Codec.PHRASE);
      boolean phrase = column.profile().codec() == Codec.PHRASE;
      if (phrase && model.isPresent()) {
        messages.line("Writing with phrase model " + model.get() + " of profile " + profile + ".");
        return;
      } else if (phrase) {
        messages.line("There is no phrase model; 'blobpress train --codec phrase' makes one.");
      } else if (model.isPresent()) {
        messages.line("The profile's phrase model is used only with --codec phrase.");
      }
      messages.line(
          open.press()
              .dictionaries()
              .activeId(profile)
              .map(id -> "Writing with dictionary " + id + " of profile " + profile + ".")
              .orElse("Profile " + profile + " has no dictionary; 'blobpress train' makes one."));
    }
  }

  private void summarize(JobReport report, StandardOutput out) {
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
    if (report.signedAsPlain() > 0) {
      table.row("plain with a signature", Units.count(report.signedAsPlain()));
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
