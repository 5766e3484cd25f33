package io.blobpress.jdbi;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Logs each warning once. */
final class Warnings {
  private static final System.Logger LOG = System.getLogger("io.blobpress");

  private final Set<String> given = ConcurrentHashMap.newKeySet();

  void once(String message) {
    if (given.add(message)) {
      LOG.log(System.Logger.Level.WARNING, message);
    }
  }
}
