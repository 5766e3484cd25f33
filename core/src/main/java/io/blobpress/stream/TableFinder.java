package io.blobpress.stream;

import io.blobpress.Blobpress;
import io.blobpress.internal.sql.LibraryTables;
import io.blobpress.internal.sql.NameScope;
import io.blobpress.internal.sql.Table;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Finds the store's tables on each connection, and searches the catalog once for each scope. */
final class TableFinder {
  private static final String STREAMS = "blobpress_streams";

  private final Blobpress press;
  private final @Nullable String schema;
  private final Map<NameScope, StreamTables> found = new ConcurrentHashMap<>();

  TableFinder(Blobpress press, @Nullable String schema) {
    this.press = press;
    this.schema = schema;
  }

  TableFinder in(String otherSchema) {
    return new TableFinder(press, otherSchema);
  }

  StreamTables find(Connection connection) throws SQLException {
    NameScope scope = NameScope.of(connection, STREAMS);
    StreamTables tables = found.get(scope);
    if (tables == null) {
      Table streams = LibraryTables.require(connection, schema, STREAMS);
      Table chunks = LibraryTables.require(connection, schema, "blobpress_stream_chunks");
      boolean fellBack =
          schema == null
              && scope.tableSchema() == null
              && streams
                  .dialect()
                  .librarySchema()
                  .filter(streams.schema()::equalsIgnoreCase)
                  .isPresent();
      Tenant tenant = fellBack ? Tenant.of(press, scope.defaultSchema()) : Tenant.UNRESTRICTED;
      tables =
          new StreamTables(
              streams.dialect(), scope.database(), streams.sql(), chunks.sql(), tenant);
      found.put(scope, tables);
    }
    return tables;
  }
}
