package io.blobpress.internal.sql;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.Optional;

/**
 * The SQL that writes one key's value, and never another key's row.
 *
 * @param table the table's quoted name
 */
public record KeyedWrites(Dialect dialect, String table, TableColumn key, TableColumn value) {
  /** Fails the statement with {@link #SUBQUERY_GAVE_SEVERAL_ROWS}, in non-strict mode too. */
  private static final String FAIL = "(SELECT 1 UNION ALL SELECT 2)";

  private static final int SUBQUERY_GAVE_SEVERAL_ROWS = 1242;
  private static final int DUPLICATE_ENTRY = 1062;

  /**
   * Names the database that a connection is using, where a safe write depends on what the catalog
   * says there. MariaDB may cut a value or skip a lock without a word; the others refuse.
   */
  public static Optional<String> databaseToCheck(Dialect dialect, Connection connection)
      throws SQLException {
    return dialect == Dialect.MARIADB
        ? Optional.of(connection.getMetaData().getURL() + " " + connection.getCatalog())
        : Optional.empty();
  }

  /** Takes the key and the value. */
  public String insert() {
    return "INSERT INTO %s (%s, %s) VALUES (?, %s)"
        .formatted(table, key.sql(), value.sql(), dialect.parameter(value));
  }

  /** Inserts a row or replaces its value. See {@link #checksKey}. */
  public String upsert() {
    return checksKey()
        ? onOwnRow(value, "VALUES(" + value.sql() + ")")
        : dialect.upsert(table, key.sql(), value.sql(), dialect.parameter(value));
  }

  /** Inserts a row or leaves it as it is; H2 fails instead. See {@link #checksKey}. */
  public String insertIfAbsent() {
    return checksKey()
        ? onOwnRow(value, value.sql())
        : insert() + dialect.keepOnConflict(key.sql());
  }

  /**
   * Whether {@link #upsert} and {@link #insertIfAbsent} take the key again, after the key and the
   * value. MariaDB updates whichever row it meets in any unique index, so there they check whose
   * row it is.
   */
  public boolean checksKey() {
    return dialect == Dialect.MARIADB;
  }

  /** Whether a statement failed that check. It changed no other key's row. */
  public boolean metAnotherRow(SQLException e) {
    return checksKey() && e.getErrorCode() == SUBQUERY_GAVE_SEVERAL_ROWS;
  }

  /** Whether an insert met a row in a unique index, and left its transaction usable. */
  public boolean metARow(SQLException e) {
    return switch (dialect) {
      case H2 -> "23505".equals(e.getSQLState());
      case POSTGRESQL -> false;
      case MARIADB -> e.getErrorCode() == DUPLICATE_ENTRY;
    };
  }

  /** A text that changes with the value, for a MariaDB table that has no row locks. */
  public String fingerprint() {
    return "COALESCE(SHA2(" + value.sql() + ", 256), '')";
  }

  private String onOwnRow(TableColumn column, String assigned) {
    return insert()
        + " ON DUPLICATE KEY UPDATE %s = IF(%s = ?, %s, %s)"
            .formatted(column.sql(), key.sql(), assigned, FAIL);
  }
}
