package io.blobpress.column.internal.keys;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A value for each key column, and its text form. It is what the public {@code Key} holds. */
public record RowKey(List<Object> values) implements Serializable {
  private static final Pattern PART =
      Pattern.compile(
          "\\G(?:\"((?:[^\"\\\\]++|\\\\[\"\\\\]|\\\\u\\p{XDigit}{4})*+)\"|([^\",][^,]*+))(,(?!\\z)|\\z)");
  private static final Pattern ESCAPE = Pattern.compile("\\\\(?:u(\\p{XDigit}{4})|(.))");

  public static RowKey of(Object... values) {
    if (values.length == 0) {
      throw new IllegalArgumentException("a key needs at least one value");
    }
    return new RowKey(Arrays.stream(values).map(RowKey::normalize).toList());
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
  public static RowKey parse(String text, int columns) {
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

  public int size() {
    return values.size();
  }

  public String text(int index) {
    Object value = values.get(index);
    return value instanceof BigDecimal number ? number.toPlainString() : value.toString();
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
