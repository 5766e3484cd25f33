package io.blobpress.internal.dictionary;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Dictionaries by id, bounded in bytes. Look-ups take no lock; eviction gives a second chance. */
final class DictionaryCache {
  private static final class Slot {
    final Dictionary dictionary;
    volatile boolean used;

    Slot(Dictionary dictionary) {
      this.dictionary = dictionary;
    }
  }

  private final long maxBytes;
  private final Map<Integer, Slot> slots = new ConcurrentHashMap<>();
  private final Deque<Slot> order = new ArrayDeque<>();
  private long bytes;

  DictionaryCache(long maxBytes) {
    this.maxBytes = maxBytes;
  }

  @Nullable Dictionary get(int id) {
    Slot slot = slots.get(id);
    if (slot == null) {
      return null;
    }
    if (!slot.used) {
      slot.used = true;
    }
    return slot.dictionary;
  }

  /** Returns the cached dictionary of that id, which is {@code dictionary} unless one was there. */
  synchronized Dictionary add(Dictionary dictionary) {
    Dictionary present = get(dictionary.zstd().id());
    if (present != null) {
      return present;
    }
    while (!hasRoom(dictionary.entry().size()) && !order.isEmpty()) {
      Slot oldest = order.remove();
      if (oldest.used && !order.isEmpty()) {
        oldest.used = false;
        order.add(oldest);
      } else {
        evict(oldest);
      }
    }
    Slot slot = new Slot(dictionary);
    slots.put(dictionary.zstd().id(), slot);
    order.add(slot);
    bytes += dictionary.entry().size();
    return dictionary;
  }

  synchronized boolean hasRoom(int size) {
    return bytes + size <= maxBytes;
  }

  synchronized void clear() {
    while (!order.isEmpty()) {
      evict(order.remove());
    }
  }

  private void evict(Slot slot) {
    slots.remove(slot.dictionary.zstd().id());
    bytes -= slot.dictionary.entry().size();
    slot.dictionary.zstd().close();
  }
}
