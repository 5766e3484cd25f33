package io.blobpress.internal.sql;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;

/** What each database's catalog and statistics tell of a table, beyond its columns. */
public record TableFacts(Table table) {
  private static final String THIS_TABLE = " WHERE TABLE_SCHEMA = ? AND TABLE_NAME = ?";

  /** Makes {@code part(id)} a PostgreSQL table and its partitions or children at any depth. */
  static final String PARTS =
      "WITH RECURSIVE part(id) AS (SELECT CAST(CAST(? AS regclass) AS oid) UNION SELECT inhrelid"
          + " FROM pg_catalog.pg_inherits JOIN part ON inhparent = id)";

  private static final String SUM_OVER_PARTS = PARTS + " SELECT sum(%s(id)) FROM part";

  /** The columns of each unique index that covers every row, in order; the primary key first. */
  List<List<String>> uniqueIndexes(Connection connection) throws SQLException {
    return indexes(connection, false);
  }

  /** The columns of the primary key in order, or none. */
  public List<String> primaryKey(Connection connection) throws SQLException {
    return indexes(connection, true).stream().findFirst().orElse(List.of());
  }

  /** Not from JDBC's metadata, which lists invalid indexes and columns that are only included. */
  private List<List<String>> indexes(Connection connection, boolean onlyPrimary)
      throws SQLException {
    String sql =
        switch (table.dialect()) {
          case H2 ->
              "SELECT c.INDEX_NAME, COLUMN_NAME, i.INDEX_TYPE_NAME = 'PRIMARY KEY'"
                  + " FROM INFORMATION_SCHEMA.INDEX_COLUMNS c JOIN INFORMATION_SCHEMA.INDEXES i"
                  + " ON i.INDEX_SCHEMA = c.INDEX_SCHEMA AND i.INDEX_NAME = c.INDEX_NAME"
                  + " WHERE c.TABLE_SCHEMA = ? AND c.TABLE_NAME = ?"
                  + " AND c.IS_UNIQUE ORDER BY 3 DESC, 1, c.ORDINAL_POSITION";
          case POSTGRESQL ->
              "SELECT i.indexrelid, COALESCE(a.attname, ''), i.indisprimary FROM pg_catalog.pg_index i"
                  + " JOIN pg_catalog.pg_class c ON c.oid = i.indrelid"
                  + " JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace"
                  + " CROSS JOIN unnest(i.indkey) WITH ORDINALITY k(number, place)"
                  + " LEFT JOIN pg_catalog.pg_attribute a ON a.attrelid = c.oid AND a.attnum = k.number"
                  + " WHERE n.nspname = ? AND c.relname = ? AND i.indisunique AND i.indisvalid"
                  + " AND i.indpred IS NULL AND k.place <= i.indnkeyatts ORDER BY 3 DESC, 1, k.place";
          case MARIADB ->
              "SELECT INDEX_NAME, COLUMN_NAME, INDEX_NAME = 'PRIMARY' FROM INFORMATION_SCHEMA.STATISTICS"
                  + THIS_TABLE
                  + " AND NON_UNIQUE = 0 ORDER BY 3 DESC, 1, SEQ_IN_INDEX";
        };
    return Sql.query(
        connection,
        sql,
        rows -> {
          Map<String, List<String>> indexes = new LinkedHashMap<>();
          while (rows.next()) {
            if (!onlyPrimary || rows.getBoolean(3)) {
              indexes
                  .computeIfAbsent(rows.getString(1), index -> new ArrayList<>())
                  .add(rows.getString(2));
            }
          }
          return List.copyOf(indexes.values());
        },
        table.schema(),
        table.name());
  }

  /** The columns that an INSERT has to give a value. */
  public List<String> requiredColumns(Connection connection) throws SQLException {
    return columnsWhere(connection, "IS_NULLABLE = 'NO' AND COLUMN_DEFAULT IS NULL");
  }

