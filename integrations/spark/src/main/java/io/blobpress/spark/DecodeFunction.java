package io.blobpress.spark;

import io.blobpress.Blobpress;
import io.blobpress.BlobpressException;
import io.blobpress.DictionaryException;
import io.blobpress.error.Diagnosis;
import io.blobpress.error.Diagnosis.Problem;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.api.java.UDF1;
import org.jspecify.annotations.Nullable;

/**
 * One of the two SQL functions.
 *
 * @param database where to look for a dictionary that is newer than the broadcast, if anywhere
 */
record DecodeFunction(
    Broadcast<ExecutorPress> shared,
    Setup<Blobpress.Builder> settings,
    @Nullable Database database,
    boolean text)
    implements UDF1<@Nullable Object, @Nullable Object> {
  /** The first may be another task's, and have begun before the dictionary was published. */
  private static final int MOST_UPDATES = 2;

  @Override
  public @Nullable Object call(@Nullable Object value) {
    if (value == null) {
      return null;
    }
    if (!(value instanceof byte[] stored)) {
      throw new IllegalArgumentException(
          "the argument is not binary; for Base64 or plain text, pass CAST(column AS BINARY)");
    }
    Blobpress press = shared.value().get(settings);
    for (int updates = 0; ; updates++) {
      try {
        return text ? press.decodeText(stored) : press.decode(stored);
      } catch (DictionaryException e) {
        Diagnosis missing =
            e.diagnosis()
                .filter(why -> why.problem() == Problem.MISSING_DICTIONARY)
                .orElseThrow(() -> e);
        if (database == null || updates == MOST_UPDATES) {
          throw advised(missing);
        }
        press = shared.value().update(press, settings, database);
      }
    }
  }

  /** The library's own advice is for its builder. */
  private BlobpressException advised(Diagnosis missing) {
    String advice =
        database == null
            ? "register the functions again, from a database or an export that has it"
            : "import it from the database where the row was written";
    String id = missing.names().get(0);
    return new DictionaryException(
            "value needs dictionary " + id + ", which was not found; " + advice, null)
        .diagnosed(missing);
  }
}
