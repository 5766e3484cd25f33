package io.blobpress.stream;

import io.blobpress.BlobpressException;

/**
 * A stream was replaced or deleted while it was being read. All that was read so far is the old
 * content. Get the stream again and start over.
 */
public final class StreamChangedException extends BlobpressException {
  private static final long serialVersionUID = 1L;

  StreamChangedException(String reason) {
    super(reason, null);
  }
}
