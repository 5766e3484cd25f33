package io.blobpress.benchmarks.dictionary;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.dataformat.cbor.databind.CBORMapper;
import com.google.protobuf.CodedOutputStream;
import io.blobpress.benchmarks.RatioTable;
import io.blobpress.benchmarks.RowSet;
import io.blobpress.benchmarks.Split;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Prints, as Markdown, what dictionaries save on the JSON sets of a folder in binary encodings. */
public final class BinaryRows {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final ObjectMapper CBOR = new CBORMapper();

  enum Encoding {
    PROTOBUF("protobuf"),
    CBOR("CBOR"),
    JAVA("Java serialization");

    private final String title;

    Encoding(String title) {
      this.title = title;
    }

    RowSet convert(RowSet set) {
      Schema schema = new Schema();
      List<byte[]> rows = new ArrayList<>();
      try {
        for (byte[] row : set.rows()) {
          rows.add(
              switch (this) {
                case PROTOBUF -> schema.message(JSON.readTree(row));
                case CBOR -> BinaryRows.CBOR.writeValueAsBytes(JSON.readTree(row));
                case JAVA -> serialized(JSON.readValue(row, Object.class));
              });
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      return new RowSet(set.name(), rows);
    }
  }

  /** One message type. Its fields are numbered as they first appear. */
  private static final class Schema {
    private final Map<String, Integer> numbers = new HashMap<>();
    private final Map<Integer, Schema> nested = new HashMap<>();

    byte[] message(JsonNode object) throws IOException {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      CodedOutputStream out = CodedOutputStream.newInstance(bytes);
      for (Map.Entry<String, JsonNode> field : object.properties()) {
        numbers.putIfAbsent(field.getKey(), numbers.size() + 1);
        write(out, numbers.getOrDefault(field.getKey(), 0), field.getValue());
      }
      out.flush();
      return bytes.toByteArray();
    }

    private void write(CodedOutputStream out, int number, JsonNode value) throws IOException {
      if (value.isObject()) {
        out.writeByteArray(
            number, nested.computeIfAbsent(number, n -> new Schema()).message(value));
      } else if (value.isArray()) {
        for (JsonNode element : value) {
          write(out, number, element);
        }
      } else if (value.isIntegralNumber()) {
        out.writeSInt64(number, value.longValue());
      } else if (value.isNumber()) {
        out.writeDouble(number, value.doubleValue());
      } else if (value.isBoolean()) {
        out.writeBool(number, value.booleanValue());
      } else if (value.isTextual()) {
        out.writeString(number, value.textValue());
      }
    }
  }

  private BinaryRows() {}

  /** Takes the folder. */
  public static void main(String[] arguments) throws IOException {
    if (arguments.length != 1) {
      System.err.println("Usage: BinaryRows FOLDER_OF_JSONL");
      System.exit(2);
    }
    List<RowSet> sets =
        RowSet.allIn(Path.of(arguments[0])).stream()
            .filter(set -> set.rows().stream().allMatch(row -> row.length > 0 && row[0] == '{'))
            .toList();
    RatioTable means = new RatioTable();
    for (Encoding encoding : Encoding.values()) {
      RatioTable each = new RatioTable();
      sets.forEach(
          set -> DictionaryRatios.addRow(each, encoding.convert(set), Split.TWENTIETHS, ""));
      System.err.println(each);
      each.columns().forEach(column -> means.ratio(encoding.title, column, each.mean(column)));
    }
    System.out.print(means.withoutMeans("encoding"));
  }

  private static byte[] serialized(Object mapsAndLists) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(mapsAndLists);
    }
    return bytes.toByteArray();
  }
}
