package io.blobpress.column;

import io.blobpress.BlobpressException;
import io.blobpress.CodecUnavailableException;

/**
 * A row that could not be read or rewritten, and was left as it is.
 *
 * @param key the row's key
 * @param error the cause and the way out; its message starts with the column and the key
 */
public record RowFailure(Key key, BlobpressException error) {
  /** A missing native library is no fault of one row, and is thrown on. */
  static RowFailure of(Column column, Key key, BlobpressException error) {
    if (error instanceof CodecUnavailableException) {
      throw error;
    }
    return new RowFailure(key, error.at(column + ", key " + key));
  }
}
