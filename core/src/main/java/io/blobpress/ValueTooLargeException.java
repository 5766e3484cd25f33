package io.blobpress;

import org.jspecify.annotations.Nullable;

/** A value is over the size limit, or does not fit its column or the packet limit of the server. */
public final class ValueTooLargeException extends BlobpressException {
  private static final long serialVersionUID = 1L;

  /** Creates an exception whose message names the cause and the way out. */
  public ValueTooLargeException(String reason, @Nullable Throwable cause) {
    super(reason, cause);
  }
}
