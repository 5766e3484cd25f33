package io.blobpress.cli.value;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.blobpress.Blobpress;
import io.blobpress.BlobpressException;
import io.blobpress.cli.terminal.Action;
import io.blobpress.cli.terminal.Input;
import io.blobpress.cli.terminal.Session;
import io.blobpress.cli.terminal.TextTable;
import io.blobpress.cli.terminal.Units;
import io.blobpress.format.Codec;
import io.blobpress.format.ValueInfo;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "inspect",
    description = {
      "Show what a stored value's header says.",
      "The value may be binary, Base64 or hex. It is not decompressed, and so not checked."
    },
    footer = "  blobpress inspect --json order.bin")
public final class InspectCommand implements Action {
  @Option(names = "--json", description = "Print JSON.")
  boolean json;

  @Parameters(arity = "0..1", paramLabel = "FILE", description = Input.HELP)
  @Nullable Path file;

  @Override
  public void run(Session session) {
    try (Blobpress press = Blobpress.builder().build()) {
      PastedValue value = PastedValue.read(new Input(file, session), press);
      ValueInfo info;
      try {
        info = press.inspect(value.stored(FormatList.parse(List.of("auto"), "")));
      } catch (BlobpressException e) {
        throw value.explain(e);
      }
      if (json) {
        session.out().json(toJson(info));
      } else {
        toTable(info).print(session.out());
      }
    }
  }

  private static ObjectNode toJson(ValueInfo info) {
    return JsonNodeFactory.instance
        .objectNode()
        .put("format", info.format().toString())
        .put("base64", info.base64())
        .put("codec", info.codec().map(Codec::toString).orElse(null))
        .put("storedSize", info.storedSize())
        .put("originalSize", info.originalSize().stream().boxed().findAny().orElse(null))
        .put("dictionaryId", info.dictionaryId().orElse(null))
        .put("fileName", info.fileName().orElse(null));
  }

  private static TextTable toTable(ValueInfo info) {
    TextTable table = new TextTable("ll");
    table.row("format", info.format() + (info.base64() ? ", as Base64" : ""));
    info.codec().ifPresent(codec -> table.row("codec", codec.toString()));
    table.row("stored size", Units.count(info.storedSize(), "byte"));
    long size = info.originalSize().orElse(-1);
    table.row("original size", size < 0 ? "not stated" : Units.count(size, "byte"));
    info.dictionaryId().ifPresent(id -> table.row("dictionary", id));
    info.fileName().ifPresent(name -> table.row("file name", name));
    return table;
  }
}
