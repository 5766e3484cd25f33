package io.blobpress.column;

import io.blobpress.BlobpressException;
import java.io.Serializable;

/**
 * A row that could not be read or rewritten, and was left as it is.
 *
 * @param key the row's key
 * @param error the cause and the way out; its message starts with the column and the key
 */
public record RowFailure(Key key, BlobpressException error) implements Serializable {}
