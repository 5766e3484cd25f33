package io.blobpress.cli.column;

import io.blobpress.TrainingResult;
import io.blobpress.cli.advice.Explanations;
import io.blobpress.cli.advice.LibraryWarnings;
import io.blobpress.cli.database.Database;
import io.blobpress.cli.terminal.ProgressMeter;
import io.blobpress.cli.terminal.Session;
import io.blobpress.cli.terminal.Units;
import io.blobpress.column.Column;
import io.blobpress.column.ColumnTraining;
import picocli.CommandLine.Command;

@Command(
    name = "train",
    customSynopsis = "blobpress train " + ColumnOptions.SYNOPSIS,
    description = {
      "Train a dictionary from a column.",
      "It is published if it beats the profile's present choice. No row is changed."
    },
    footer = {
      "  blobpress train --url \"$URL\" --table events --key id --column body \\",
      "      --from plain"
    })
public final class TrainCommand extends ColumnCommand {

  @Override
  Database.Access access() {
    return Database.Access.WRITE;
  }

  @Override
  void run(Column column, Database open, Session session) {
    // Fails now if the tables are missing, and not after the sampling.
    open.press().dictionaries().refresh();
    session.interruption().advise("No row was changed. Run the same command again to train.");
    ColumnTraining training;
    try (LibraryWarnings warnings = new LibraryWarnings(session.messages());
        ProgressMeter progress =
            session.progress("Sampling and training", ProgressMeter.Unit.NONE)) {
      training = column.train();
    }
    report(training, session);
  }

  private static void report(ColumnTraining training, Session session) {
    if (training.firstFailure().isPresent()) {
      String rows = Units.count(training.unreadableRows(), "sampled row");
      String example = Explanations.of(training.firstFailure().get().error());
      session.say("Left out " + rows + " that could not be read, such as " + example);
    }
    TrainingResult result = training.result();
    String outcome =
        result
            .dictionaryId()
            .map(id -> "Published dictionary " + id)
            .orElse("No dictionary was published");
    session.print(outcome + " for profile " + result.profile() + ".");
    session.print(result.explanation());
    if (result.published()) {
      session.print("New writes use it. 'blobpress recompress' applies it to the rows there are.");
    }
  }
}
