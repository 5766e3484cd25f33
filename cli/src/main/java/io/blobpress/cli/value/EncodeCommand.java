package io.blobpress.cli.value;

import io.blobpress.Blobpress;
import io.blobpress.cli.terminal.Action;
import io.blobpress.cli.terminal.Input;
import io.blobpress.cli.terminal.Session;
import io.blobpress.format.Format;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "encode",
    customSynopsis = "blobpress encode [OPTIONS] [FILE]",
    description = "Turn one value into its stored form.",
    footer = {
      "  blobpress encode order.json > order.bin",
      "  blobpress encode --format gzip --base64 order.json"
    })
public final class EncodeCommand implements Action {
  @Mixin FormatOptions written = new FormatOptions();

  @Parameters(arity = "0..1", paramLabel = "FILE", description = Input.HELP)
  @Nullable Path file;

  @Override
  public void run(Session session) {
    try (Blobpress press = Blobpress.builder().defaults(written::applyTo).build()) {
      boolean onTerminal = session.terminal().showsOutput();
      if (onTerminal && !written.base64 && written.format != Format.PLAIN) {
        throw new IllegalArgumentException(
            "the stored form is binary; send it to a file or a pipe, or add --base64");
      }
      session.out().content(press.encode(new Input(file, session).read(press.maxValueSize())));
    }
  }
}
