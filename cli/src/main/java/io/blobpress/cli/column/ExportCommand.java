package io.blobpress.cli.column;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.blobpress.ProfileBuilder;
import io.blobpress.cli.advice.FailedRows;
import io.blobpress.cli.database.Database;
import io.blobpress.cli.terminal.Failure;
import io.blobpress.cli.terminal.ProgressMeter;
import io.blobpress.cli.terminal.Session;
import io.blobpress.cli.terminal.Units;
import io.blobpress.cli.value.FormatList;
import io.blobpress.column.Column;
import io.blobpress.column.JobReport;
import io.blobpress.column.Key;
import io.blobpress.column.Scan;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "export",
    customSynopsis = "blobpress export " + ColumnOptions.SYNOPSIS,
    description = {
      "Print a column's original values as JSON Lines.",
      "A line is {\"key\":...,\"text\":...}, with \"base64\" in place of \"text\" for bytes that"
          + " are not UTF-8."
    },
    footer = {
      "  blobpress export --url \"$URL\" --table events --key id --column body > all",
      "  blobpress export --url \"$URL\" --table events --key id --column body --id 42"
    })
public final class ExportCommand extends ColumnCommand {

  @Option(names = "--id", paramLabel = "KEY", description = "Only the row of this key.")
  @Nullable String id;

  @Option(
      names = "--charset",
      paramLabel = "NAME",
      description = "Every value is text, and plain or foreign ones are in this charset.")
  @Nullable Charset charset;

  @Mixin JobOptions limits = new JobOptions();

  @Override
  void configure(ProfileBuilder profile, FormatList formats) {
    formats.applyTo(profile);
    if (charset != null) {
      profile.charset(charset);
    }
  }

  @Override
  void run(Column column, Database open, Session session) {
    Scan scan =
        charset == null
            ? column.scan((key, value) -> session.print(toJson(key, value).toString()))
            : column.scanText(
                (key, text) -> session.print(lineOf(key).put("text", text).toString()));
    if (id != null) {
      scan.only(column.parseKey(id));
    }
    JobReport report =
        limits.run(
            scan.onFailure(new FailedRows(session.messages())),
            column,
            session.progressBesideOutput("Exporting", ProgressMeter.Unit.ROWS),
            session.interruption(),
            "To append the rest, run the same command with");
    JobOptions.requireComplete(report);
    if (report.failed() > 0) {
      throw new Failure(
          "the output lacks %s that could not be read. Check --from; 'blobpress verify' lists the keys."
              .formatted(Units.count(report.failed(), "row")));
    }
    if (id != null && report.rows() == 0) {
      throw new Failure(column + " has no row with key " + id + "; check --id and --key");
    }
  }

  private static ObjectNode lineOf(Key key) {
    List<Object> parts = key.values();
    return JsonNodeFactory.instance
        .objectNode()
        .putPOJO("key", parts.size() == 1 ? parts.get(0) : parts);
  }

  private static ObjectNode toJson(Key key, byte @Nullable [] value) {
    ObjectNode line = lineOf(key);
    if (value == null) {
      return line.putNull("text");
    }
    String text = new String(value, UTF_8);
    return Arrays.equals(text.getBytes(UTF_8), value)
        ? line.put("text", text)
        : line.put("base64", Base64.getEncoder().encodeToString(value));
  }
}
