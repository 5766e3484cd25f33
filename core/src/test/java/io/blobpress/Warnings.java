package io.blobpress;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Filter;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;

/** Collects what the library logs until it is closed. */
public final class Warnings implements AutoCloseable {
  private final Logger log = Logger.getLogger("io.blobpress");
  private final Filter previous = log.getFilter();
  private final List<String> lines = new CopyOnWriteArrayList<>();

  public Warnings() {
    log.setFilter(
        entry -> {
          lines.add(new SimpleFormatter().formatMessage(entry));
          return false;
        });
  }

  public List<String> lines() {
    return lines;
  }

  @Override
  public void close() {
    log.setFilter(previous);
  }
}
