package io.blobpress.stream;

import io.blobpress.DatabaseException;
import io.blobpress.internal.sql.SqlFunction;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Fetches the streams with a prefix page by page. All pages come from the tables of the first, on
 * whichever thread they are asked for.
 */
record Listing(Storage storage, String prefix) {
  private static final int PAGE_SIZE = 500;

  private record Page(StreamTables tables, List<StreamRow> rows) {}

  Stream<StoredStream> streams() {
    Page first = read(connection -> page(connection, storage.finder().find(connection), null));
    StreamTables tables = first.tables();
    return Stream.iterate(first, page -> !page.rows().isEmpty(), this::next)
        .flatMap(page -> page.rows().stream())
        .filter(tables.tenant()::mayUse)
        .map(row -> new StoredStream(storage, tables, row));
  }

  private Page next(Page page) {
    if (page.rows().size() < PAGE_SIZE) {
      return new Page(page.tables(), List.of());
    }
    StreamRow last = page.rows().get(PAGE_SIZE - 1);
    return read(
        connection -> {
          page.tables().requireSameDatabase(connection, last);
          return page(connection, page.tables(), last.label().name());
        });
  }

  private Page page(Connection connection, StreamTables tables, @Nullable String after)
      throws SQLException {
    return new Page(tables, tables.list(connection, prefix, after, PAGE_SIZE));
  }

  private Page read(SqlFunction<Connection, Page> query) {
    try {
      return storage.connections().read(query);
    } catch (SQLException e) {
      throw new DatabaseException(e);
    }
  }
}
