package io.blobpress.cli.terminal;

import org.jspecify.annotations.Nullable;

/** The data or the database is at fault. The message has the cause and the next step. */
public final class Failure extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public Failure(String message) {
    this(message, null);
  }

  public Failure(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
