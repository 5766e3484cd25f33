package io.blobpress.spark;

import io.blobpress.Blobpress;
import io.blobpress.column.Column;
import java.io.Serializable;
import java.util.List;
import java.util.function.Function;

/** All that the driver or a task needs to open a column. */
record ColumnAddress(
    Database database,
    Setup<Blobpress.Builder> settings,
    String table,
    String value,
    List<String> key,
    Setup<Column> changes)
    implements Serializable {

  ColumnAddress with(Setup<Column> more) {
    Setup<Column> earlier = changes;
    return new ColumnAddress(
        database, settings, table, value, key, column -> more.apply(earlier.apply(column)));
  }

  <T> T open(Function<Column, T> work) {
    return database.open(
        settings,
        (press, connections) -> {
          database.hasDictionaries(press);
          Column column = Column.of(press, connections, table, value, key.toArray(String[]::new));
          return work.apply(changes.apply(column));
        });
  }
}
