package io.blobpress.internal.sql;

import java.sql.BatchUpdateException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Short statements. */
public final class Sql {
  /** A parameter given as text, which the database reads as the type of the column it meets. */
  public record Untyped(@Nullable String text) {}

  private Sql() {}

  /** Runs a query with bound parameters, and maps every row. */
  public static <T> List<T> list(
      Connection connection,
      String sql,
      SqlFunction<ResultSet, T> mapper,
      @Nullable Object... parameters)
      throws SQLException {
    return query(
        connection,
        sql,
        rows -> {
          List<T> result = new ArrayList<>();
          while (rows.next()) {
            result.add(mapper.apply(rows));
          }
          return result;
        },
        parameters);
  }

  /** Runs a query with bound parameters, and hands over its whole result. */
  public static <T> T query(
      Connection connection,
      String sql,
      SqlFunction<ResultSet, T> reader,
      @Nullable Object... parameters)
      throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      bind(statement, parameters);
      try (ResultSet rows = statement.executeQuery()) {
        return reader.apply(rows);
      }
    }
  }

  /** Runs a statement with bound parameters, and returns its row count. */
  public static int update(Connection connection, String sql, @Nullable Object... parameters)
      throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      bind(statement, parameters);
      return statement.executeUpdate();
    }
  }

  /** The first column of each row. */
  public static List<String> texts(Connection connection, String sql, Object... parameters)
      throws SQLException {
    return list(connection, sql, row -> row.getString(1), parameters);
  }

  /** The one number that a query selects; 0 for SQL NULL. */
  public static long number(Connection connection, String sql, Object... parameters)
      throws SQLException {
    return list(connection, sql, row -> row.getLong(1), parameters).get(0);
  }

  /** Whether a query finds a row. */
  public static boolean exists(Connection connection, String sql, Object... parameters)
      throws SQLException {
    return query(connection, sql, ResultSet::next, parameters);
  }

  /** Tells one database from another. It may hold a password, so never show it. */
  public static String databaseOf(Connection connection) throws SQLException {
    return connection.getMetaData().getURL() + " " + Dialect.of(connection).catalog(connection);
  }

  /** The first line of a driver's message. Later lines and batch entries can quote row values. */
  public static String summary(SQLException e) {
    SQLException cause =
        e instanceof BatchUpdateException && e.getNextException() != null
            ? e.getNextException()
            : e;
    return String.valueOf(cause.getMessage())
        .lines()
        .findFirst()
        .orElse("")
        .replace("; SQL statement:", "")
        .replaceAll("(?i)(password=)[^&;\\s]*", "$1***");
  }

  /** Sets the parameters of a statement in order. */
  public static void bind(PreparedStatement statement, @Nullable Object[] parameters)
      throws SQLException {
    for (int i = 0; i < parameters.length; i++) {
      bind(statement, i + 1, parameters[i]);
    }
  }

  /** Sets one parameter. */
  public static void bind(PreparedStatement statement, int index, @Nullable Object parameter)
      throws SQLException {
    if (parameter instanceof byte[] bytes) {
      statement.setBytes(index, bytes);
    } else if (parameter instanceof StoredParameter stored) {
      stored.bind(statement, index);
    } else if (parameter instanceof Untyped untyped) {
      Dialect.setText(statement, index, untyped.text());
    } else {
      statement.setObject(index, parameter);
    }
  }
}
