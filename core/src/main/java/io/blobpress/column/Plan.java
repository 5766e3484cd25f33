package io.blobpress.column;

import io.blobpress.BlobpressException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What is to become of one row. */
sealed interface Plan {
  Key key();

  /** Nothing: it is current, or SQL NULL. */
  record Keep(Key key, long size) implements Plan {}

  /** Nothing, and it is reported. */
  record Fail(Key key, BlobpressException error) implements Plan {}

  /** Nothing, because the database does not take its new value; the job is then not complete. */
  record Refused(Key key, BlobpressException error) implements Plan {}

  /** What a write does to the row's original value. */
  enum Effect {
    KEEPS,
    FILLS,
    REPLACES,
    ERASES
  }

  /**
   * A new stored value, or null for SQL NULL.
   *
   * @param basis the row's stored values that it was made from; if they have changed, it is void
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Write(
      Key key,
      Effect effect,
      List<byte @Nullable []> basis,
      long sizeBefore,
      byte @Nullable [] stored)
      implements Plan {
    long sizeAfter() {
      return stored == null ? 0 : stored.length;
    }
  }
}
