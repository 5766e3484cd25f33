package io.blobpress.internal.sql;

import java.sql.Types;

/**
 * Expressions on the table as {@code t} for the large objects that a column points to. In a text
 * column, a value that is no number stands for itself.
 */
record PostgresLargeObjects(TableColumn column) {
  private static final int OPEN_TO_READ = 0x40000;
  private static final int FROM_THE_END = 2;

  String exists() {
    return "EXISTS (SELECT FROM pg_catalog.pg_largeobject_metadata m WHERE m.oid = %s)"
        .formatted(number());
  }

  /** It fails for a missing object, which must never pass for SQL NULL. */
  String content() {
    return "COALESCE(pg_catalog.lo_get(%s), %s)".formatted(number(), ownBytes());
  }

  /** The first bytes, or SQL NULL for a number that is no object's. */
  String start(int count) {
    return "CASE WHEN %s THEN pg_catalog.lo_get(%s, 0, %s) END"
        .formatted(exists(), number(), count);
  }

  /** It seeks the object's end, and so reads none of it. */
  String length() {
    return ("CASE WHEN %1$s IS NULL THEN OCTET_LENGTH(%2$s) WHEN %3$s THEN"
            + " pg_catalog.lo_lseek64(pg_catalog.lo_open(%1$s, %4$s), 0, %5$s) ELSE %6$s END")
        .formatted(
            number(), ownBytes(), exists(), OPEN_TO_READ, FROM_THE_END, Dialect.MISSING_OBJECT);
  }

  /** Only CASE fixes the order of the tests. The first spares a long text from being read. */
  private String number() {
    return isText()
        ? ("CASE WHEN OCTET_LENGTH(%1$s) > 10 THEN NULL WHEN %1$s !~ '^[0123456789]+$' THEN NULL"
                + " WHEN CAST(%1$s AS bigint) <= 4294967295 THEN CAST(CAST(%1$s AS bigint) AS oid) END")
            .formatted(text())
        : "t." + column.sql();
  }

  private String ownBytes() {
    return isText() ? "pg_catalog.convert_to(" + text() + ", 'UTF8')" : "CAST(NULL AS bytea)";
  }

  private String text() {
    return "CAST(t." + column.sql() + " AS text)";
  }

  private boolean isText() {
    return column.jdbcType() == Types.VARCHAR || column.jdbcType() == Types.CHAR;
  }
}
