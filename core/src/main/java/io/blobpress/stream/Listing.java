package io.blobpress.stream;

import static java.util.Objects.requireNonNull;

import io.blobpress.DatabaseException;
import io.blobpress.internal.sql.Condition;
import io.blobpress.internal.sql.Pager;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Fetches the streams with a prefix page by page. All pages come from the tables of the first, on
 * whichever thread they are asked for.
 */
final class Listing {
  private static final int PAGE_SIZE = 500;

  private final StoreContext context;
  private @Nullable StreamTables tables;

  Listing(StoreContext context) {
    this.context = context;
  }

  Stream<StoredStream> streams(String prefix) {
    Condition range = Condition.of("name >= ?", prefix);
    Stream<StreamRow> rows =
        new Pager<StreamRow>(range, null, row -> Condition.of("name > ?", row.label().name()))
            .rows(PAGE_SIZE, pager -> page(pager, prefix));
    StreamTables found = requireNonNull(tables);
    return rows.filter(found.tenant()::mayUse).map(row -> new StoredStream(context, found, row));
  }

  private List<StreamRow> page(Pager<StreamRow> pager, String prefix) {
    try {
      return context
          .connections()
          .read(
              connection -> {
                if (tables == null) {
                  tables = context.tables().find(connection);
                } else {
                  tables.requireSameDatabase(connection, requireNonNull(pager.last()));
                }
                return tables.list(
                    connection,
                    pager.rest().and(tables.dialect().startsWith("name", prefix)),
                    PAGE_SIZE);
              });
    } catch (SQLException e) {
      throw new DatabaseException(e);
    }
  }
}
