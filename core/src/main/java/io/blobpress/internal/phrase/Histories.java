package io.blobpress.internal.phrase;

import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Spare histories, because making one takes longer than coding a short row. Their number is fixed,
 * however many threads there are; a thread that finds its place empty makes a new one.
 */
final class Histories {
  private static final int PLACES = 32;

  /** Keeps the places on different cache lines. */
  private static final int SPACING = 32;

  private static final AtomicReferenceArray<@Nullable History> SPARE =
      new AtomicReferenceArray<>(PLACES * SPACING);

  private Histories() {}

  static History take(Phrases phrases, byte[] value) {
    History spare = SPARE.getAndSet(place(), null);
    return (spare == null ? new History() : spare).start(phrases, value);
  }

  static void giveBack(History history) {
    history.release();
    SPARE.setRelease(place(), history);
  }

  @SuppressWarnings("deprecation") // Its successor, threadId(), came with JDK 19.
  private static int place() {
    return (int) (Thread.currentThread().getId() & (PLACES - 1)) * SPACING;
  }
}
