package io.blobpress.internal.dictionary;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Limits how long a node writes by what it last saw in the tables, whatever its refresh interval
 * and however its refreshes fail. A retirement relies on that. It goes by the wall clock, which
 * also counts the time that a machine was suspended.
 */
final class Lease {
  /** How old a writer's view gets before it is refreshed. It is trusted for half as long again. */
  static final Duration RENEWAL = Duration.ofSeconds(30);

  /** A writer may hold the connection that the refresh needs, so it does not wait long. */
  private static final long MOST_WAIT_MILLIS = 1_000;

  private record Request(CountDownLatch done, long dueAt) {}

  private final DictionaryStore store;
  private final Runnable refresh;
  private final long renewalMillis;
  private final boolean refreshesSeldom;
  private volatile long lookedAt;
  private volatile @Nullable Request request;
  private long triedAt;

  Lease(DictionaryStore store, Runnable refresh, Duration interval, Duration renewal) {
    this.store = store;
    this.refresh = refresh;
    this.renewalMillis = renewal.toMillis();
    this.refreshesSeldom = interval.compareTo(renewal) > 0;
  }

  /** Notes a refresh that began at this time and has succeeded. */
  void renewed(long began) {
    lookedAt = began;
  }

  boolean hasExpired() {
    return Math.abs(System.currentTimeMillis() - lookedAt) > renewalMillis * 3 / 2;
  }

  /** Has a refresh follow a write soon, also on a node with a long interval. */
  void wrote() {
    if (refreshesSeldom && request == null) {
      request();
    }
  }

  /** Gives an expired lease a moment to be renewed, unless the last attempt has just failed. */
  void awaitRenewal() {
    if (!hasExpired()) {
      return;
    }
    Request pending = request();
    long late = System.currentTimeMillis() - pending.dueAt();
    try {
      if (late >= 0) {
        var unused = pending.done().await(MOST_WAIT_MILLIS - late, TimeUnit.MILLISECONDS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private synchronized Request request() {
    Request pending = request;
    if (pending != null) {
      return pending;
    }
    long now = System.currentTimeMillis();
    long delay = Math.max(0, renewalMillis - Math.abs(now - Math.max(lookedAt, triedAt)));
    Request next = new Request(new CountDownLatch(1), now + delay);
    request = next;
    store.after(Duration.ofMillis(delay), () -> serve(next));
    return next;
  }

  private void serve(Request served) {
    long began = System.currentTimeMillis();
    boolean awaited = hasExpired();
    synchronized (this) {
      triedAt = began;
      // A write from now on is not covered by this refresh, and asks for the next.
      request = awaited ? served : null;
    }
    refresh.run();
    if (awaited) {
      request = null;
    }
    served.done().countDown();
    if (awaited || lookedAt < began) {
      wrote();
    }
  }
}
