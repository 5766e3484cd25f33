package io.blobpress.internal.dictionary;

import io.blobpress.internal.Fault;
import io.blobpress.internal.codec.ContentId;
import io.blobpress.internal.codec.TrainedModel;
import java.sql.Connection;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/**
 * Loads a dictionary for code that runs inside the database, with a connection and nothing else.
 */
public final class DirectLookup {
  private DirectLookup() {}

  /** Returns a checked dictionary, which the caller closes. */
  public static TrainedModel load(Connection connection, @Nullable String schema, int id)
      throws SQLException {
    DictionaryTables tables = DictionaryTables.locate(connection, schema);
    return tables
        .find(connection, ContentId.hex(id))
        .orElseThrow(
            () ->
                Fault.of(
                    Fault.Kind.DICTIONARY,
                    "value needs dictionary %s, which was not found in table %s; import it from the"
                        + " database where the row was written",
                    ContentId.hex(id),
                    tables.dictionaries()))
        .model();
  }
}
