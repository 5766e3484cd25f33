package io.blobpress.internal.phrase;

import java.util.Arrays;

/**
 * The arrays behind a history: a value's symbols so far, its last anchors, and which symbols
 * followed which. One trail serves value after value.
 */
final class Trail {
  /** The last symbol. The next three questions go further back. */
  static final int SYMBOL = 5;

  /** The last anchor. The next three questions go further back. */
  static final int ANCHOR = 9;

  static final int QUESTIONS = 21;

  private static final int LAST_BYTE = 0;
  private static final int LAST_TWO_BYTES = 1;
  private static final int SINCE_ANCHOR = 2;
  private static final int REMAINING = 3;

  /** The symbol before the last anchor. The next seven questions go further back. */
  private static final int BEFORE_ANCHOR = 13;

  /** The number of {@link Phrases#NONE} before the first symbol. */
  private static final int LEAD = 4;

  private static final int SLOT_BITS = 11;
  private static final int RING = 7;
  private static final int KEPT_SYMBOLS = 64 * 1024;

  /**
   * By their hash, recent pairs of symbols in the high half, and where their follower stands in the
   * low. Those places count from {@link #origin}, so that a new value need not clear them.
   */
  private final long[] seen = new long[1 << SLOT_BITS];

  /** A ring of the last anchors, each with the symbol before it in the high half. */
  private final int[] anchors = new int[RING + 1];

  private char[] symbols = new char[0];
  private int origin;
  private int count;
  private int anchorCount;

  /** Begins a value of {@code length} bytes, each of which may be a symbol. */
  Trail start(int length) {
    if (LEAD + length > symbols.length) {
      symbols = new char[LEAD + Math.max(length, Math.min(2 * length, KEPT_SYMBOLS))];
    }
    Arrays.fill(symbols, 0, LEAD, (char) Phrases.NONE);
    Arrays.fill(anchors, Phrases.NONE << 16 | Phrases.NONE);
    origin += count;
    if (origin > 1 << 30) {
      Arrays.fill(seen, 0);
      origin = 0;
    }
    count = LEAD;
    return this;
  }

  /** Lets go of the room that a long value took. */
  void shrink() {
    if (symbols.length > LEAD + KEPT_SYMBOLS) {
      symbols = new char[0];
    }
  }

  /** Index 0 has {@link Phrases#NONE}. */
  int symbolAt(int index) {
    return symbols[index];
  }

  void add(int symbol) {
    symbols[count++] = (char) symbol;
  }

  void addAnchor(int previous, int symbol) {
    anchors[++anchorCount & RING] = previous << 16 | symbol;
  }

  /** The index of what last followed these two, or 0. */
  int after(int first, int second) {
    long index = seen[slot(first, second)] - entry(first, second);
    return index >= 0 && index < count ? (int) index : 0;
  }

  /** Notes that the next symbol follows these two, and the second alone. */
  void remember(int first, int second) {
    seen[slot(first, second)] = entry(first, second) + count;
    seen[slot(Phrases.NONE, second)] = entry(Phrases.NONE, second) + count;
  }

  /** A number below 65,536. The value has its full length, and is read below {@code position}. */
  int answer(int question, byte[] value, int position, int sinceAnchor, int guess) {
    if (question >= BEFORE_ANCHOR) {
      return anchors[(anchorCount + BEFORE_ANCHOR - question) & RING] >>> 16;
    } else if (question >= ANCHOR) {
      return anchors[(anchorCount + ANCHOR - question) & RING] & 0xFFFF;
    } else if (question >= SYMBOL) {
      return symbols[count - 1 + SYMBOL - question];
    }
    return switch (question) {
      case LAST_BYTE -> byteAt(value, position - 1);
      case LAST_TWO_BYTES -> byteAt(value, position - 2) << 8 | byteAt(value, position - 1);
      case SINCE_ANCHOR -> sinceAnchor;
      case REMAINING -> Math.min(value.length - position, 0xFFFF);
      default -> guess;
    };
  }

  private static int byteAt(byte[] value, int index) {
    return index < 0 ? 0 : value[index] & 0xFF;
  }

  private long entry(int first, int second) {
    return (long) (first << 16 | second) << 32 | origin;
  }

  private static int slot(int first, int second) {
    return hash(first, second) >>> (32 - SLOT_BITS);
  }

  /** Mixes two numbers below 65,536 into the high bits of an int. */
  static int hash(int first, int second) {
    return first * 0x2C1B3C6D + second * 0x61C88647;
  }
}
