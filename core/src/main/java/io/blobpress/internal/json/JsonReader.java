package io.blobpress.internal.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads JSON as RFC 8259 defines it. Of two members with one name, the last counts. */
final class JsonReader {
  /** Jackson's limit too. It keeps every walk of a tree within the stack. */
  private static final int MAX_DEPTH = 1000;

  private static final Pattern NUMBER =
      Pattern.compile("-?(?:0|[1-9][0-9]*+)(?:\\.[0-9]++)?(?:[eE][+-]?[0-9]++)?");

  private final String text;
  private final Matcher number;
  private int position;

  private JsonReader(String text) {
    this.text = text;
    this.number = NUMBER.matcher(text);
    this.position = text.startsWith("\uFEFF") ? 1 : 0;
  }

  static @Nullable Json read(byte[] bytes) {
    try {
      JsonReader reader =
          new JsonReader(UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString());
      Json value = reader.value(0);
      reader.skipSpace();
      return reader.position == reader.text.length() ? value : null;
    } catch (IOException notJson) {
      return null;
    }
  }

  private Json value(int depth) throws IOException {
    require(depth <= MAX_DEPTH);
    if (take('{')) {
      return members(depth);
    }
    if (take('[')) {
      return elements(depth);
    }
    if (take('"')) {
      return new Json.Text(restOfString());
    }
    for (Json.Literal literal : Json.Literal.values()) {
      if (text.startsWith(literal.word, position)) {
        position += literal.word.length();
        return literal;
      }
    }
    require(number.region(position, text.length()).lookingAt());
    position = number.end();
    return new Json.Digits(number.group());
  }

  private Json members(int depth) throws IOException {
    Map<String, Json> members = new LinkedHashMap<>();
    while (!take('}')) {
      require((members.isEmpty() || take(',')) && take('"'));
      String name = restOfString();
      require(take(':'));
      members.put(name, value(depth + 1));
    }
    return new Json.Members(members);
  }

  private Json elements(int depth) throws IOException {
    List<Json> elements = new ArrayList<>();
    while (!take(']')) {
      require(elements.isEmpty() || take(','));
      elements.add(value(depth + 1));
    }
    return new Json.Elements(elements);
  }

  private String restOfString() throws IOException {
    StringBuilder value = new StringBuilder();
    for (char c = next(); c != '"'; c = next()) {
      require(c >= ' ');
      value.append(c == '\\' ? escaped() : c);
    }
    return value.toString();
  }

  private char escaped() throws IOException {
    char letter = next();
    if (letter != 'u') {
      int index = "\"\\/bfnrt".indexOf(letter);
      require(index >= 0);
      return "\"\\/\b\f\n\r\t".charAt(index);
    }
    for (int i = 0; i < 4; i++) {
      require(HexFormat.isHexDigit(next()));
    }
    return (char) HexFormat.fromHexDigits(text, position - 4, position);
  }

  private char next() throws IOException {
    require(position < text.length());
    return text.charAt(position++);
  }

  private boolean take(char wanted) {
    skipSpace();
    boolean found = position < text.length() && text.charAt(position) == wanted;
    if (found) {
      position++;
    }
    return found;
  }

  private void skipSpace() {
    while (position < text.length() && " \t\r\n".indexOf(text.charAt(position)) >= 0) {
      position++;
    }
  }

  private static void require(boolean condition) throws IOException {
    if (!condition) {
      throw new IOException("not JSON");
    }
  }
}
