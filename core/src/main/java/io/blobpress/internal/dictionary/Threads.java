package io.blobpress.internal.dictionary;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;

/** The life of the two background threads. */
final class Threads {
  private static final int STOP_SECONDS = 5;

  private Threads() {}

  static ThreadFactory daemons(String name) {
    return task -> {
      // Inherits no thread-locals: they could hold the creating thread's transaction.
      Thread thread = new Thread(null, task, name, 0, false);
      thread.setDaemon(true);
      return thread;
    };
  }

  /**
   * Cancels what waits and gives the running task a moment to end. It is not interrupted first,
   * because an interrupt during file access closes an embedded H2 database.
   */
  static void stop(ExecutorService executor) {
    executor.shutdown();
    try {
      if (executor.awaitTermination(STOP_SECONDS, TimeUnit.SECONDS)) {
        return;
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    for (Runnable waiting : executor.shutdownNow()) {
      if (waiting instanceof Future<?> future) {
        future.cancel(false);
      }
    }
  }
}
