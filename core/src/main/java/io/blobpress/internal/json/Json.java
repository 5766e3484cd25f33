package io.blobpress.internal.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigDecimal;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A JSON value. Two are equal if they mean the same: spacing, escapes, the order of names and the
 * spelling of a number do not count.
 */
public sealed interface Json {
  /** Returns the one value that the bytes spell in UTF-8, or null if they are not JSON. */
  static @Nullable Json parse(byte[] bytes) {
    return JsonReader.read(bytes);
  }

  /** Returns compact UTF-8, with each number spelled as it was read. */
  default byte[] toBytes() {
    StringBuilder text = new StringBuilder();
    appendTo(text);
    return text.toString().getBytes(UTF_8);
  }

  void appendTo(StringBuilder text);

  /** The values directly inside this one. */
  default Collection<Json> children() {
    return List.of();
  }

  /** An object. */
  record Members(Map<String, Json> byName) implements Json {
    @Override
    public Collection<Json> children() {
      return byName.values();
    }

    @Override
    public void appendTo(StringBuilder text) {
      text.append('{');
      String separator = "";
      for (Map.Entry<String, Json> member : byName.entrySet()) {
        new Text(member.getKey()).appendTo(text.append(separator));
        member.getValue().appendTo(text.append(':'));
        separator = ",";
      }
      text.append('}');
    }
  }

  /** An array. */
  record Elements(@Override List<Json> children) implements Json {
    @Override
    public void appendTo(StringBuilder text) {
      text.append('[');
      String separator = "";
      for (Json element : children) {
        element.appendTo(text.append(separator));
        separator = ",";
      }
      text.append(']');
    }
  }

  /** A string. */
  record Text(String value) implements Json {
    @Override
    public void appendTo(StringBuilder text) {
      text.append('"');
      for (int i = 0; i < value.length(); ) {
        int c = value.codePointAt(i);
        i += Character.charCount(c);
        if (c == '"' || c == '\\') {
          text.append('\\').append((char) c);
        } else if (c < ' ' || Character.getType(c) == Character.SURROGATE) {
          text.append("\\u").append(Integer.toHexString(0x10000 | c), 1, 5);
        } else {
          text.appendCodePoint(c);
        }
      }
      text.append('"');
    }
  }

  /** A number. */
  record Digits(String spelling) implements Json {
    @Override
    public void appendTo(StringBuilder text) {
      text.append(spelling);
    }

    @Override
    public boolean equals(@Nullable Object other) {
      try {
        return other instanceof Digits that
            && (spelling.equals(that.spelling)
                || new BigDecimal(spelling).compareTo(new BigDecimal(that.spelling)) == 0);
      } catch (NumberFormatException exponentBeyondInt) {
        return false;
      }
    }

    @Override
    public int hashCode() {
      return Double.hashCode(Double.parseDouble(spelling) + 0.0); // The sum turns -0.0 into 0.0.
    }
  }

  /** The three words. */
  enum Literal implements Json {
    TRUE("true"),
    FALSE("false"),
    NULL("null");

    final String word;

    Literal(String word) {
      this.word = word;
    }

    @Override
    public void appendTo(StringBuilder text) {
      text.append(word);
    }
  }
}
