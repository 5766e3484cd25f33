package io.blobpress;

import org.jspecify.annotations.Nullable;

/** An object or text cannot be turned into bytes, or intact bytes cannot be turned back. */
public final class SerializationException extends BlobpressException {
  private static final long serialVersionUID = 1L;

  /** Creates an exception whose message names the cause and the way out. */
  public SerializationException(String reason, @Nullable Throwable cause) {
    super(reason, cause);
  }
}
