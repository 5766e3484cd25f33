package io.blobpress.column;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The key of a row: one value for each key column. Its text form, such as {@code 42} or {@code
 * acme,"Smith, J."}, is safe to print, and {@link Column#parseKey} reads it back.
 */
public final class Key {
  private static final Pattern PART =
      Pattern.compile(
          "\\G(?:\"((?:[^\"\\\\]++|\\\\[\"\\\\]|\\\\u\\p{XDigit}{4})*+)\"|([^\",][^,]*+))(,(?!\\z)|\\z)");
  private static final Pattern ESCAPE = Pattern.compile("\\\\(?:u(\\p{XDigit}{4})|(.))");

  private final List<Object> values;

  private Key(List<Object> values) {
    this.values = values;
  }

  /**
   * Returns the key with these values: numbers, strings, UUIDs or {@code byte[]}. Give dates and
   * times as the text that the database shows.
   */
  public static Key of(Object... values) {
    if (values.length == 0) {
      throw new IllegalArgumentException("a key needs at least one value");
    }
    return new Key(Arrays.stream(values).map(Key::normalize).toList());
  }

  private static Object normalize(Object value) {
    requireNonNull(value, "a key cannot hold null");
    if (value instanceof Long) {
      return value;
    }
    if (value instanceof Number) {
      BigDecimal number = new BigDecimal(value.toString());
      return number.scale() == 0 && number.unscaledValue().bitLength() < Long.SIZE
          ? (Object) number.longValue()
          : number;
    }
    return value instanceof byte[] bytes ? HexFormat.of().formatHex(bytes) : value.toString();
  }

  /** Reads the text form. The value of a single column needs no quotes, whatever it holds. */
  static Key parse(String text, int columns) {
    if (columns == 1 && !text.startsWith("\"")) {
      return of(text);
    }
    List<String> parts = new ArrayList<>();
    Matcher part = PART.matcher(text);
    while (part.find()) {
      parts.add(part.group(1) == null ? part.group(2) : unescape(part.group(1)));
      if (part.group(3).isEmpty()) {
        return of(parts.toArray());
      }
    }
    throw new IllegalArgumentException(
        "a key is its values with commas between them, each in double quotes if it is empty or holds"
            + " a comma or a quote, as in acme,\"Smith, J.\"");
  }

  private static String unescape(String quoted) {
    return ESCAPE
        .matcher(quoted)
        .replaceAll(
            escape ->
                Matcher.quoteReplacement(
                    escape.group(1) == null
                        ? escape.group(2)
                        : String.valueOf((char) HexFormat.fromHexDigits(escape.group(1)))));
  }

  /**
   * Returns the values in the order of the key columns. A number is a {@code Long} if it can be,
   * else a {@code BigDecimal}. All else is a {@code String}, with bytes in hex.
   */
  public List<Object> values() {
    return values;
  }

  int size() {
    return values.size();
  }

  String text(int index) {
    Object value = values.get(index);
    return value instanceof BigDecimal number ? number.toPlainString() : value.toString();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Key key && values.equals(key.values);
  }

  @Override
  public int hashCode() {
    return values.hashCode();
  }

  /** Returns the text form, with control characters escaped. */
  @Override
  public String toString() {
    return IntStream.range(0, size())
        .mapToObj(i -> quote(text(i)))
        .collect(Collectors.joining(","));
  }

  private static String quote(String text) {
    if (!text.isEmpty()
        && text.equals(text.strip())
        && text.chars().noneMatch(c -> c == ',' || c == '"' || isInvisible(c))) {
      return text;
    }
    StringBuilder quoted = new StringBuilder("\"");
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (isInvisible(c)) {
        quoted.append("\\u").append(HexFormat.of().toHexDigits(c));
      } else {
        quoted.append(c == '"' || c == '\\' ? "\\" : "").append(c);
      }
    }
    return quoted.append('"').toString();
  }

  private static boolean isInvisible(int c) {
    int type = Character.getType(c);
    return type == Character.CONTROL
        || type == Character.FORMAT
        || type == Character.LINE_SEPARATOR
        || type == Character.PARAGRAPH_SEPARATOR;
  }
}
