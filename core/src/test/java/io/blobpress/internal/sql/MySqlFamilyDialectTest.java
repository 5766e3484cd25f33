package io.blobpress.internal.sql;

import static io.blobpress.testing.Engine.MARIADB;
import static io.blobpress.testing.Engine.MYSQL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.TestDatabase;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;

/** Either server, through either driver. */
class MySqlFamilyDialectTest {
  private static List<String> urls(TestDatabase db) {
    String rest = db.url().replaceFirst("^jdbc:\\w+", "");
    return List.of(
        "jdbc:mysql" + rest, "jdbc:mariadb" + rest, "jdbc:mariadb" + rest + "&useMysqlMetadata");
  }

  @DatabaseTest({MARIADB, MYSQL})
  void of_goesByTheServerAndNotTheDriver(TestDatabase db) throws SQLException {
    for (String url : urls(db)) {
      try (Connection connection = DriverManager.getConnection(url)) {
        assertThat(Dialect.of(connection))
            .isInstanceOf(db.engine() == MYSQL ? MySqlDialect.class : MariaDbDialect.class);
      }
    }
  }

  @DatabaseTest({MARIADB, MYSQL})
  void currentSchema_followsUse(TestDatabase db) throws SQLException {
    String other = db.sibling().login().get("database");
    for (String url : urls(db)) {
      try (Connection connection = DriverManager.getConnection(url)) {
        String before = Sql.databaseOf(connection);
        connection.createStatement().execute("USE " + other);

        assertThat(Dialect.of(connection).currentSchema(connection)).isEqualTo(other);
        assertThat(Sql.databaseOf(connection)).isNotEqualTo(before);
      }
    }
  }

  @DatabaseTest({MARIADB, MYSQL})
  void capacity_ofTextTypes_isTheirBytes(TestDatabase db) throws SQLException {
    db.execute("CREATE TABLE t (a VARCHAR(300), b TEXT, c MEDIUMTEXT, d TEXT CHARSET latin1)");
    for (String url : urls(db)) {
      try (Connection connection = DriverManager.getConnection(url)) {
        assertThat(Table.resolve(connection, "t").columns())
            .as(url)
            .map(TableColumn::capacity)
            .containsExactly(300L, 65_535L, 16_777_215L, 65_535L);
      }
    }
  }

  @DatabaseTest({MARIADB, MYSQL})
  void limitingWait_timesOutAndLeavesTheSessionAlone(TestDatabase db) throws SQLException {
    db.execute("CREATE TABLE t (id INT PRIMARY KEY)");
    try (Connection holder = db.dataSource().getConnection();
        Connection waiter = db.dataSource().getConnection()) {
      holder.setAutoCommit(false);
      Sql.update(holder, "INSERT INTO t VALUES (1)");
      Sql.update(waiter, "SET innodb_lock_wait_timeout = 777");
      Dialect dialect = Dialect.of(waiter);
      Dialect.Locked wait = Dialect.Locked.WAIT_A_SECOND;
      String sql = "SELECT id FROM t" + dialect.lockRows(wait);

      assertThatThrownBy(() -> dialect.limitingWait(waiter, wait, on -> Sql.texts(on, sql)))
          .matches(e -> dialect.isLockTimeout((SQLException) e));
      assertThat(Sql.number(waiter, "SELECT @@innodb_lock_wait_timeout")).isEqualTo(777);
    }
  }

  @DatabaseTest({MARIADB, MYSQL})
  void bytesOnDisk_askedAgain_isNotTheOldFigure(TestDatabase db) throws SQLException {
    db.execute("CREATE TABLE t (v LONGBLOB) ENGINE=MyISAM");
    try (Connection connection = db.dataSource().getConnection()) {
      Table table = Table.resolve(connection, "t");
      assertThat(table.dialect().bytesOnDisk(connection, table)).isLessThan(100_000);
      db.execute("INSERT INTO t VALUES (?)", (Object) new byte[100_000]);

      assertThat(table.dialect().bytesOnDisk(connection, table)).isGreaterThan(100_000);
    }
  }
}
