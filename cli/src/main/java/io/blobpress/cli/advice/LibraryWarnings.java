package io.blobpress.cli.advice;

import io.blobpress.cli.terminal.StandardError;
import io.blobpress.error.Diagnosis;
import java.util.Optional;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;

/** Until it is closed, shows the warnings that the library logs on this thread. */
public final class LibraryWarnings extends Handler implements AutoCloseable {
  private final Logger log = Logger.getLogger("io.blobpress");
  private final Thread thread = Thread.currentThread();
  private final StandardError messages;

  public LibraryWarnings(StandardError messages) {
    this.messages = messages;
    setLevel(Level.WARNING);
    log.addHandler(this);
  }

  @Override
  public void publish(LogRecord record) {
    if (isLoggable(record) && Thread.currentThread().equals(thread)) {
      Object[] parameters = record.getParameters();
      Optional<String> advised =
          parameters != null
                  && parameters.length == 1
                  && parameters[0] instanceof Diagnosis diagnosis
              ? Explanations.of(diagnosis)
              : Optional.empty();
      messages.line(
          "Warning: " + advised.orElseGet(() -> new SimpleFormatter().formatMessage(record)));
    }
  }

  @Override
  public void flush() {}

  @Override
  public void close() {
    log.removeHandler(this);
  }
}
