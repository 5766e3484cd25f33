package io.blobpress.benchmarks.endurance;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Threads that each repeat a step until they are closed. What one throws fails the run. */
final class Workers implements AutoCloseable {
  private final List<Thread> threads = new ArrayList<>();
  private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
  private volatile boolean closed;

  void repeat(Runnable step) {
    Thread thread =
        new Thread(
            () -> {
              while (!closed) {
                step.run();
              }
            });
    thread.setDaemon(true);
    thread.setUncaughtExceptionHandler((failed, cause) -> failure.compareAndSet(null, cause));
    threads.add(thread);
    thread.start();
  }

  /** Like {@link Checks#await}, but ends as soon as a worker fails. */
  void await(String what, BooleanSupplier condition) {
    Checks.await(
        what,
        () -> {
          rethrow();
          return condition.getAsBoolean();
        });
  }

  @Override
  public void close() {
    closed = true;
    Checks.await("the workers to end", () -> threads.stream().noneMatch(Thread::isAlive));
    rethrow();
  }

  private void rethrow() {
    Throwable cause = failure.getAndSet(null);
    if (cause != null) {
      throw new AssertionError("a worker failed", cause);
    }
  }
}
