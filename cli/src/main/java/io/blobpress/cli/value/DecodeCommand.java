package io.blobpress.cli.value;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.blobpress.Blobpress;
import io.blobpress.BlobpressException;
import io.blobpress.DictionaryException;
import io.blobpress.Profile;
import io.blobpress.SerializationException;
import io.blobpress.cli.database.Database;
import io.blobpress.cli.database.DatabaseOptions;
import io.blobpress.cli.terminal.Action;
import io.blobpress.cli.terminal.Failure;
import io.blobpress.cli.terminal.Input;
import io.blobpress.cli.terminal.Session;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "decode",
    customSynopsis = "blobpress decode [OPTIONS] [FILE]",
    description = {
      "Turn one stored value back into its original bytes.",
      "The value may be binary, Base64, or hex from a SQL console. One layer is removed. A value"
          + " that uses a dictionary needs --url."
    },
    footer = {
      "  blobpress decode order.bin",
      "  blobpress decode --charset UTF-16LE from-sql-server.txt",
      "  psql -Atc 'SELECT body FROM events WHERE id = 42' |",
      "      blobpress decode --url \"$URL\""
    })
public final class DecodeCommand implements Action {
  @Option(
      names = "--from",
      split = ",",
      paramLabel = "F",
      defaultValue = "auto",
      description = "The formats to read, auto by default: " + FormatList.HELP)
  List<String> from = List.of();

  @Option(names = "--prefix", paramLabel = "HEX", description = FormatList.PREFIX_HELP)
  String prefix = "";

  @Option(
      names = "--charset",
      paramLabel = "NAME",
      description = "The value is text in this charset; write it as UTF-8.")
  @Nullable Charset charset;

  @Mixin DatabaseOptions database = new DatabaseOptions();

  @Parameters(arity = "0..1", paramLabel = "FILE", description = Input.HELP)
  @Nullable Path file;

  @Override
  public void run(Session session) {
    FormatList formats = FormatList.parse(from, prefix);
    try (Database open =
            database.url == null ? null : database.open(session, Database.Access.READ);
        Blobpress press = open == null ? Blobpress.builder().build() : open.press()) {
      Profile profile = press.profile(Blobpress.DEFAULT_PROFILE);
      PastedValue value = PastedValue.read(new Input(file, session), press);
      session.out().content(decode(value, profile, formats));
    }
  }

  private byte[] decode(PastedValue value, Profile profile, FormatList formats) {
    try {
      Profile reading = profile.with(formats::applyTo);
      byte[] stored = value.stored(formats);
      return charset == null
          ? reading.decode(stored)
          : reading.decodeText(stored, charset).getBytes(UTF_8);
    } catch (DictionaryException e) {
      if (database.url != null || e.diagnosis().isEmpty()) {
        throw e;
      }
      throw new Failure(
          "value needs dictionary %s; give the database that holds it with --url"
              .formatted(e.diagnosis().get().names().get(0)),
          e);
    } catch (BlobpressException e) {
      throw e instanceof SerializationException ? e : value.explain(e);
    }
  }
}
