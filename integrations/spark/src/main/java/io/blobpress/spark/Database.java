package io.blobpress.spark;

import io.blobpress.Blobpress;
import io.blobpress.DatabaseException;
import java.io.Serializable;
import java.util.function.BiFunction;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * A database with its dictionaries, which the driver or a task opens for one piece of work.
 *
 * @param schema that of the library's tables, if they are not where it looks by itself
 */
record Database(Login login, @Nullable String schema) implements Serializable {
  private static final String NO_SUCH_TABLE = "42S02";

  <T> T open(Setup<Blobpress.Builder> settings, BiFunction<Blobpress, DataSource, T> work) {
    try (Connections connections = new Connections(login)) {
      Blobpress.Builder builder = settings.apply(Blobpress.builder());
      try (Blobpress press =
          (schema == null
                  ? builder.dictionaries(connections)
                  : builder.dictionaries(connections, schema))
              .build()) {
        return work.apply(press, connections);
      }
    }
  }

  /**
   * Fails if the dictionaries cannot be loaded, where building only warns: a task would then take
   * the dictionary away from every row. A database need not have their tables, unless it was said
   * where they are.
   */
  boolean hasDictionaries(Blobpress press) {
    try {
      press.dictionaries().refresh();
      return true;
    } catch (DatabaseException e) {
      if (schema == null && NO_SUCH_TABLE.equals(e.getCause().getSQLState())) {
        return false;
      }
      throw e;
    }
  }
}
