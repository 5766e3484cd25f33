package io.blobpress.internal.sql;

import java.sql.DatabaseMetaData;
import java.sql.SQLException;

/** MariaDB, which some drivers call MySQL. */
final class MariaDbDialect extends MySqlFamilyDialect {
  MariaDbDialect() {
    super("MariaDB");
  }

  @Override
  boolean recognizes(DatabaseMetaData database) throws SQLException {
    return super.recognizes(database) || isCalledMySql(database);
  }

  static boolean isCalledMySql(DatabaseMetaData database) throws SQLException {
    return "MySQL".equals(database.getDatabaseProductName())
        && database.getDatabaseProductVersion().contains("MariaDB");
  }
}
