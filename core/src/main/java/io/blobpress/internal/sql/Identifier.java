package io.blobpress.internal.sql;

import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One part of a name as a user wrote it. It is only ever compared with names from the database's
 * catalog, and never reaches SQL itself.
 *
 * @param exact whether it was in double quotes, which rule out any other case
 */
public record Identifier(String text, boolean exact) {
  private static final String PART = "(\"(?:[^\"]++|\"\")++\"|[^.\"][^.]*)";
  private static final Pattern QUALIFIED = Pattern.compile("(?:" + PART + "\\.)?" + PART);

  /** Parses a column name, in which a dot is an ordinary character. */
  public static Identifier of(String name) {
    if (name.isEmpty() || name.chars().anyMatch(Character::isISOControl)) {
      throw new IllegalArgumentException(
          "a table or column name must not be empty or hold control characters");
    }
    boolean quoted = name.length() > 2 && name.startsWith("\"") && name.endsWith("\"");
    return new Identifier(
        quoted ? name.substring(1, name.length() - 1).replace("\"\"", "\"") : name, quoted);
  }

  /** Parses {@code table} or {@code schema.table} into one or two parts. */
  public static List<Identifier> path(String name) {
    Matcher parts = QUALIFIED.matcher(name);
    if (!parts.matches()) {
      throw new IllegalArgumentException(
          "a table name must be TABLE or SCHEMA.TABLE, with double quotes around a part that holds a dot");
    }
    return parts.group(1) == null
        ? List.of(of(parts.group(2)))
        : List.of(of(parts.group(1)), of(parts.group(2)));
  }

  /** A table's name without its schema, which is its default profile. */
  public static String withoutSchema(String table) {
    List<Identifier> parts = path(table);
    return parts.get(parts.size() - 1).text();
  }

  /** The candidates spelled exactly so; failing that, those that differ in case only. */
  <T> List<T> select(List<T> candidates, Function<T, String> name) {
    List<T> same =
        candidates.stream().filter(candidate -> name.apply(candidate).equals(text)).toList();
    return exact || !same.isEmpty()
        ? same
        : candidates.stream()
            .filter(candidate -> name.apply(candidate).equalsIgnoreCase(text))
            .toList();
  }
}
