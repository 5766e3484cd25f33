package io.blobpress.internal.dictionary;

import io.blobpress.internal.Fault;
import io.blobpress.internal.codec.ZstdDictionary;
import java.sql.Connection;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/**
 * Loads a dictionary for code that runs inside the database, with a connection and nothing else.
 */
public final class DirectLookup {
  private DirectLookup() {}

  /** Returns a checked dictionary, which the caller closes. */
  public static ZstdDictionary load(Connection connection, @Nullable String schema, int id)
      throws SQLException {
    DictionaryTables tables = DictionaryTables.locate(connection, schema);
    return tables
        .find(connection, ZstdDictionary.hex(id))
        .orElseThrow(
            () ->
                Fault.of(
                    Fault.Kind.DICTIONARY,
                    "value needs dictionary %s, which was not found in table %s; import it from the"
                        + " database where the row was written",
                    ZstdDictionary.hex(id),
                    tables.dictionaries()))
        .zstd();
  }
}
