package io.blobpress.cli;

import org.jspecify.annotations.Nullable;

/** The data or the database is at fault. The message has the cause and the next step. */
final class Failure extends RuntimeException {
  private static final long serialVersionUID = 1L;

  Failure(String message) {
    this(message, null);
  }

  Failure(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
