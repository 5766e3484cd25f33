package io.blobpress.testing;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;

/** Collects the library's warnings until it is closed. */
public final class LoggedWarnings extends Handler implements AutoCloseable {
  private final Logger logger = Logger.getLogger("io.blobpress");
  private final List<String> messages = new CopyOnWriteArrayList<>();

  private LoggedWarnings() {}

  public static LoggedWarnings collect() {
    LoggedWarnings warnings = new LoggedWarnings();
    warnings.logger.addHandler(warnings);
    return warnings;
  }

  public List<String> messages() {
    return List.copyOf(messages);
  }

  @Override
  public void publish(LogRecord entry) {
    if (entry.getLevel().equals(Level.WARNING)) {
      messages.add(new SimpleFormatter().formatMessage(entry));
    }
  }

  @Override
  public void flush() {}

  @Override
  public void close() {
    logger.removeHandler(this);
  }
}
