package io.blobpress.cli.column;

import io.blobpress.cli.advice.FailedRows;
import io.blobpress.cli.database.Database;
import io.blobpress.cli.terminal.Failure;
import io.blobpress.cli.terminal.ProgressMeter;
import io.blobpress.cli.terminal.Session;
import io.blobpress.cli.terminal.StandardError;
import io.blobpress.cli.terminal.Units;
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
    footer = "  blobpress verify --url \"$URL\" --table events --key id --column body")
public final class VerifyCommand extends ColumnCommand {
  @Mixin JobOptions limits = new JobOptions();

  @Mixin WorkersOption workers = new WorkersOption();

  @Override
  void run(Column column, Database open, Session session) {
    FailedRows causes = new FailedRows(session.messages());
    JobReport report =
        limits.run(
            workers
                .applyTo(column.verify(), open)
                .onFailure(causes.andThen(failure -> list(failure, session))),
            column,
            session.progress("Verifying", ProgressMeter.Unit.ROWS),
            session.interruption(),
            "To verify the rest, run the same command with");
    report
        .rowsByDictionary()
        .forEach(
            (id, rows) -> session.say("Dictionary " + id + ": " + Units.count(rows, "row") + "."));
    String summary =
        "%s read, %s failed."
            .formatted(Units.count(report.rows(), "row"), Units.count(report.failed()));
    if (report.complete() && report.failed() > 0) {
      throw new Failure(summary + " Check --from, or restore the listed rows from a backup.");
    }
    session.say(summary);
    JobOptions.requireComplete(report);
  }

  private static void list(RowFailure failure, Session session) {
    StandardError messages = session.messages();
    synchronized (messages) { // Keeps the progress bar from being drawn amid the key.
      messages.clearStatus();
      session.print(failure.key().toString());
      session.out().flush();
    }
  }
}
