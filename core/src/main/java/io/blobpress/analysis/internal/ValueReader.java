package io.blobpress.analysis.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.StreamReadConstraints;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Turns the lines of a JSON Lines file into values. */
public final class ValueReader {
  static final JsonFactory JSON = JsonFactory.builder().streamReadConstraints(noLimits()).build();
  private static final String BYTE_ORDER_MARK = "\uFEFF";
  private static final String DOS_END_OF_FILE = "\u001A";

  private static StreamReadConstraints noLimits() {
    StreamReadConstraints.Builder limits =
        StreamReadConstraints.builder()
            .maxStringLength(Integer.MAX_VALUE)
            .maxNumberLength(Integer.MAX_VALUE)
            .maxNestingDepth(Integer.MAX_VALUE);
    try {
      limits.maxNameLength(Integer.MAX_VALUE);
    } catch (NoSuchMethodError ignored) {
      // Jackson 2.15 has no such limit to lift.
    }
    return limits.build();
  }

  /** What a line is as JSON. */
  private enum Shape {
    WHOLE,
    UNFINISHED,
    OTHER
  }

  private final LineReader lines;
  private boolean first;

  public ValueReader(LineReader lines) {
    this.lines = lines;
    this.first = lines.startsFile();
  }

  /** Returns the next value, or null after the last. */
  public byte @Nullable [] next() {
    for (String line = lines.next(); line != null; line = lines.next()) {
      // Files that were joined have a mark at the start of each part.
      while (line.startsWith(BYTE_ORDER_MARK)) {
        line = line.substring(1);
      }
      if (!line.isBlank() && !line.equals(DOS_END_OF_FILE)) {
        String value = valueOf(line);
        first = false;
        return value.getBytes(UTF_8);
      }
    }
    return null;
  }

  private String valueOf(String line) {
    String json = line.strip();
    if (json.startsWith("\"")) {
      return textOf(json);
    }
    // A log line may start with a bracket too, as in "[12:00] started".
    boolean container = json.startsWith("{") || json.equals("[") || json.startsWith("[{");
    if (first && container && shapeOf(json) == Shape.UNFINISHED) {
      throw lines.problem(
          "its JSON is unfinished; if the file is indented JSON or an array, put each"
              + " value on a line of its own, as jq -c does");
    }
    return json.length() < line.length() && shapeOf(json) == Shape.WHOLE ? json : line;
  }

  private String textOf(String json) {
    String text;
    try (JsonParser parser = JSON.createParser(json)) {
      parser.nextToken();
      text = parser.getText();
      if (parser.nextToken() != null) {
        throw notOneString();
      }
    } catch (IOException e) {
      // Jackson's message quotes the content, so it is not passed on.
      throw notOneString();
    }
    if (text.codePoints().anyMatch(c -> Character.getType(c) == Character.SURROGATE)) {
      throw lines.problem(
          "its string has half a surrogate pair, which UTF-8 cannot hold; mend the \\u escape");
    }
    return text;
  }

  private RuntimeException notOneString() {
    return lines.problem(
        "it starts with a quote but is not one JSON string; it may be cut, or be CSV."
            + " Write text as one JSON string a line");
  }

  private static Shape shapeOf(String json) {
    try (JsonParser parser = JSON.createParser(json)) {
      parser.nextToken();
      return parser.skipChildren().nextToken() == null ? Shape.WHOLE : Shape.OTHER;
    } catch (IOException e) {
      // Jackson has a type for only some of these.
      return String.valueOf(e.getMessage()).startsWith("Unexpected end-of-input")
          ? Shape.UNFINISHED
          : Shape.OTHER;
    }
  }
}
