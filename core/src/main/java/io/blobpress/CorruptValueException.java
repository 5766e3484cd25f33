package io.blobpress;

import org.jspecify.annotations.Nullable;

/** A stored value is cut, padded or damaged. */
public final class CorruptValueException extends BlobpressException {
  private static final long serialVersionUID = 1L;

  /** Creates an exception whose message names the cause and the way out. */
  public CorruptValueException(String reason, @Nullable Throwable cause) {
    super(reason, cause);
  }
}
