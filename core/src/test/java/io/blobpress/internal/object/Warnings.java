package io.blobpress.internal.object;

import java.util.ArrayList;
import java.util.List;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Collects what the library logs on the test's own thread. */
final class Warnings extends Handler implements BeforeEachCallback, AfterEachCallback {
  final List<String> messages = new ArrayList<>();
  private final Logger logger = Logger.getLogger("io.blobpress");
  private final Thread thread = Thread.currentThread();

  @Override
  public void beforeEach(ExtensionContext context) {
    logger.addHandler(this);
  }

  @Override
  public void afterEach(ExtensionContext context) {
    logger.removeHandler(this);
  }

  @Override
  public void publish(LogRecord entry) {
    if (thread.equals(Thread.currentThread())) {
      messages.add(entry.getMessage());
    }
  }

  @Override
  public void flush() {}

  @Override
  public void close() {}
}
