package io.blobpress.stream;

import io.blobpress.Blobpress;
import io.blobpress.internal.sql.LibraryTables;
import io.blobpress.internal.sql.Table;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Remembers the store's tables for each scope, so that the catalog is searched once for each. */
final class StreamTableCache {
  private final Blobpress press;
  private final LibraryTables library;
  private final Map<LibraryTables.Scope, StreamTables> found = new ConcurrentHashMap<>();

  StreamTableCache(Blobpress press, @Nullable String schema) {
    this.press = press;
    this.library = new LibraryTables(schema);
  }

  StreamTableCache in(String otherSchema) {
    return new StreamTableCache(press, otherSchema);
  }

  /** For a transaction that is going to write, before it has read. */
  StreamTables findForWriting(Connection connection) throws SQLException {
    library.lockForWriting(connection, LibraryTables.STREAMS);
    return find(connection);
  }

  StreamTables find(Connection connection) throws SQLException {
    LibraryTables.Scope scope = LibraryTables.Scope.of(connection, LibraryTables.STREAMS);
    StreamTables tables = found.get(scope);
    if (tables == null) {
      Table streams = library.require(connection, LibraryTables.STREAMS);
      Table chunks = library.require(connection, "blobpress_stream_chunks");
      Tenant tenant =
          library.fellBack(streams, scope)
              ? Tenant.of(press, scope.defaultSchema())
              : Tenant.UNRESTRICTED;
      tables =
          new StreamTables(
              streams.dialect(), scope.database(), streams.sql(), chunks.sql(), tenant);
      found.put(scope, tables);
    }
    return tables;
  }
}
