package io.blobpress.internal.sql;

import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.SQLException;
import java.sql.Statement;

/** MySQL 8, through its own driver or MariaDB's. */
final class MySqlDialect extends MySqlFamilyDialect {
  private static final int INCORRECT_VALUE = 1366;
  private static final int LOCK_NOWAIT = 3572;
  private static final int CHECK_VIOLATED = 3819;

  MySqlDialect() {
    super("MySQL");
  }

  @Override
  boolean recognizes(DatabaseMetaData database) throws SQLException {
    return super.recognizes(database) && !MariaDbDialect.isCalledMySql(database);
  }

  /** MariaDB's scripts work here, and Flyway's history may already hold their checksums. */
  @Override
  public String folder() {
    return "mariadb";
  }

  /** The server would otherwise repeat for a day the figure that it gave first. */
  @Override
  long statistic(Connection connection, Table table, String figure) throws SQLException {
    return withSetting(
        connection, "information_schema_stats_expiry", 0, on -> super.statistic(on, table, figure));
  }

  /** There is no {@code WAIT n}, and no hint may set the wait for one statement. */
  @Override
  public String lockRows(Locked locked) {
    return locked == Locked.WAIT_A_SECOND ? forUpdate() : super.lockRows(locked);
  }

  @Override
  public <T> T limitingWait(Connection connection, Locked locked, SqlFunction<Connection, T> query)
      throws SQLException {
    return locked == Locked.WAIT_A_SECOND
        ? withSetting(connection, "innodb_lock_wait_timeout", 1, query)
        : query.apply(connection);
  }

  /** These two come with the SQL state of a general error. */
  @Override
  public boolean isRefusedRow(SQLException e) {
    return super.isRefusedRow(e)
        || e.getErrorCode() == INCORRECT_VALUE
        || e.getErrorCode() == CHECK_VIOLATED;
  }

  @Override
  public boolean isLockTimeout(SQLException e) {
    return super.isLockTimeout(e) || e.getErrorCode() == LOCK_NOWAIT;
  }

  /** The session goes back to a pool that the application shares, so it gets its value back. */
  private static <T> T withSetting(
      Connection connection, String variable, long value, SqlFunction<Connection, T> work)
      throws SQLException {
    long before = Sql.number(connection, "SELECT @@SESSION." + variable);
    String set = "SET SESSION " + variable + " = ";
    execute(connection, set + value);
    try (Reset reset = () -> execute(connection, set + before)) {
      return work.apply(connection);
    }
  }

  /** Connector/J refuses any {@code executeUpdate} on a read-only connection. */
  private static void execute(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  private interface Reset extends AutoCloseable {
    @Override
    void close() throws SQLException;
  }
}
