package io.blobpress.internal.phrase;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;

/**
 * The rows that a model learns from, cut into runs of neighbours. Neighbours are often near twins,
 * so the trainer believes what it sees in several runs, not what it sees often.
 */
final class TrainingRows {
  /** At most 32, so that a set of runs fits an int. */
  static final int RUNS = 24;

  private static final int MAX_BYTES = 8 << 20;
  private static final int MAX_ROWS = 1 << 18;
  private static final int MAX_ROW_BYTES = 128 << 10;

  private final List<byte[]> rows = new ArrayList<>();
  private int bytes;

  /** Of a sample that is too large, keeps rows at even steps. */
  TrainingRows(List<byte[]> samples) {
    long total = samples.stream().mapToLong(TrainingRows::cost).sum();
    long credit = 0;
    long seen = 0;
    for (byte[] sample : samples) {
      seen += cost(sample);
      if (sample.length > 0 && credit <= (double) seen / total * MAX_BYTES) {
        credit += cost(sample);
        rows.add(sample.length > MAX_ROW_BYTES ? Arrays.copyOf(sample, MAX_ROW_BYTES) : sample);
        bytes += Math.min(sample.length, MAX_ROW_BYTES);
      }
    }
  }

  private static long cost(byte[] sample) {
    return Math.max(MAX_BYTES / MAX_ROWS, Math.min(sample.length, MAX_ROW_BYTES));
  }

  int count() {
    return rows.size();
  }

  int bytes() {
    return bytes;
  }

  /** Every pass over the rows comes here, so this is also where it notices an interrupt. */
  byte[] get(int row) {
    checkInterrupt();
    return rows.get(row);
  }

  int run(int row) {
    return row * RUNS / rows.size();
  }

  static void checkInterrupt() {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("phrase model training was interrupted");
    }
  }
}
