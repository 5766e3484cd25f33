package io.blobpress.internal.sql;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Collectors;

/** A part of a WHERE clause with its parameters. */
public record Condition(String sql, List<Object> values) {
  public static final Condition ALWAYS = new Condition("", List.of());

  public static Condition of(String sql, Object... values) {
    return new Condition(sql, List.of(values));
  }

  public Condition and(Condition other) {
    if (sql.isEmpty() || other.sql.isEmpty()) {
      return sql.isEmpty() ? other : this;
    }
    return join(" AND ", List.of(this, other));
  }

  public static Condition anyOf(List<Condition> alternatives) {
    return join(" OR ", alternatives);
  }

  private static Condition join(String operator, List<Condition> parts) {
    return new Condition(
        parts.stream().map(Condition::sql).collect(Collectors.joining(operator, "(", ")")),
        parts.stream().flatMap(part -> part.values.stream()).toList());
  }

  public String where() {
    return sql.isEmpty() ? "" : " WHERE " + sql;
  }

  public Object[] parameters() {
    return values.toArray();
  }

  /** Counts the rows of a table that meet this condition. */
  public long count(Connection connection, String from) throws SQLException {
    return Sql.number(connection, "SELECT COUNT(*) FROM " + from + where(), parameters());
  }
}
