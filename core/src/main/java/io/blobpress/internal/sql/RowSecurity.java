package io.blobpress.internal.sql;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What PostgreSQL's row-level security keeps from a user to whom it applies. No error shows it. */
public record RowSecurity(Table table) {
  /** The way out, for the end of a message. */
  public static final String ADVICE =
      "connect as a user with BYPASSRLS, or add a policy that admits this user to every row";

  private static final Pattern QUOTED_OR_MARKER = Pattern.compile("'[^']*'|\"[^\"]*\"|\\?");

  /** The size of the table, and what this session has read of it before any policy filtered it. */
  private record Reads(long pagesOnDisk, long pages, long rows) {}

  /**
   * Says why the user cannot be known to see every row. It counts the table and compares the result
   * with the rows that the server read for that count. It needs an open transaction.
   */
  public Optional<String> hiddenRows(Connection connection) throws SQLException {

    // This process must read every page itself: no worker, no partition left out, and no index.
    Sql.update(connection, "SET LOCAL max_parallel_workers_per_gather = 0");
    Sql.update(connection, "SET LOCAL enable_partition_pruning = off");
    Sql.update(connection, "SET LOCAL constraint_exclusion = off");
    String count = "SELECT COUNT(*) FROM " + table.sql() + " TABLESAMPLE SYSTEM (100)";
    Reads before = reads(connection);
    long visible = Sql.number(connection, count);
    Reads after = reads(connection);
    long rows = after.rows() - before.rows();
    // A policy that is false whatever the row stops the query before it reads a page.
    if (rows == visible && after.pages() - before.pages() >= before.pagesOnDisk()) {
      return Optional.empty();
    }
    String hidden =
        rows > visible
            ? String.format(Locale.ROOT, "hides %,d of the %,d rows", rows - visible, rows)
            : "may hide rows";
    return Optional.of(
        "row-level security %s of table %s from this user; %s"
            .formatted(hidden, table.name(), ADVICE));
  }

  private Reads reads(Connection connection) throws SQLException {
    return Sql.list(
            connection,
            PostgresDialect.PARTS
                + " SELECT sum(pg_relation_size(id)) / CAST(current_setting('block_size') AS int),"
                + " sum(pg_stat_get_xact_blocks_fetched(id)),"
                + " sum(pg_stat_get_xact_tuples_returned(id)) FROM part",
            row -> new Reads(row.getLong(1), row.getLong(2), row.getLong(3)),
            table.sql())
        .get(0);
  }

  /**
   * A condition on the table as {@code t} for the rows that policies keep this user from updating,
   * which takes no lock to test.
   */
  public Condition notUpdatable(Connection connection) throws SQLException {

    List<String> anyOf = new ArrayList<>(policies(connection, true));
    anyOf.add("false");
    List<String> allOf = new ArrayList<>(policies(connection, false));
    allOf.add("(" + String.join(" OR ", anyOf) + ")");
    // A policy calls the table by its own name.
    return Condition.of(
        "EXISTS (SELECT FROM (SELECT t.*) AS %s WHERE (%s) IS NOT TRUE)"
            .formatted(table.dialect().quote(table.name()), String.join(" AND ", allOf)));
  }

  private List<String> policies(Connection connection, boolean permissive) throws SQLException {
    return Sql.list(
        connection,
        "SELECT pg_catalog.pg_get_expr(polqual, polrelid) FROM pg_catalog.pg_policy"
            + " WHERE polrelid = CAST(? AS regclass) AND polpermissive = ? AND polcmd IN ('w', '*')"
            + " AND polqual IS NOT NULL AND EXISTS (SELECT FROM unnest(polroles) r"
            + " WHERE CASE r WHEN 0 THEN true ELSE pg_catalog.pg_has_role(r, 'USAGE') END)",
        row -> "(" + escapeMarkers(row.getString(1)) + ")",
        table.sql(),
        permissive);
  }

  /** The driver would take the question mark of a JSON operator for a parameter. */
  private static String escapeMarkers(String sql) {
    return QUOTED_OR_MARKER
        .matcher(sql)
        .replaceAll(
            found -> found.group().equals("?") ? "??" : Matcher.quoteReplacement(found.group()));
  }
}
