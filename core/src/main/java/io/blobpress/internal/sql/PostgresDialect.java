package io.blobpress.internal.sql;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Types;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** PostgreSQL. Its row-level security is in {@link RowSecurity}. */
final class PostgresDialect extends Dialect {
  /** "blobpres" in ASCII. */
  private static final long DEFINITIONS_LOCK = 0x626c6f6270726573L;

  /** Makes {@code part(id)} a table and its partitions or children at any depth. */
  static final String PARTS =
      "WITH RECURSIVE part(id) AS (SELECT CAST(CAST(? AS regclass) AS oid) UNION SELECT inhrelid"
          + " FROM pg_catalog.pg_inherits JOIN part ON inhparent = id)";

  private static final String TABLES =
      " FROM pg_catalog.pg_class c JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace";

  private static final String INDEXES =
      TABLES + " JOIN pg_catalog.pg_index i ON i.indrelid = c.oid";

  /**
   * The publications that list a table, by its partitions or by one above them, and the dictionary
   * tables that each lacks. Those are sought in the catalog alone, since the user may have no right
   * to read them; if they are not where the library looks by default, those of any schema count.
   */
  private static final String PUBLISHED_WITHOUT_DICTIONARIES =
      PARTS
          + ", listed AS (SELECT pubname, c.oid AS id FROM pg_catalog.pg_publication_tables p"
          + " JOIN pg_catalog.pg_namespace n ON n.nspname = p.schemaname"
          + " JOIN pg_catalog.pg_class c ON c.relnamespace = n.oid AND c.relname = p.tablename)"
          + " SELECT quote_ident(p.pubname), string_agg(format('%I.%I', n.nspname, d.relname), ', '"
          + " ORDER BY n.nspname, d.relname) FROM (SELECT DISTINCT pubname FROM listed"
          + " WHERE id IN (SELECT id FROM part UNION SELECT CAST(relid AS oid)"
          + " FROM pg_catalog.pg_partition_ancestors(CAST(? AS regclass)))) p"
          + " CROSS JOIN pg_catalog.pg_class d JOIN pg_catalog.pg_namespace n ON n.oid = d.relnamespace"
          + " WHERE d.relname IN ('blobpress_dictionaries', 'blobpress_profiles',"
          + " 'blobpress_models', 'blobpress_profile_models') AND d.relkind = 'r'"
          + (" AND n.oid = COALESCE((SELECT n.oid" + TABLES)
          + " WHERE c.relname = 'blobpress_dictionaries'"
          + " AND (pg_catalog.pg_table_is_visible(c.oid) OR n.nspname = 'blobpress')"
          + " ORDER BY pg_catalog.pg_table_is_visible(c.oid) DESC LIMIT 1), n.oid)"
          + " AND (p.pubname, d.oid) NOT IN (SELECT pubname, id FROM listed) GROUP BY 1 ORDER BY 1";

  private static final int PAGES_FOR_AN_ESTIMATE = 2_000;

  PostgresDialect() {
    super("PostgreSQL", "org.postgresql.PGConnection");
  }

  @Override
  public boolean currentSchemaIsQueried(Connection connection) {
    return true;
  }

  @Override
  String tablesNamed() {
    return ("SELECT n.nspname, c.relname, pg_catalog.pg_table_is_visible(c.oid)" + TABLES)
        + " WHERE c.relkind IN ('r', 'p', 'v', 'm', 'f') AND lower(c.relname) = lower(?)";
  }

  @Override
  LibraryTables.Scope scope(Connection connection, String table) throws SQLException {
    String found = "SELECT n.nspname" + TABLES + " WHERE c.oid = pg_catalog.to_regclass(?)";
    return LibraryTables.Scope.query(
        connection, "SELECT pg_catalog.current_schema(), (" + found + ")", table);
  }

  @Override
  public String server(Connection connection) throws SQLException {
    String sql =
        "SELECT current_database() || ' ' || extract(epoch FROM pg_postmaster_start_time())";
    return Sql.texts(connection, sql).get(0);
  }

  /** The information schema would leave out those that this user has no right to. */
  @Override
  public List<String> schemas(Connection connection) throws SQLException {
    return Sql.texts(
        connection,
        "SELECT nspname FROM pg_catalog.pg_namespace WHERE nspname !~ '^pg_' AND nspname <> 'information_schema'");
  }

  @Override
  List<String> tables(Connection connection, String schema) throws SQLException {
    return Sql.texts(
        connection,
        ("SELECT c.relname" + TABLES)
            + " WHERE c.relkind IN ('r', 'p', 'm') AND c.relispopulated AND NOT c.relispartition AND n.nspname = ?",
        schema);
  }

