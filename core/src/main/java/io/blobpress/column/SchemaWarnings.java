package io.blobpress.column;

import io.blobpress.internal.sql.Table;
import java.lang.System.Logger.Level;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;

/** Warns, once for a column, of what in its database a dictionary would break. */
final class SchemaWarnings {
  private static final System.Logger LOG = System.getLogger("io.blobpress");

  private final AtomicBoolean given = new AtomicBoolean();

  void give(Column column) {
    if (given.get()) {
      return;
    }
    Table table = column.table().table();
    List<String> warnings =
        column.transaction(
            connection -> {
              List<String> found =
                  new ArrayList<>(table.dialect().replicationWarnings(connection, table));
              table.uniqueValueWarning(connection, column.value()).ifPresent(found::add);
              return found;
            });
    if (!given.getAndSet(true)) {
      warnings.forEach(warning -> LOG.log(Level.WARNING, warning));
    }
  }
}
