package io.blobpress.cli.terminal;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Handles Ctrl-C: gives a command time to stop safely, then prints how to resume it. */
public final class Interruption {
  /** What a shell reports for a process that Ctrl-C ended. */
  public static final int EXIT_STATUS = 130;

  /** Unwinds a command that was asked to stop. */
  public static final class Stopped extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  private final StandardError messages;
  private final CountDownLatch requested = new CountDownLatch(1);
  private final CountDownLatch finished = new CountDownLatch(1);
  private volatile Duration patience = Duration.ZERO;
  private volatile Runnable onRequest = () -> {};
  private @Nullable String advice;

  Interruption(StandardError messages) {
    this.messages = messages;
  }

  /** Sets what to say if the command is stopped from now on; nothing for null. */
  public synchronized void advise(@Nullable String whatToDo) {
    advice = whatToDo;
  }

  /** Like {@link #advise(String)}, for a command that stops within some time of {@code cancel}. */
  public void advise(String whatToDo, Duration timeToStop, Runnable cancel) {
    patience = timeToStop;
    onRequest = cancel;
    advise(whatToDo);
    check();
  }

  public boolean isRequested() {
    return requested.getCount() == 0;
  }

  public void check() {
    if (isRequested()) {
      throw new Stopped();
    }
  }

  /** Like {@link #check}, but waits for a signal that may be on its way. */
  public void checkFor(Duration time) {
    if (await(requested, time)) {
      throw new Stopped();
    }
  }

  /** Asks the command to stop, and waits until it has stopped or its time is up. */
  public void request() {
    requested.countDown();
    onRequest.run();
    await(finished, patience);
    giveAdvice();
  }

  /** Says that the command has ended, stopped or not. */
  public void finish(boolean stopped) {
    if (stopped) {
      giveAdvice();
    }
    advise(null);
    finished.countDown();
  }

  private synchronized void giveAdvice() {
    if (advice != null) {
      messages.line("Stopped. " + advice);
      advice = null;
    }
  }

  private static boolean await(CountDownLatch latch, Duration time) {
    try {
      return latch.await(time.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return latch.getCount() == 0;
    }
  }
}
