package io.blobpress;

import org.jspecify.annotations.Nullable;

/** A dictionary is missing or altered, or there is no place to keep one. */
public final class DictionaryException extends BlobpressException {
  private static final long serialVersionUID = 1L;

  /** Creates an exception whose message names the cause and the way out. */
  public DictionaryException(String reason, @Nullable Throwable cause) {
    super(reason, cause);
  }
}
