package io.blobpress.cli.database;

import io.blobpress.BlobpressException;
import io.blobpress.cli.terminal.Action;
import io.blobpress.cli.terminal.Failure;
import io.blobpress.cli.terminal.Interruption;
import io.blobpress.cli.terminal.ProgressMeter;
import io.blobpress.cli.terminal.Session;
import io.blobpress.cli.terminal.Units;
import io.blobpress.stream.StoredStream;
import io.blobpress.stream.StreamStore;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "get",
    customSynopsis = "blobpress get --url URL [OPTIONS] NAME",
    description = "Print a stored stream, or a range of it.",
    footer = {
      "  blobpress get --url \"$URL\" backups/monday > dump.sql",
      "  blobpress get --url \"$URL\" backups/monday --offset 1000000 --length 4096"
    })
public final class GetCommand implements Action {
  private static final Duration TIME_TO_STOP = Duration.ofSeconds(2);

  @Mixin DatabaseOptions database = new DatabaseOptions();

  @Option(names = "--offset", paramLabel = "N", description = "Start after so many bytes.")
  long offset;

  @Option(names = "--length", paramLabel = "N", description = "Print at most so many bytes.")
  long length = Long.MAX_VALUE;

  @Parameters(paramLabel = "NAME", description = "The stream's name.")
  String name = "";

  @Override
  public void run(Session session) {
    if (offset < 0 || length < 0) {
      throw new IllegalArgumentException("--offset and --length must not be negative");
    }
    try (Database open = database.open(session, Database.Access.READ)) {
      StoredStream stream = StreamStore.create(open.press(), open.dataSource()).get(name);
      if (offset > stream.originalSize()) {
        throw new IllegalArgumentException(
            "--offset is past the end of the stream, which has "
                + Units.count(stream.originalSize(), "byte"));
      }
      copy(stream, session);
    }
  }

  private void copy(StoredStream stream, Session session) {
    long size = Math.min(length, stream.originalSize() - offset);
    Interruption interruption = session.interruption();
    interruption.advise(
        "The output is incomplete. Run the same command again.", TIME_TO_STOP, () -> {});
    try (InputStream in = stream.newInputStream(offset, size);
        ProgressMeter progress =
            session.progressBesideOutput("Reading", ProgressMeter.Unit.BYTES)) {
      session
          .out()
          .content(
              in,
              done -> {
                progress.update(done, size);
                if (interruption.isRequested()) {
                  session.out().flush();
                  interruption.advise(
                      "To append the rest, run the same command with --offset "
                          + (offset + done)
                          + (length == Long.MAX_VALUE ? "" : " --length " + (size - done)));
                  throw new Interruption.Stopped();
                }
              });
    } catch (IOException e) {
      throw e.getCause() instanceof BlobpressException cause
          ? cause
          : new Failure("reading the stream failed: " + e.getMessage(), e);
    }
  }
}