  @Override
  public String start(TableColumn column, int count) {
    return column.kind() == TableColumn.Kind.LARGE_OBJECT
        ? new PostgresLargeObjects(column).start(count)
        : prefix(column, count);
  }

  /** Every user sees the lock that each transaction holds on itself. Autovacuum has no user. */
  @Override
  public List<String> openTransactions(Connection connection, String table) throws SQLException {
    return Sql.texts(
        connection,
        "SELECT 'process ' || pid || ' in ' || virtualxid FROM pg_catalog.pg_locks"
            + " JOIN pg_catalog.pg_stat_activity USING (pid) WHERE locktype = 'virtualxid' AND granted"
            + " AND datname = current_database() AND usesysid IS NOT NULL AND pid <> pg_backend_pid()"
            + " UNION ALL SELECT 'prepared transaction ' || transaction"
            + " FROM pg_catalog.pg_prepared_xacts WHERE database = current_database()");
  }

  @Override
  String uniqueIndexes() {
    return ("SELECT i.indexrelid, COALESCE(a.attname, ''), i.indisprimary" + INDEXES)
        + " CROSS JOIN unnest(i.indkey) WITH ORDINALITY k(number, place)"
        + " LEFT JOIN pg_catalog.pg_attribute a ON a.attrelid = c.oid AND a.attnum = k.number"
        + " WHERE n.nspname = ? AND c.relname = ? AND i.indisunique AND i.indisvalid"
        + " AND i.indpred IS NULL AND k.place <= i.indnkeyatts ORDER BY 3 DESC, 1, k.place";
  }

  @Override
  String uniqueIndexesOnColumn() {
    return ("SELECT x.relname" + INDEXES + " JOIN pg_catalog.pg_class x ON x.oid = i.indexrelid")
        + " JOIN pg_catalog.pg_attribute a ON a.attrelid = c.oid"
        + " WHERE n.nspname = ? AND c.relname = ? AND a.attname = ? AND i.indisunique"
        + " AND (a.attnum = ANY (i.indkey[0:i.indnkeyatts - 1])"
        + " OR strpos(CAST(i.indexprs AS text), ':varattno ' || a.attnum || ' ') > 0) ORDER BY 1";
  }

  /** As a rule, policies do not apply to the owner or a superuser. */
  @Override
  public Optional<RowSecurity> rowSecurity(Connection connection, Table table) throws SQLException {
    String sql = "SELECT 1 WHERE pg_catalog.row_security_active(CAST(? AS text))";
    return Sql.exists(connection, sql, table.sql())
        ? Optional.of(new RowSecurity(table))
        : Optional.empty();
  }

  @Override
  public List<String> replicationWarnings(Connection connection, Table table) throws SQLException {
    String warning =
        "table %1$s is in publication %2$s and the dictionary tables are not, so a subscriber"
            + " cannot read rows that use a dictionary; create those tables there, and"
            + " refresh the subscription after: ALTER PUBLICATION %2$s ADD TABLE %3$s";
    return Sql.list(
        connection,
        PUBLISHED_WITHOUT_DICTIONARIES,
        row -> warning.formatted(table.name(), row.getString(1), row.getString(2)),
        table.sql(),
        table.sql());
  }

  /** A dump adds the primary key last. */
  @Override
  public boolean isBeingRestored(Connection connection, String table) throws SQLException {
    String sql =
        "SELECT 1 WHERE EXISTS (SELECT 1 FROM pg_catalog.pg_stat_activity"
            + " WHERE datname = current_database() AND application_name = 'pg_restore')"
            + " OR NOT EXISTS (SELECT 1 FROM pg_catalog.pg_index"
            + " WHERE indrelid = CAST(? AS regclass) AND indisunique)";
    return Sql.exists(connection, sql, table);
  }

  @Override
  public long bytesOnDisk(Connection connection, Table table) throws SQLException {
    return Sql.number(
        connection, PARTS + " SELECT sum(pg_total_relation_size(id)) FROM part", table.sql());
  }

  @Override
  public long estimateRows(Connection connection, Table table, Condition range)
      throws SQLException {
    PageSample pages = pageSample(connection, table, PAGES_FOR_AN_ESTIMATE).orElseThrow();
    return Math.round(range.count(connection, table.sql() + pages.clause()) / pages.share());
  }

