package io.blobpress.internal.sql;

import static io.blobpress.testing.Engine.POSTGRESQL;
import static org.assertj.core.api.Assertions.assertThat;

import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.TestDatabase;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Optional;

class UniqueValueIndexesTest {
  private static Optional<String> warning(TestDatabase db, String column) throws SQLException {
    try (Connection connection = db.dataSource().getConnection()) {
      Table table = Table.resolve(connection, "t");
      return table.uniqueValueWarning(connection, table.column(column));
    }
  }

  @DatabaseTest
  void warning_namesOnlyUniqueIndexesOfTheColumn(TestDatabase db) throws SQLException {
    String type = db.engine() == POSTGRESQL ? "bytea" : "VARBINARY(200)";
    db.execute("CREATE TABLE t (id INT PRIMARY KEY, n INT, a " + type + ", b " + type + ")");
    db.execute("CREATE UNIQUE INDEX one_each ON t (n, a)");
    db.execute("CREATE INDEX any_number ON t (b)");

    assertThat(warning(db, "a").orElseThrow()).containsIgnoringCase("unique index one_each,");
    assertThat(warning(db, "b")).isEmpty();
  }

  @DatabaseTest(POSTGRESQL)
  void warning_expressionCountsButIncludedOrFilteringColumnDoesNot(TestDatabase db)
      throws SQLException {
    db.execute("CREATE TABLE t (id int, a bytea, b bytea)");
    db.execute("CREATE UNIQUE INDEX hashed ON t (md5(a)) INCLUDE (b) WHERE b IS NOT NULL");

    assertThat(warning(db, "a").orElseThrow()).contains("hashed");
    assertThat(warning(db, "b")).isEmpty();
  }
}
