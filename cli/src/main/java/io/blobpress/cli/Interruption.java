package io.blobpress.cli;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Ctrl-C. A long command says here how to go on, and is given time to reach a safe point. */
final class Interruption {
  /** What a shell reports for a process that Ctrl-C ended. */
  static final int EXIT_STATUS = 130;

  /** Unwinds a command that was asked to stop. */
  static final class Stopped extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  private final Messages messages;
  private final CountDownLatch requested = new CountDownLatch(1);
  private final CountDownLatch finished = new CountDownLatch(1);
  private volatile Duration patience = Duration.ZERO;
  private volatile Runnable onRequest = () -> {};
  private @Nullable String advice;

  Interruption(Messages messages) {
    this.messages = messages;
  }

  /** Sets what to say if the command is stopped from now on; nothing for null. */
  synchronized void advise(@Nullable String whatToDo) {
    advice = whatToDo;
  }

  /** Like {@link #advise(String)}, for a command that stops within some time of {@code cancel}. */
  void advise(String whatToDo, Duration timeToStop, Runnable cancel) {
    patience = timeToStop;
    onRequest = cancel;
    advise(whatToDo);
    check();
  }

  boolean isRequested() {
    return requested.getCount() == 0;
  }

  void check() {
    if (isRequested()) {
      throw new Stopped();
    }
  }

  /** Like {@link #check}, but waits for a signal that may be on its way. */
  void checkFor(Duration time) {
    if (await(requested, time)) {
      throw new Stopped();
    }
  }

  /** Asks the command to stop, and returns when it has, or has had its time. */
  void request() {
    requested.countDown();
    onRequest.run();
    await(finished, patience);
    giveAdvice();
  }

  /** Says that the command has ended, stopped or not. */
  void finish(boolean stopped) {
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