  /** It goes by the size of the files, and so needs no statistics. */
  @Override
  public Optional<PageSample> pageSample(Connection connection, Table table, int pages)
      throws SQLException {
    String bytes = PARTS + " SELECT sum(pg_relation_size(id)) FROM part";
    double share =
        Math.min(1, pages * 8192.0 / Math.max(1, Sql.number(connection, bytes, table.sql())));
    String clause = " TABLESAMPLE SYSTEM (" + share * 100 + ") REPEATABLE (0)";
    return Optional.of(new PageSample(clause, "md5(CAST(t.ctid AS text) || t.tableoid)", share));
  }

  @Override
  public boolean numbersLargeObjects() {
    return true;
  }

  @Override
  public Optional<Condition> namesLargeObject(Connection connection, TableColumn text)
      throws SQLException {
    return Sql.exists(connection, "SELECT 1 FROM pg_catalog.pg_largeobject_metadata LIMIT 1")
        ? Optional.of(Condition.of(new PostgresLargeObjects(text).exists()))
        : Optional.empty();
  }

  @Override
  public boolean isMissingLargeObject(SQLException e) {
    return "42704".equals(e.getSQLState());
  }

  /** Without the cast, the server would leave out an XML declaration. */
  @Override
  public String content(TableColumn column) {
    if (column.kind() == TableColumn.Kind.LARGE_OBJECT) {
      return new PostgresLargeObjects(column).content();
    }
    return column.isXml() ? measurable(column) : column.sql();
  }

  @Override
  public String random() {
    return "random()";
  }

  @Override
  public String octetLength(TableColumn column) {
    return column.kind() == TableColumn.Kind.LARGE_OBJECT
        ? new PostgresLargeObjects(column).length()
        : super.octetLength(column);
  }

  /** Only a superuser can see what a large object takes on disk. */
  @Override
  public String sizeOnDisk(TableColumn column) {
    return column.kind() == TableColumn.Kind.LARGE_OBJECT
        ? octetLength(column)
        : "pg_column_size(" + column.sql() + ")";
  }

  @Override
  String measurable(TableColumn column) {
    // The driver reports an enum as VARCHAR.
    return column.isJson() || column.isXml() || column.jdbcType() == Types.VARCHAR
        ? "CAST(" + column.sql() + " AS text)"
        : column.sql();
  }

  @Override
  void bindText(PreparedStatement statement, int index, @Nullable String text) throws SQLException {
    statement.setObject(index, text, Types.OTHER); // The server infers the type.
  }

  /** The driver would set the session, which PgBouncer hands on to other clients. */
  @Override
  OptionalInt beginWriting(Connection connection) throws SQLException {
    super.beginLocking(connection);
    return OptionalInt.empty();
  }

  @Override
  public void beginLocking(Connection connection) throws SQLException {
    super.beginLocking(connection);
    Sql.update(connection, "SET LOCAL lock_timeout = '1s'");
  }

  @Override
  public String lockRows(Locked locked) {
    return switch (locked) {
      case SKIP -> " FOR NO KEY UPDATE SKIP LOCKED";
      case FAIL -> " FOR NO KEY UPDATE NOWAIT";
      case WAIT_A_SECOND -> " FOR NO KEY UPDATE";
    };
  }

  @Override
  public void lockDefinitions(Connection connection) throws SQLException {
    Sql.exists(connection, "SELECT pg_catalog.pg_advisory_xact_lock(?)", DEFINITIONS_LOCK);
  }

  @Override
  public void commitDurably(Connection connection) throws SQLException {
    Sql.texts(
        connection,
        "SELECT set_config('synchronous_commit', 'on', true) WHERE current_setting('synchronous_commit') = 'off'");
  }

  @Override
  public void searchOnly(Connection connection, String schema) throws SQLException {
    Sql.texts(
        connection,
        "SELECT pg_catalog.set_config('search_path', ?, true)",
        quote(schema) + ", pg_temp");
  }

  /** Others may be able to create a function of that name, so it must be the tables' owner's. */
  @Override
  public void cacheForSqlFunctions(Connection connection, String schema, String dictionaryId)
      throws SQLException {
    String prepare = quote(schema) + ".blobpress_prepare";
    if (Sql.exists(
        connection,
        "SELECT 1 FROM pg_catalog.pg_proc f, pg_catalog.pg_class t WHERE f.oid = to_regprocedure(?)"
            + " AND t.oid = to_regclass(?) AND pg_has_role(f.proowner, t.relowner, 'MEMBER')",
        prepare + "(text)",
        quote(schema) + "." + LibraryTables.DICTIONARIES)) {
      Sql.texts(connection, "SELECT " + prepare + "(CAST(? AS text))", dictionaryId);
    }
  }

  @Override
  boolean failureAbortsTransaction() {
    return true;
  }

  @Override
  public boolean isLockTimeout(SQLException e) {
    return "55P03".equals(e.getSQLState());
  }
}
