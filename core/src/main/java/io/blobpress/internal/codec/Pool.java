package io.blobpress.internal.codec;

import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a bounded number of idle native contexts. It never blocks: with none idle, {@link #take}
 * makes one, and {@link #give} frees what there is no room for. Unlike a {@code ThreadLocal}, it
 * holds no more for a million virtual threads than for one thread a core.
 */
final class Pool<T> implements AutoCloseable {
  /** Array elements between slots, so that two slots never share a cache line. */
  private static final int STRIDE = 32;

  private final int mask;
  private final AtomicReferenceArray<@Nullable T> slots;
  private final Supplier<T> create;
  private final Consumer<T> free;
  private volatile boolean closed;

  Pool(Supplier<T> create, Consumer<T> free) {
    int size = Integer.highestOneBit(Runtime.getRuntime().availableProcessors() * 4 - 1);
    this.mask = size - 1;
    this.slots = new AtomicReferenceArray<>((size + 1) * STRIDE);
    this.create = create;
    this.free = free;
  }

  T take() {
    int home = home();
    for (int i = 0; i <= mask; i++) {
      int slot = slot(home + i);
      T context = slots.get(slot);
      if (context != null && slots.compareAndSet(slot, context, null)) {
        return context;
      }
    }
    return create.get();
  }

  void give(T context) {
    int home = home();
    for (int i = 0; i <= mask; i++) {
      if (slots.compareAndSet(slot(home + i), null, context)) {
        if (closed) {
          close();
        }
        return;
      }
    }
    free.accept(context);
  }

  /** Frees the idle contexts now, and those in use when they are given back. */
  @Override
  public void close() {
    closed = true;
    for (int i = 0; i <= mask; i++) {
      T context = slots.getAndSet(slot(i), null);
      if (context != null) {
        free.accept(context);
      }
    }
  }

  private int slot(int index) {
    return ((index & mask) + 1) * STRIDE;
  }

  /** A thread starts at its own slot, and so mostly gets back the context it last used. */
  private static int home() {
    return (int) Thread.currentThread().getId();
  }
}
