package io.blobpress.internal.phrase;

/** A hash map from any int to any int but 0. Safe to share once nothing more is put. */
final class IntMap {
  private long[] slots = new long[16];
  private int shift = 60;
  private int size;

  /** Returns 0 for a key that is absent. */
  int get(int key) {
    return (int) slots[find(key)];
  }

  void put(int key, int value) {
    int slot = find(key);
    size += slots[slot] == 0 ? 1 : 0;
    slots[slot] = (long) key << 32 | Integer.toUnsignedLong(value);
    if (2 * size > slots.length) {
      long[] old = slots;
      slots = new long[2 * old.length];
      shift--;
      for (long entry : old) {
        if (entry != 0) {
          slots[find((int) (entry >>> 32))] = entry;
        }
      }
    }
  }

  private int find(int key) {
    int slot = (int) ((key * 0x9E3779B97F4A7C15L) >>> shift);
    while (slots[slot] != 0 && (int) (slots[slot] >>> 32) != key) {
      slot = (slot + 1) & (slots.length - 1);
    }
    return slot;
  }

  long memorySize() {
    return 8L * slots.length;
  }
}
