package io.blobpress.column;

import java.util.List;
import java.util.stream.Collectors;

/** A part of a WHERE clause with its parameters. */
record Condition(String sql, List<Object> values) {
  static final Condition ALWAYS = new Condition("", List.of());

  static Condition of(String sql) {
    return new Condition(sql, List.of());
  }

  Condition and(Condition other) {
    if (sql.isEmpty() || other.sql.isEmpty()) {
      return sql.isEmpty() ? other : this;
    }
    return join(" AND ", List.of(this, other));
  }

  static Condition anyOf(List<Condition> alternatives) {
    return join(" OR ", alternatives);
  }

  private static Condition join(String operator, List<Condition> parts) {
    return new Condition(
        parts.stream().map(Condition::sql).collect(Collectors.joining(operator, "(", ")")),
        parts.stream().flatMap(part -> part.values.stream()).toList());
  }

  String where() {
    return sql.isEmpty() ? "" : " WHERE " + sql;
  }

  Object[] parameters() {
    return values.toArray();
  }
}
