package io.blobpress;

import org.jspecify.annotations.Nullable;

/**
 * A stored value is in no format that the profile reads, or was written by a newer release; or a
 * value cannot be written in the format of the profile.
 */
public final class UnknownFormatException extends BlobpressException {
  private static final long serialVersionUID = 1L;

  /** Creates an exception whose message names the cause and the way out. */
  public UnknownFormatException(String reason, @Nullable Throwable cause) {
    super(reason, cause);
  }
}
