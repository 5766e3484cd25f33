package io.blobpress;

import org.jspecify.annotations.Nullable;

/** The native library of a codec cannot be loaded. The other codecs still work. */
public final class CodecUnavailableException extends BlobpressException {
  private static final long serialVersionUID = 1L;

  /** Creates an exception whose message names the cause and the way out. */
  public CodecUnavailableException(String reason, @Nullable Throwable cause) {
    super(reason, cause);
  }
}
