package io.blobpress.internal.phrase;

/** The table of last resort, which has a share for every symbol that a writer may use. */
final class BaseTable {
  static final int BITS = 22;
  private static final int GUIDE_SHIFT = 8;

  /** Each entry's start times 65,536 plus its symbol, and one more entry for the end. */
  private final long[] entries;

  /** By symbol, its entry. One that is not in the table has 0. */
  private final char[] places;

  /** The entry at every 256th point, where a search begins. */
  private final char[] guide = new char[1 << (BITS - GUIDE_SHIFT)];

  BaseTable(ModelInput in, int symbolCount) {
    int count = in.number(symbolCount, "the size of the base table");
    entries = new long[count + 1];
    places = new char[symbolCount];
    int[] shares = new int[count + 1];
    for (int i = 0, symbol = -1; i < count; i++) {
      symbol = in.key(symbol, symbolCount - 1, "a symbol");
      entries[i] = symbol;
      places[symbol] = (char) i;
      shares[i] = in.nextByte();
    }
    if (places[255] != 255 || has(Phrases.NONE)) {
      throw in.damaged("the base table lacks a byte or has the empty symbol");
    }
    Weights.toStarts(shares, count, BITS);
    shares[count] = 1 << BITS;
    for (int i = 0; i <= count; i++) {
      entries[i] |= (long) shares[i] << 16;
    }
    for (int i = 1; i < guide.length; i++) {
      guide[i] = (char) search(guide[i - 1], i << GUIDE_SHIFT);
    }
  }

  boolean has(int symbol) {
    return symbol == 0 || places[symbol] != 0;
  }

  void encode(int symbol, RangeEncoder coder) {
    coder.encode(start(places[symbol]), start(places[symbol] + 1), BITS);
  }

  /** The entry whose share has this point. */
  int find(int point) {
    return search(guide[point >>> GUIDE_SHIFT], point);
  }

  int symbol(int entry) {
    return (int) entries[entry] & 0xFFFF;
  }

  private int search(int from, int point) {
    // The first step takes no branch, and is mostly the last.
    int entry = from + ((start(from + 1) - point - 1) >>> 31);
    while (start(entry + 1) <= point) {
      entry++;
    }
    return entry;
  }

  int start(int entry) {
    return (int) (entries[entry] >>> 16);
  }

  long memorySize() {
    return 8L * entries.length + 2L * (places.length + guide.length);
  }
}
