package io.blobpress.benchmarks.database;

import io.blobpress.benchmarks.ScratchDatabase;
import java.util.List;
import org.jdbi.v3.core.Handle;

/** What differs between the databases measured. */
enum Server {
  POSTGRESQL(
      "bytea",
      List.of(
          Way.plain("pglz", "bytea COMPRESSION pglz"), Way.plain("lz4", "bytea COMPRESSION lz4"))),
  MARIADB("LONGBLOB", List.of(Way.plain("plain", "LONGBLOB"))),
  H2("VARBINARY", List.of(Way.plain("plain", "VARBINARY")));

  private final String binaryType;

  @SuppressWarnings("ImmutableEnumChecker") // Lists of stateless functions.
  private final List<Way> plainWays;

  Server(String binaryType, List<Way> plainWays) {
    this.binaryType = binaryType;
    this.plainWays = plainWays;
  }

  static Server of(ScratchDatabase database) {
    return database.isPostgreSql() ? POSTGRESQL : database.isH2() ? H2 : MARIADB;
  }

  /** The drivers' best ordinary settings, the same for every way. */
  static String tuned(String url) {
    return url.startsWith("jdbc:postgresql:")
        ? url + (url.contains("?") ? "&" : "?") + "prepareThreshold=-1&reWriteBatchedInserts=true"
        : url;
  }

  String binaryType() {
    return binaryType;
  }

  /** The uncompressed columns, of which the best is the one to beat. */
  List<Way> plainWays() {
    return plainWays;
  }

  /** Further columns, whose size alone is reported. */
  List<Way> sizeOnlyWays(boolean json) {
    return switch (this) {
      case POSTGRESQL ->
          json ? List.of(Way.text("text"), Way.text("jsonb")) : List.of(Way.text("text"));
      case MARIADB -> List.of(Way.plain("COMPRESSED", "LONGBLOB COMPRESSED"));
      case H2 -> List.of();
    };
  }

  void create(Handle handle, String table, Way way) {
    handle.execute(
        "CREATE TABLE "
            + table
            + " (id BIGINT PRIMARY KEY, payload "
            + way.columnType()
            + ")"
            + (this == POSTGRESQL ? " WITH (autovacuum_enabled = false)" : ""));
  }

  /** Brings a filled table to rest, as it would be some time after loading. */
  void settle(Handle handle, String table) {
    switch (this) {
      case POSTGRESQL -> handle.execute("VACUUM ANALYZE " + table);
      case MARIADB -> handle.createQuery("ANALYZE TABLE " + table).mapToMap().list();
      case H2 -> handle.execute("CHECKPOINT");
    }
  }

  /** The table's bytes on disk; on PostgreSQL with TOAST and without the key's index. */
  long size(Handle handle, String table) {
    String query =
        switch (this) {
          case POSTGRESQL -> "SELECT pg_table_size(CAST(? AS regclass))";
          case MARIADB ->
              "SELECT data_length FROM information_schema.tables WHERE table_schema = DATABASE() AND table_name = ?";
          case H2 -> "SELECT DISK_SPACE_USED(?)";
        };
    return handle.select(query, table).mapTo(long.class).one();
  }

  /** The bytes of the key's index, where that is apart from the table. */
  long indexSize(Handle handle, String table) {
    return this == POSTGRESQL
        ? handle
            .select("SELECT pg_indexes_size(CAST(? AS regclass))", table)
            .mapTo(long.class)
            .one()
        : 0;
  }

  /** The bytes of write-ahead log that the server has written so far; 0 on H2, which has none. */
  long logPosition(Handle handle) {
    return switch (this) {
      case POSTGRESQL ->
          handle.select("SELECT pg_current_wal_insert_lsn() - '0/0'").mapTo(long.class).one();
      case MARIADB ->
          handle
              .select("SHOW GLOBAL STATUS LIKE 'Innodb_lsn_current'")
              .map((row, context) -> row.getLong(2))
              .one();
      case H2 -> 0;
    };
  }
}
