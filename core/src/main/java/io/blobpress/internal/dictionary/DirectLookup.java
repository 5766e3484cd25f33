package io.blobpress.internal.dictionary;

import io.blobpress.format.Codec;
import io.blobpress.internal.Fault;
import io.blobpress.internal.codec.ContentId;
import io.blobpress.internal.codec.TrainedModel;
import java.lang.ref.SoftReference;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Loads a dictionary for code that runs inside the database, with a connection and nothing else.
 */
public final class DirectLookup {
  /** Parsing a phrase model takes far longer than a row does. Memory pressure drops them. */
  private static final Map<Integer, SoftReference<Dictionary>> MODELS = new ConcurrentHashMap<>();

  private DirectLookup() {}

  /** Returns a checked dictionary, which the caller closes. */
  public static TrainedModel load(Connection connection, @Nullable String schema, int id)
      throws SQLException {
    DictionaryTables tables = DictionaryTables.locate(connection, schema);
    SoftReference<Dictionary> kept = MODELS.get(id);
    Dictionary known = kept == null ? null : kept.get();
    if (known != null && tables.holds(connection, known.entry())) {
      return known.model();
    }
    Dictionary found =
        tables
            .find(connection, ContentId.hex(id))
            .orElseThrow(
                () ->
                    Fault.of(
                        Fault.Kind.DICTIONARY,
                        "value needs dictionary %s, which was not found in table %s; import it from the"
                            + " database where the row was written",
                        ContentId.hex(id),
                        tables.dictionaries()));
    if (found.entry().codec() == Codec.PHRASE) {
      MODELS.put(id, new SoftReference<>(found));
    }
    return found.model();
  }
}
