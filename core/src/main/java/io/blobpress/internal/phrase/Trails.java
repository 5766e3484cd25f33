package io.blobpress.internal.phrase;

import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Spare trails, because making one takes longer than coding a short row. Their number is fixed,
 * however many threads there are; a thread that finds its place empty makes a new one.
 */
final class Trails {
  private static final int PLACES = 32;

  /** Keeps the places on different cache lines. */
  private static final int SPACING = 32;

  private static final AtomicReferenceArray<@Nullable Trail> SPARE =
      new AtomicReferenceArray<>(PLACES * SPACING);

  private Trails() {}

  static Trail take() {
    Trail spare = SPARE.getAndSet(place(), null);
    return spare == null ? new Trail() : spare;
  }

  static void giveBack(Trail trail) {
    trail.shrink();
    SPARE.setRelease(place(), trail);
  }

  @SuppressWarnings("deprecation") // Its successor, threadId(), came with JDK 19.
  private static int place() {
    return (int) (Thread.currentThread().getId() & (PLACES - 1)) * SPACING;
  }
}
