package io.blobpress.column.internal.rewriting;

import io.blobpress.BlobpressException;
import io.blobpress.column.internal.keys.RowKey;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What is to become of one row. */
public sealed interface RowPlan {
  RowKey key();

  /** The row is left alone: it is current, or SQL NULL. */
  record Keep(RowKey key, long size) implements RowPlan {}

  /** The row is left alone, and reported as failed. */
  record Fail(RowKey key, BlobpressException error) implements RowPlan {}

  /** The database does not take the new value, so the job will not be complete. */
  record Refused(RowKey key, BlobpressException error) implements RowPlan {}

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
   * @param basis the row's stored values that it was made from; it is not written if they have
   *     changed
   * @param signedAsPlain whether the value was taken as plain though it has a format's signature
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Write(
      RowKey key,
      Effect effect,
      List<byte @Nullable []> basis,
      long sizeBefore,
      byte @Nullable [] stored,
      boolean signedAsPlain)
      implements RowPlan {
    public long sizeAfter() {
      return stored == null ? 0 : stored.length;
    }
  }
}
