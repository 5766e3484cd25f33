package io.blobpress.internal.sql;

import java.sql.BatchUpdateException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.util.ArrayList;
import java.util.List;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** Short statements and transactions. */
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

  /**
   * Runs {@code work} in a transaction on a borrowed connection, whatever the pool's auto-commit.
   */
  public static <T> T transaction(DataSource dataSource, SqlFunction<Connection, T> work)
      throws SQLException {
    try (Connection connection = dataSource.getConnection()) {
      return transaction(connection, work);
    }
  }

  /** Runs {@code work} and commits, on a connection that has no transaction of a caller's open. */
  public static <T> T transaction(Connection connection, SqlFunction<Connection, T> work)
      throws SQLException {
    boolean autoCommit = connection.getAutoCommit();
    connection.setAutoCommit(false);
    T result;
    try {
      result = work.apply(connection);
      connection.commit();
    } catch (Throwable e) {
      try {
        connection.rollback();
        connection.setAutoCommit(autoCommit);
      } catch (SQLException broken) {
        e.addSuppressed(broken);
      }
      throw e;
    }
    connection.setAutoCommit(autoCommit);
    return result;
  }

  /** Runs {@code work} on a caller's connection so that a failure leaves its transaction usable. */
  public static <T> T guarded(Connection connection, SqlFunction<Connection, T> work)
      throws SQLException {
    if (connection.getAutoCommit() || !Dialect.of(connection).failureAbortsTransaction()) {
      return work.apply(connection);
    }
    return inSavepoint(connection, work);
  }

  /** Runs {@code work} in an open transaction, and undoes it alone if it fails. */
  public static <T> T inSavepoint(Connection connection, SqlFunction<Connection, T> work)
      throws SQLException {
    Savepoint savepoint = connection.setSavepoint();
    T result;
    try {
      result = work.apply(connection);
    } catch (SQLException | RuntimeException e) {
      try {
        connection.rollback(savepoint);
      } catch (SQLException broken) {
        e.addSuppressed(broken);
      }
      throw e;
    }
    connection.releaseSavepoint(savepoint);
    return result;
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
      if (parameters[i] instanceof byte[] bytes) {
        statement.setBytes(i + 1, bytes);
      } else if (parameters[i] instanceof StoredParameter stored) {
        stored.bind(statement, i + 1);
      } else if (parameters[i] instanceof Untyped untyped) {
        Dialect.setText(statement, i + 1, untyped.text());
      } else {
        statement.setObject(i + 1, parameters[i]);
      }
    }
  }
}
