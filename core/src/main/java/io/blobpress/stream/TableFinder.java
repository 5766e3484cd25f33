package io.blobpress.stream;

import io.blobpress.internal.sql.LibraryTables;
import io.blobpress.internal.sql.Table;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Finds the store's tables once for each default schema, so that connections of different tenants
 * never reach each other's streams.
 */
final class TableFinder {
  private record Place(@Nullable String url, @Nullable String catalog, @Nullable String schema) {}

  private final @Nullable String schema;
  private final Map<Place, StreamTables> found = new ConcurrentHashMap<>();

  TableFinder(@Nullable String schema) {
    this.schema = schema;
  }

  StreamTables find(Connection connection) throws SQLException {
    Place place =
        new Place(
            connection.getMetaData().getURL(), connection.getCatalog(), connection.getSchema());
    StreamTables tables = found.get(place);
    if (tables == null) {
      Table streams = LibraryTables.require(connection, schema, "blobpress_streams");
      Table chunks = LibraryTables.require(connection, schema, "blobpress_stream_chunks");
      tables = new StreamTables(streams.dialect(), streams.sql(), chunks.sql());
      found.put(place, tables);
    }
    return tables;
  }
}
