package io.blobpress.internal.sql;

import java.math.BigDecimal;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * {@code TIMESTAMP} as a key on MariaDB and MySQL. It sorts as an instant, but is shown and
 * compared as local time, which repeats when the clocks go back. So the text of such a time gets
 * its offset, and conditions compare instants, inside a range of local times that an index can
 * seek.
 *
 * <p>Switching to UTC would be simpler, but triggers and generated columns would see it.
 *
 * @param inUtc whether every time is read in UTC, with that offset
 */
record MySqlTimestamp(TableColumn column, boolean inUtc) implements KeyPosition {
  private static final Pattern WITH_OFFSET = Pattern.compile("(.{10}[ T].*)[-+]\\d\\d:\\d\\d");

  /** In the templates here: the column, the bound's local time, and its seconds since 1970. */
  private static final Pattern PLACEHOLDER = Pattern.compile("\\$(column|local|x)");

  /** The seconds by which the clocks change within three hours of the bound; nearly always 0. */
  private static final String CLOCK_CHANGE =
      "COALESCE(ABS(TIMESTAMPDIFF(SECOND, FROM_UNIXTIME($x - 10800), FROM_UNIXTIME($x + 10800)) - 21600), 0)";

  /** The seconds between the bound and the instant that its local time is taken for. */
  private static final String MISREADING =
      "ABS(UNIX_TIMESTAMP(CAST(FROM_UNIXTIME($x) AS DATETIME(6))) - $x)";

  private static final String OFFSET = "TIMESTAMPDIFF(SECOND, '1970-01-01', $column) - FLOOR($x)";

  private static final String TEXT =
      ("CONCAT(CAST($column AS CHAR), IF(%1$s > 0 AND CAST($column AS DATETIME(6)) IN"
              + " (CAST(FROM_UNIXTIME($x - %1$s) AS DATETIME(6)), CAST(FROM_UNIXTIME($x + %1$s) AS DATETIME(6))),"
              + " CONCAT(IF(%2$s < 0, '-', '+'), LEFT(SEC_TO_TIME(ABS(%2$s)), 5)), ''))")
          .formatted(CLOCK_CHANGE, OFFSET);

  /** The zero date is no instant, and the same in every zone. */
  private static final String UTC_TEXT =
      "IF($x > 0, CONCAT(CAST('1970-01-01' AS DATETIME(6)) + INTERVAL $x SECOND, '+00:00'),"
          + " CAST($column AS CHAR))";

  /**
   * The local time, with its offset if that time occurs twice. Both get one, since which of them a
   * server takes a bare time for can change with a restart.
   */
  @Override
  public String sql() {
    return (inUtc ? UTC_TEXT : TEXT)
        .replace("$x", "UNIX_TIMESTAMP($column)")
        .replace("$column", column.sql());
  }

  @Override
  public KeyPosition forAnySession() {
    return new MySqlTimestamp(column, true);
  }

  @Override
  public Condition compare(String operator, String bound) {
    String slack = operator.equals("=") ? MISREADING : CLOCK_CHANGE;
    // A bound outside the type's range has no instant, and compares rightly as it is.
    String template = "COALESCE(UNIX_TIMESTAMP($column) %1$s $x, $column %1$s $local)";
    if (!operator.startsWith("<")) {
      template += " AND $column >= COALESCE(FROM_UNIXTIME(NULLIF($x, 0) - %2$s), $local)";
    }
    if (!operator.startsWith(">")) {
      template += " AND $column <= COALESCE(FROM_UNIXTIME(NULLIF($x, 0) + %2$s), $local)";
    }
    return bind("(" + template.formatted(operator, slack) + ")", bound);
  }

  /** The SQL is the same for every bound, so that one prepared statement serves a batch. */
  private Condition bind(String template, String bound) {
    Matcher withOffset = WITH_OFFSET.matcher(bound);
    boolean exact = withOffset.matches();
    Sql.Untyped local = new Sql.Untyped(exact ? withOffset.group(1) : bound);
    Sql.Untyped seconds = new Sql.Untyped(exact ? secondsOf(bound) : null);
    List<Object> values = new ArrayList<>();
    StringBuilder sql = new StringBuilder();
    Matcher found = PLACEHOLDER.matcher(template);
    while (found.find()) {
      found.appendReplacement(sql, "");
      switch (found.group(1)) {
        case "column" -> sql.append(column.sql());
        case "local" -> {
          sql.append("?");
          values.add(local);
        }
        default -> {
          // For a time outside the type's range, MariaDB gives NULL and MySQL 0.
          sql.append("COALESCE(CAST(? AS DECIMAL(18, 6)),")
              .append(" NULLIF(UNIX_TIMESTAMP(CAST(? AS DATETIME(6))), 0))");
          values.addAll(List.of(seconds, local));
        }
      }
    }
    return new Condition(found.appendTail(sql).toString(), values);
  }

  private String secondsOf(String bound) {
    try {
      OffsetDateTime time = OffsetDateTime.parse(bound.replace(' ', 'T'));
      return BigDecimal.valueOf(time.toEpochSecond())
          .add(BigDecimal.valueOf(time.getNano() / 1000, 6))
          .toPlainString();
    } catch (DateTimeParseException e) {
      throw new IllegalArgumentException(
          "key column " + column.name() + " takes a time, as in 2025-10-26 02:30:00+01:00", e);
    }
  }
}
