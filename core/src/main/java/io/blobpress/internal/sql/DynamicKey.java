package io.blobpress.internal.sql;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HexFormat;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A key column whose rows can hold numbers, texts and bytes side by side. Each value gets a
 * spelling that names it alone: the plain one if it is of the usual type, and otherwise one like
 * {@code 'text'}, {@code x'00ff'} or, among bytes, {@code +12}.
 */
public record DynamicKey(TableColumn column, Usual usual) implements KeyPosition {
  /** What the column is declared to hold. */
  public enum Usual {
    NUMBER,
    TEXT,
    BYTES,
    NONE
  }

  private static final Pattern NUMBER = Pattern.compile("[-+]?\\d+(\\.\\d+)?([eE][-+]?\\d+)?");
  private static final Pattern HEX = Pattern.compile("(\\p{XDigit}\\p{XDigit})*+");
  private static final Pattern BYTES = Pattern.compile("x'" + HEX + "'");

  @Override
  public String sql() {
    return column.sql();
  }

  @Override
  public Condition compare(String operator, String bound) {
    return Condition.of(column.sql() + " " + operator + " ?", valueOf(bound));
  }

  /** A row's key as a number or a string, whose text {@link #compare} takes; null for SQL NULL. */
  @Override
  public @Nullable Object read(ResultSet row, int index) throws SQLException {
    Object value = row.getObject(index);
    if (value instanceof String text && !Cell.ofText(text, row, index).text()) {
      throw new SQLException(
          "key column %s holds a text that is not UTF-8; mend it, or name another unique key"
              .formatted(column.name()),
          "42000");
    }
    return value == null ? null : spell(value);
  }

  /** Checks a user's spelling of a key, and returns what {@link #read} gives for that key. */
  public Object check(String text) {
    return spell(valueOf(text));
  }

  private Object spell(Object value) {
    if (value instanceof byte[] bytes) {
      String hex = HexFormat.of().formatHex(bytes);
      return usual == Usual.BYTES ? hex : "x'" + hex + "'";
    }
    if (value instanceof String text) {
      return needsQuotes(text) ? "'" + text + "'" : text;
    }
    Object number = value instanceof Double real ? spellReal(real) : value;
    return usual == Usual.BYTES && !number.toString().startsWith("-") ? "+" + number : number;
  }

  /** Always with a point, since a large one is not the integer that its shortest digits are. */
  private static Object spellReal(double real) {
    if (Double.isInfinite(real)) {
      return real > 0 ? "9e999" : "-9e999";
    }
    BigDecimal digits = BigDecimal.valueOf(real);
    return digits.setScale(Math.max(1, digits.scale()));
  }

  private Object valueOf(String text) {
    if (isQuoted(text, 0) && needsQuotes(text.substring(1, text.length() - 1))) {
      return text.substring(1, text.length() - 1);
    }
    if (BYTES.matcher(text).matches()) {
      return HexFormat.of().parseHex(text, 2, text.length() - 1);
    }
    if (usual == Usual.BYTES && HEX.matcher(text).matches()) {
      return HexFormat.of().parseHex(text);
    }
    if (isNumber(text)) {
      boolean integer = text.matches("[-+]?\\d+") && new BigInteger(text).bitLength() < Long.SIZE;
      return integer ? (Object) Long.valueOf(text) : (Object) Double.valueOf(text);
    }
    if (needsQuotes(text)) {
      throw new IllegalArgumentException(
          "key column %s takes %s, or a text in single quotes"
              .formatted(column.name(), usual == Usual.BYTES ? "bytes in hex" : "a number"));
    }
    return text;
  }

  /** Where texts are usual, only those that would be taken for something else, quoted or not. */
  private boolean needsQuotes(String text) {
    int depth = 0;
    while (isQuoted(text, depth)) {
      depth++;
    }
    String inner = text.substring(depth, text.length() - depth);
    return usual == Usual.NUMBER
        || usual == Usual.BYTES
        || BYTES.matcher(inner).matches()
        || isNumber(inner);
  }

  private boolean isNumber(String text) {
    return usual != Usual.TEXT
        && NUMBER.matcher(text).matches()
        && (usual != Usual.BYTES || !Character.isDigit(text.charAt(0)));
  }

  private static boolean isQuoted(String text, int depth) {
    int last = text.length() - 1 - depth;
    return depth < last && text.charAt(depth) == '\'' && text.charAt(last) == '\'';
  }
}
