package io.blobpress.cli.database;

import io.blobpress.cli.terminal.Action;
import io.blobpress.cli.terminal.Input;
import io.blobpress.cli.terminal.ProgressMeter;
import io.blobpress.cli.terminal.Session;
import io.blobpress.cli.terminal.Units;
import io.blobpress.stream.StoredStream;
import io.blobpress.stream.StreamStore;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "put",
    customSynopsis = "blobpress put --url URL [OPTIONS] NAME [FILE]",
    description = {
      "Store a stream of any size under a name.",
      "It replaces any stream of that name, all or nothing."
    },
    footer = "  blobpress put --url \"$URL\" backups/monday dump.sql")
public final class PutCommand implements Action {
  private static final Duration TIME_TO_STOP = Duration.ofSeconds(2);
  private static final Duration SIGNAL_DELAY = Duration.ofMillis(200);

  @Mixin DatabaseOptions database = new DatabaseOptions();

  @Option(names = "--content-type", paramLabel = "TYPE", description = "Recorded with the stream.")
  @Nullable String contentType;

  @Parameters(index = "0", paramLabel = "NAME", description = "The stream's name.")
  String name = "";

  @Parameters(index = "1", arity = "0..1", paramLabel = "FILE", description = Input.HELP)
  @Nullable Path file;

  @Override
  public void run(Session session) {
    Input input = new Input(file, session);
    try (Database open = database.open(session, Database.Access.WRITE);
        InputStream in = input.open()) {
      String advice = "Nothing was stored. Run the same command again to start over.";
      session.interruption().advise(advice, TIME_TO_STOP, () -> {});
      StoredStream stored =
          StreamStore.create(open.press(), open.dataSource())
              .writer(name)
              .fileName(input.fileName())
              .contentType(contentType)
              .write(out -> copy(input, in, out, session));
      session.say(
          "Stored %s: %s in %s."
              .formatted(
                  name, Units.bytes(stored.originalSize()), Units.bytes(stored.storedSize())));
    } catch (IOException e) {
      throw input.failure(e);
    }
  }

  private static void copy(Input input, InputStream in, OutputStream out, Session session)
      throws IOException {
    try (ProgressMeter progress = session.progress("Storing", ProgressMeter.Unit.BYTES)) {
      long size = input.size();
      long done = 0;
      byte[] block = new byte[64 * 1024];
      for (int count = in.read(block); count >= 0; count = in.read(block)) {
        session.interruption().check();
        out.write(block, 0, count);
        done += count;
        progress.update(done, size);
      }
    }
    // Ctrl-C also ends the program that feeds a pipe, which here looks like the end of the input.
    session.interruption().checkFor(input.isRegularFile() ? Duration.ZERO : SIGNAL_DELAY);
    session.interruption().advise("The stream is whole: either the new one, or as it was before.");
  }
}
