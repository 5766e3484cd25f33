package io.blobpress.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.blobpress.Blobpress;
import io.blobpress.BlobpressException;
import io.blobpress.DictionaryException;
import io.blobpress.Profile;
import io.blobpress.format.Format;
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
    footerHeading = "%nExamples:%n",
    footer = {
      "  blobpress decode order.bin",
      "  blobpress decode --charset UTF-16LE from-sql-server.txt",
      "  psql -Atc 'SELECT body FROM events WHERE id = 42' |",
      "      blobpress decode --url \"$URL\""
    })
final class DecodeCommand implements Action {
  @Option(
      names = "--from",
      split = ",",
      paramLabel = "F",
      defaultValue = "auto",
      description = "The formats to read, auto by default: " + FormatList.HELP)
  List<String> from = List.of();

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
    FormatList formats = FormatList.parse(from);
    try (Database open =
            database.url == null ? null : database.open(session, Database.Access.READ);
        Blobpress press = open == null ? Blobpress.builder().build() : open.press()) {
      Profile profile = press.profile(Blobpress.DEFAULT_PROFILE);
      byte[] original = decode(PastedValue.read(new Input(file, session), press), profile, formats);
      session.out().content(charset == null ? original : toUtf8(original, charset, profile));
    }
  }

  private byte[] decode(PastedValue value, Profile profile, FormatList formats) {
    try {
      return profile.with(formats::applyTo).decode(value.stored(formats));
    } catch (DictionaryException e) {
      if (database.url != null) {
        throw e;
      }
      throw new Failure(
          e.reason().replaceFirst(",.*", "") + "; give the database that holds it with --url", e);
    } catch (BlobpressException e) {
      throw value.explain(e);
    }
  }

  /**
   * The library applies a charset to foreign formats only, because an envelope states its own. Here
   * the user's word counts for every format, so the bytes go through a foreign one.
   */
  private static byte[] toUtf8(byte[] text, Charset charset, Profile profile) {
    Profile foreign =
        profile.with(settings -> settings.write(Format.GZIP).level(1).charset(charset));
    return foreign.decodeText(foreign.encode(text)).getBytes(UTF_8);
  }
}
