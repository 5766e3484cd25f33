package io.blobpress.cli;

import io.blobpress.column.Column;
import io.blobpress.column.JobReport;
import io.blobpress.column.RowFailure;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "verify",
    customSynopsis = "blobpress verify " + ColumnOptions.SYNOPSIS,
    description = {
      "Decode every row, and list the keys of those that fail.",
      "The keys go to standard output, one a line, and the causes to standard error."
    },
    footerHeading = "%nExample:%n",
    footer = "  blobpress verify --url \"$URL\" --table events --key id --column body")
final class VerifyCommand implements Action {
  @Mixin ColumnOptions options = new ColumnOptions();
  @Mixin FromOption from = new FromOption();
  @Mixin WalkOptions walk = new WalkOptions();

  @Override
  public void run(Session session) {
    FormatList formats = from.parse();
    try (Database open = options.open(session, Database.Access.READ)) {
      Column column = options.find(open, formats::applyTo);
      FailedRows causes = new FailedRows(session.messages());
      JobReport report =
          walk.run(
              column.verify().onFailure(causes.andThen(failure -> list(failure, session))),
              column,
              session.progress("Verifying", ProgressMeter.Unit.ROWS),
              session.interruption(),
              option -> "To verify the rest, run the same command with " + option);
      String summary =
          "%s read, %s failed."
              .formatted(Units.count(report.rows(), "row"), Units.count(report.failed()));
      if (report.complete() && report.failed() > 0) {
        throw new Failure(summary + " Check --from, or restore the listed rows from a backup.");
      }
      session.messages().line(summary);
      WalkOptions.requireComplete(report);
    }
  }

  private static void list(RowFailure failure, Session session) {
    session
        .messages()
        .above(
            () -> {
              session.out().line(failure.key().toString());
              session.out().flush();
            });
  }
}
