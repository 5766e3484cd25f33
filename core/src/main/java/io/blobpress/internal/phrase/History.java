package io.blobpress.internal.phrase;

import java.util.Arrays;

/**
 * The symbols of one value so far. It answers the questions that select a table, and guesses the
 * next symbol from what followed the last ones earlier in the value.
 */
final class History {
  static final int LAST_BYTE = 0;
  static final int LAST_TWO_BYTES = 1;
  static final int SINCE_ANCHOR = 2;
  static final int REMAINING = 3;
  static final int GUESS = 4;

  /** The last symbol. The next three questions go further back. */
  static final int SYMBOL = 5;

  /** The last anchor. The next three questions go further back. */
  static final int ANCHOR = 9;

  /** The symbol before the last anchor. The next seven questions go further back. */
  static final int BEFORE_ANCHOR = 13;

  static final int QUESTIONS = 21;

  /** The number of {@link Phrases#NONE} before the first symbol. */
  private static final int LEAD = 4;

  private static final int SLOT_BITS = 11;
  private static final int RING = 7;
  private static final int KEPT_SYMBOLS = 4096;
  private static final byte[] NO_VALUE = {};

  /**
   * By their hash, recent pairs of symbols in the high half, and where their follower stands in the
   * low. Those places count from {@link #origin}, so that a new value need not clear them.
   */
  private final long[] seen = new long[1 << SLOT_BITS];

  private int origin;
  private Phrases phrases = Phrases.BYTES;
  private byte[] value = NO_VALUE;
  private char[] symbols = new char[256];

  /** A ring of the last anchors, each with the symbol before it in the high half. */
  private final int[] anchors = new int[RING + 1];

  private int anchorCount;
  private int anchorEnd;
  private int count;
  private int position;

  /** The index of the guessed symbol, or 0. */
  private int source;

  private int trust;
  private int outcomes;

  /** Begins a value, which has its full length and is read only below {@link #position}. */
  History start(Phrases phrases, byte[] value) {
    this.phrases = phrases;
    this.value = value;
    Arrays.fill(symbols, 0, LEAD, (char) Phrases.NONE);
    Arrays.fill(anchors, Phrases.NONE << 16 | Phrases.NONE);
    anchorEnd = 0;
    origin += count;
    if (origin > 1 << 30) {
      Arrays.fill(seen, 0);
      origin = 0;
    }
    count = LEAD;
    position = 0;
    source = 0;
    trust = 0;
    outcomes = 0;
    return this;
  }

  /** Lets go of the model, the value, and the room that a long value took. */
  void release() {
    phrases = Phrases.BYTES;
    value = NO_VALUE;
    if (symbols.length > KEPT_SYMBOLS) {
      symbols = new char[KEPT_SYMBOLS];
    }
  }

  /** The number of bytes that the symbols cover. */
  int position() {
    return position;
  }

  /** The symbol that would repeat an earlier part of the value, or {@link Phrases#NONE}. */
  int guess() {
    return symbols[source];
  }

  /** How the guess was found (0 to 2), plus 3 for each time in a row that it has been right. */
  int trust() {
    return trust;
  }

  /** One bit for each of the last six guesses, set if it was right. */
  int outcomes() {
    return outcomes & 63;
  }

  int symbol(int back) {
    return symbols[count - back];
  }

  int anchor() {
    return anchors[anchorCount & RING] & 0xFFFF;
  }

  int sinceAnchor() {
    return Math.min(position - anchorEnd, 255);
  }

  /** A number below 65,536. */
  int answer(int question) {
    if (question >= BEFORE_ANCHOR) {
      return anchors[(anchorCount + BEFORE_ANCHOR - question) & RING] >>> 16;
    } else if (question >= ANCHOR) {
      return anchors[(anchorCount + ANCHOR - question) & RING] & 0xFFFF;
    } else if (question >= SYMBOL) {
      return symbols[count - 1 + SYMBOL - question];
    }
    return switch (question) {
      case LAST_BYTE -> byteBack(1);
      case LAST_TWO_BYTES -> byteBack(2) << 8 | byteBack(1);
      case SINCE_ANCHOR -> sinceAnchor();
      case REMAINING -> Math.min(value.length - position, 0xFFFF);
      default -> guess();
    };
  }

  void add(int symbol) {
    int previous = symbols[count - 1];
    boolean right = symbols[source] == symbol;
    if (source != 0) {
      outcomes = 2 * outcomes + (right ? 1 : 0);
    }
    if (count == symbols.length) {
      symbols = Arrays.copyOf(symbols, 2 * count);
    }
    symbols[count++] = (char) symbol;
    position += phrases.length(symbol);
    if (phrases.isAnchor(symbol)) {
      anchors[++anchorCount & RING] = previous << 16 | symbol;
      anchorEnd = position;
    }
    int link = phrases.link(symbol);
    int linked = link == Phrases.NONE ? 0 : after(Phrases.NONE, link);
    if (linked != 0) {
      source = linked;
      trust = 2;
    } else if (right) {
      source++;
      trust += trust < 45 ? 3 : 0;
    } else {
      int paired = after(previous, symbol);
      source = paired != 0 ? paired : after(Phrases.NONE, symbol);
      trust = paired != 0 ? 1 : 0;
    }
    remember(previous, symbol);
    remember(Phrases.NONE, symbol);
  }

  /** The index of what last followed these two, or 0. */
  private int after(int first, int second) {
    long index = seen[slot(first, second)] - entry(first, second, 0);
    return index >= 0 && index < count ? (int) index : 0;
  }

  private void remember(int first, int second) {
    seen[slot(first, second)] = entry(first, second, count);
  }

  private long entry(int first, int second, int index) {
    return (long) (first << 16 | second) << 32 | (origin + index);
  }

  private static int slot(int first, int second) {
    return hash(first, second) >>> (32 - SLOT_BITS);
  }

  /** Mixes two numbers below 65,536 into the high bits of an int. */
  static int hash(int first, int second) {
    return first * 0x2C1B3C6D + second * 0x61C88647;
  }

  private int byteBack(int back) {
    return position < back ? 0 : value[position - back] & 0xFF;
  }
}
