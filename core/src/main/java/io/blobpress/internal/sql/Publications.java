package io.blobpress.internal.sql;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;

/** Finds PostgreSQL publications that send a table's rows without their dictionaries. */
public final class Publications {
  /** From the catalog alone, since the user may have no right to read the dictionaries. */
  private static final String DEFAULT_SCHEMA =
      "SELECT s.oid FROM pg_catalog.pg_class o JOIN pg_catalog.pg_namespace s ON s.oid = o.relnamespace"
          + " WHERE o.relname = 'blobpress_dictionaries'"
          + " AND (pg_catalog.pg_table_is_visible(o.oid) OR s.nspname = 'blobpress')"
          + " ORDER BY pg_catalog.pg_table_is_visible(o.oid) DESC LIMIT 1";

  /** A publication lists a partitioned table either by its partitions or by one above them. */
  private static final String LACKING =
      TableFacts.PARTS
          + ", listed AS (SELECT pubname, c.oid AS id FROM pg_catalog.pg_publication_tables p"
          + " JOIN pg_catalog.pg_namespace n ON n.nspname = p.schemaname"
          + " JOIN pg_catalog.pg_class c ON c.relnamespace = n.oid AND c.relname = p.tablename)"
          + " SELECT quote_ident(p.pubname), string_agg(format('%I.%I', n.nspname, d.relname), ', '"
          + " ORDER BY n.nspname, d.relname) FROM (SELECT DISTINCT pubname FROM listed"
          + " WHERE id IN (SELECT id FROM part UNION SELECT CAST(relid AS oid)"
          + " FROM pg_catalog.pg_partition_ancestors(CAST(? AS regclass)))) p"
          + " CROSS JOIN pg_catalog.pg_class d JOIN pg_catalog.pg_namespace n ON n.oid = d.relnamespace"
          + " WHERE d.relname IN ('blobpress_dictionaries', 'blobpress_profiles') AND d.relkind = 'r'"
          + " AND n.oid = COALESCE(("
          + DEFAULT_SCHEMA
          + "), n.oid)"
          + " AND (p.pubname, d.oid) NOT IN (SELECT pubname, id FROM listed)"
          + " GROUP BY 1 ORDER BY 1";

  private Publications() {}

  /**
   * Returns what to tell the user of each such publication. If the dictionary tables are not where
   * the library looks by default, those of any schema count.
   */
  public static List<String> warnings(Connection connection, Table table) throws SQLException {
    if (table.dialect() != Dialect.POSTGRESQL) {
      return List.of();
    }
    return Sql.list(
        connection,
        LACKING,
        row ->
            ("table %1$s is in publication %2$s and the dictionary tables are not, so a subscriber"
                    + " cannot read rows that use a dictionary; create those tables there, and"
                    + " refresh the subscription after: ALTER PUBLICATION %2$s ADD TABLE %3$s")
                .formatted(table.name(), row.getString(1), row.getString(2)),
        table.sql(),
        table.sql());
  }
}
