package io.blobpress.internal.dictionary;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Dictionaries by id. Those that profiles write with are pinned, and the rest are bounded in bytes.
 * Look-ups take no lock; eviction gives a second chance.
 */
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
  private final Set<Slot> pinned = new HashSet<>();
  private final Deque<Slot> evictable = new ArrayDeque<>();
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
    Dictionary present = get(dictionary.model().id());
    if (present != null) {
      return present;
    }
    admit(dictionary);
    return dictionary;
  }

  /** Returns the cached dictionary of that id, which stays until it is unpinned. */
  synchronized Dictionary pin(Dictionary dictionary) {
    Slot slot = slots.computeIfAbsent(dictionary.model().id(), id -> new Slot(dictionary.copy()));
    if (evictable.remove(slot)) {
      bytes -= slot.dictionary.entry().memory();
    }
    pinned.add(slot);
    return slot.dictionary;
  }

  /** Lets the other pinned dictionaries be evicted, and frees their large tables for writing. */
  synchronized void unpinAllBut(Set<String> ids) {
    for (Slot slot : Set.copyOf(pinned)) {
      if (!ids.contains(slot.dictionary.id())) {
        pinned.remove(slot);
        admit(slot.dictionary.copy());
        slot.dictionary.model().close();
      }
    }
  }

  synchronized boolean hasRoom(Entry entry) {
    return bytes + entry.memory() <= maxBytes;
  }

  /** Frees the native memory. The content stays, for requests that are still under way. */
  synchronized void close() {
    slots.values().forEach(slot -> slot.dictionary.model().close());
  }

  /** The newcomer stays even if it alone is over the bound, or each of its rows would load it. */
  private void admit(Dictionary dictionary) {
    int chances = evictable.size();
    while (!hasRoom(dictionary.entry()) && !evictable.isEmpty()) {
      Slot oldest = evictable.remove();
      if (oldest.used && chances-- > 0) {
        oldest.used = false;
        evictable.add(oldest);
      } else {
        slots.remove(oldest.dictionary.model().id());
        bytes -= oldest.dictionary.entry().memory();
        oldest.dictionary.model().close();
      }
    }
    Slot slot = new Slot(dictionary);
    slots.put(dictionary.model().id(), slot);
    evictable.add(slot);
    bytes += dictionary.entry().memory();
  }
}
