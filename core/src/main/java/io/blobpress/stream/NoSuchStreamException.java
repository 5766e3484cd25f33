package io.blobpress.stream;

import io.blobpress.BlobpressException;

/** The store has no stream of the name that was asked for. */
public final class NoSuchStreamException extends BlobpressException {
  private static final long serialVersionUID = 1L;

  NoSuchStreamException(String name) {
    super(
        "there is no stream '" + name + "'; check the name, in which case and spaces count", null);
  }
}
