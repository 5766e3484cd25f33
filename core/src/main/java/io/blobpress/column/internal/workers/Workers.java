package io.blobpress.column.internal.workers;

import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The threads of one run. The thread that started them serves them meanwhile: whatever may depend
 * on its thread locals, or is not thread-safe, is passed back to it.
 */
public final class Workers {
  private final Thread jobThread = Thread.currentThread();
  private final BlockingQueue<Runnable> requests = new LinkedBlockingQueue<>();
  private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
  private int running;

  /**
   * Runs {@code work} on so many threads, and returns when all have ended. The first failure is
   * then thrown.
   *
   * @param stop makes the work end soon; called after a failure or an interrupt
   */
  public void run(int count, Runnable work, Runnable stop) {
    if (count == 1) {
      work.run();
      return;
    }
    Runnable worker =
        () -> {
          attempt(work, stop);
          requests.add(() -> running--);
        };
    attempt(
        () -> {
          for (; running < count; running++) {
            new Thread(worker, "blobpress-worker-" + (running + 1)).start();
          }
        },
        stop);
    serve(stop);
    Throwable first = failure.get();
    if (first != null) {
      throw unchecked(first);
    }
  }

  private void attempt(Runnable work, Runnable stop) {
    try {
      work.run();
    } catch (Throwable e) {
      failure.compareAndSet(null, e);
      stop.run();
    }
  }

  private void serve(Runnable stop) {
    boolean interrupted = false;
    while (running > 0) {
      try {
        requests.take().run();
      } catch (InterruptedException e) {
        interrupted = true;
        stop.run();
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** Has the job's thread make a call, and waits for it. */
  public <T> T call(Supplier<T> request) {
    if (Thread.currentThread().equals(jobThread)) {
      return request.get();
    }
    CompletableFuture<T> result = CompletableFuture.supplyAsync(request, requests::add);
    try {
      return result.join();
    } catch (CompletionException e) {
      throw unchecked(e.getCause() == null ? e : e.getCause());
    }
  }

  /** Like {@link #call}, without a result. */
  public void tell(Runnable request) {
    call(
        () -> {
          request.run();
          return true;
        });
  }

  private static RuntimeException unchecked(Throwable failure) {
    if (failure instanceof Error error) {
      throw error;
    }
    return failure instanceof RuntimeException e ? e : new CompletionException(failure);
  }
}