  /** The columns that the database sets by itself in each UPDATE that does not name them. */
  public List<String> columnsSetOnUpdate(Connection connection) throws SQLException {
    return switch (table.dialect()) {
      case H2 -> columnsWhere(connection, "COLUMN_ON_UPDATE IS NOT NULL");
      case POSTGRESQL -> List.of();
      case MARIADB -> columnsWhere(connection, "EXTRA LIKE '%on update%'");
    };
  }

  /** The columns that sort one way and compare with their own text another. */
  public List<String> columnsWithoutOrder(Connection connection) throws SQLException {
    return table.dialect() == Dialect.MARIADB
        ? columnsWhere(connection, "DATA_TYPE IN ('enum', 'set', 'bit')")
        : List.of();
  }

  private List<String> columnsWhere(Connection connection, String condition) throws SQLException {
    return Sql.list(
        connection,
        "SELECT COLUMN_NAME FROM INFORMATION_SCHEMA.COLUMNS" + THIS_TABLE + " AND " + condition,
        row -> row.getString(1),
        table.schema(),
        table.name());
  }

  /** Whether the table has row locks and rollback. MyISAM accepts both and does neither. */
  public boolean isTransactional(Connection connection) throws SQLException {
    return table.dialect() != Dialect.MARIADB
        || number(
                connection,
                "SELECT COUNT(*) FROM INFORMATION_SCHEMA.TABLES JOIN INFORMATION_SCHEMA.ENGINES USING (ENGINE)"
                    + THIS_TABLE
                    + " AND TRANSACTIONS = 'YES'",
                table.schema(),
                table.name())
            > 0;
  }

  /** The bytes of the table with its indexes, partitions and out-of-line values; 0 if unknown. */
  public long bytesOnDisk(Connection connection) throws SQLException {
    return switch (table.dialect()) {
      case H2 -> 0; // Its figure leaves out large objects.
      case POSTGRESQL ->
          number(connection, SUM_OVER_PARTS.formatted("pg_total_relation_size"), table.sql());
      case MARIADB -> fromTables(connection, "DATA_LENGTH + INDEX_LENGTH");
    };
  }

  /** Whether {@link #pageSample} works here. */
  public boolean samplesPages() {
    return table.dialect() == Dialect.POSTGRESQL;
  }

  /**
   * Some pages of a table, drawn evenly from all of it.
   *
   * @param sql what follows the table's name in a query
   * @param share the part of the table that they are, up to 1
   */
  public record PageSample(String sql, double share) {}

  /** About so many pages. It goes by the size of the files, and so needs no statistics. */
  public PageSample pageSample(Connection connection, int pages) throws SQLException {
    long bytes = number(connection, SUM_OVER_PARTS.formatted("pg_relation_size"), table.sql());
    double share = Math.min(1, pages * 8192.0 / Math.max(1, bytes));
    return new PageSample(" TABLESAMPLE SYSTEM (" + share * 100 + ") REPEATABLE (0)", share);
  }

  /** The number of rows that H2 or MariaDB has on record. MariaDB's is an estimate. */
  public long rowsOnRecord(Connection connection) throws SQLException {
    return fromTables(
        connection, table.dialect() == Dialect.H2 ? "ROW_COUNT_ESTIMATE" : "TABLE_ROWS");
  }

  /** The rows that MariaDB expects in a range of an index, from a look at both its ends. */
  public OptionalLong rowsInRange(Connection connection, String where, Object[] parameters)
      throws SQLException {
    if (table.dialect() != Dialect.MARIADB) {
      return OptionalLong.empty();
    }
    String plan = "EXPLAIN SELECT 1 FROM " + table.sql() + where;
    return OptionalLong.of(
        Sql.list(connection, plan, row -> row.getLong("rows"), parameters).get(0));
  }

  private long fromTables(Connection connection, String figure) throws SQLException {
    return number(
        connection,
        "SELECT MAX(" + figure + ") FROM INFORMATION_SCHEMA.TABLES" + THIS_TABLE,
        table.schema(),
        table.name());
  }

  private static long number(Connection connection, String sql, Object... parameters)
      throws SQLException {
    return Sql.list(connection, sql, row -> row.getLong(1), parameters).get(0);
  }
}
