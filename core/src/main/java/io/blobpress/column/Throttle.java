package io.blobpress.column;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Holds the workers of one run to a common rate, until the run is stopped. */
final class Throttle {
  private final double rowsPerSecond;
  private final CountDownLatch stopped = new CountDownLatch(1);
  private long rowsCharged;
  private long due = System.nanoTime();

  Throttle(double rowsPerSecond) {
    this.rowsPerSecond = rowsPerSecond;
  }

  /**
   * Pauses after a batch.
   *
   * @param began when the batch began, by {@link System#nanoTime}
   * @param rows those of the whole run so far
   */
  void pause(long began, long rows) {
    try {
      boolean unused = stopped.await(charge(began, rows) - System.nanoTime(), TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Time that went unused before the batch is not made up for. */
  private synchronized long charge(long began, long rows) {
    long fresh = Math.max(0, rows - rowsCharged);
    rowsCharged += fresh;
    due = (due - began > 0 ? due : began) + (long) (fresh * 1e9 / rowsPerSecond);
    return due;
  }

  void stop() {
    stopped.countDown();
  }

  boolean isStopped() {
    return stopped.getCount() == 0 || Thread.currentThread().isInterrupted();
  }
}
