package io.blobpress.cli.column;

import io.blobpress.ProfileBuilder;
import io.blobpress.TrainingResult;
import io.blobpress.cli.advice.Explanations;
import io.blobpress.cli.advice.LibraryWarnings;
import io.blobpress.cli.database.Database;
import io.blobpress.cli.terminal.ProgressMeter;
import io.blobpress.cli.terminal.Session;
import io.blobpress.cli.terminal.Units;
import io.blobpress.cli.value.FormatList;
import io.blobpress.column.Column;
import io.blobpress.column.ColumnTraining;
import io.blobpress.format.Codec;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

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
  @Option(
      names = "--codec",
      paramLabel = "C",
      description = "zstd (the default), or phrase for smaller rows and slower reads and writes.")
  Codec codec = Codec.ZSTD;

  @Override
  public void run(Session session) {
    if (codec != Codec.ZSTD && codec != Codec.PHRASE) {
      throw new IllegalArgumentException(codec + " is not trained; give --codec zstd or phrase");
    }
    super.run(session);
  }

  @Override
  void configure(ProfileBuilder profile, FormatList formats) {
    super.configure(profile.codec(codec), formats);
  }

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
    report(
        training,
        open.press().dictionaries().activeId(column.profile().name(), Codec.PHRASE),
        session);
  }

  private static void report(ColumnTraining training, Optional<String> model, Session session) {
    if (training.firstFailure().isPresent()) {
      String rows = Units.count(training.unreadableRows(), "sampled row");
      String example = Explanations.of(training.firstFailure().get().error());
      session.say("Left out " + rows + " that could not be read, such as " + example);
    }
    TrainingResult result = training.result();
    boolean isModel = model.isPresent() && model.equals(result.dictionaryId());
    String outcome =
        result
            .dictionaryId()
            .map(id -> (isModel ? "Published phrase model " : "Published dictionary ") + id)
            .orElse("No dictionary was published");
    session.print(outcome + " for profile " + result.profile() + ".");
    session.print(result.explanation());
    if (isModel) {
      session.print("Writers with Codec.PHRASE use it. Once every reader is upgraded,");
      session.print("'blobpress recompress --codec phrase' applies it to the rows there are.");
    } else if (result.published()) {
      session.print("New writes use it. 'blobpress recompress' applies it to the rows there are.");
    }
  }
}
