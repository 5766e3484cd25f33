package io.blobpress.benchmarks.endurance;

import java.time.Duration;
import java.util.Locale;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** What a run demands. A check that fails ends the run with an exception. */
final class Checks {
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  private Checks() {}

  static void require(boolean condition, String problem) {
    if (!condition) {
      throw new AssertionError(problem);
    }
  }

  static void await(String what, BooleanSupplier condition) {
    long start = System.nanoTime();
    while (!condition.getAsBoolean()) {
      require(System.nanoTime() - start < PATIENCE.toNanos(), "waited in vain for " + what);
      LockSupport.parkNanos(50_000_000);
    }
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation would be one more dependency.
  static void report(String format, Object... arguments) {
    System.out.println(String.format(Locale.ROOT, format, arguments));
  }
}
