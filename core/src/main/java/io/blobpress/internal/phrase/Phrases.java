package io.blobpress.internal.phrase;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/** A model's symbols: the bytes of each, whether it is an anchor, and its link. */
final class Phrases {
  /** The symbol that stands for no symbol. Those below it are the single bytes. */
  static final int NONE = 256;

  static final int FIRST_PAIR = NONE + 1;
  static final int MAX_COUNT = 65_535;
  static final int MAX_TEXT = 1 << 21;

  private static final int SHORT = 2 * Long.BYTES;
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.nativeOrder());

  /** The phrases end to end, and padding so that a short one can be copied at a fixed size. */
  final byte[] text;

  /**
   * For each symbol, from the highest bit down: its start, its length, its link, its anchor bit.
   */
  private final long[] fields;

  private Phrases(byte[] text, int[] starts, int[] roles) {
    this.text = text;
    fields = new long[roles.length];
    for (int i = 0; i < fields.length; i++) {
      fields[i] = (long) starts[i] << 40 | (long) (starts[i + 1] - starts[i]) << 17 | roles[i];
    }
  }

  static Phrases read(ModelInput in) {
    int count = FIRST_PAIR + in.number(MAX_COUNT - FIRST_PAIR, "the number of phrases");
    int[] starts = new int[count + 1];
    byte[] text = new byte[4096];
    for (int symbol = 0; symbol < NONE; symbol++) {
      text[symbol] = (byte) symbol;
      starts[symbol + 1] = symbol + 1;
    }
    int size = NONE;
    starts[FIRST_PAIR] = size;
    for (int symbol = FIRST_PAIR; symbol < count; symbol++) {
      for (int half = 0; half < 2; half++) {
        int part = in.number(symbol - 1, "a part of a phrase");
        int length = starts[part + 1] - starts[part];
        if (part == NONE || size + length > MAX_TEXT) {
          throw in.damaged("a phrase is empty or too long");
        }
        if (size + length > text.length) {
          text = Arrays.copyOf(text, 2 * text.length);
        }
        System.arraycopy(text, starts[part], text, size, length);
        size += length;
      }
      starts[symbol + 1] = size;
    }
    return new Phrases(Arrays.copyOf(text, size + SHORT), starts, readRoles(in, count));
  }

  private static int[] readRoles(ModelInput in, int count) {
    int[] roles = new int[count];
    Arrays.fill(roles, 2 * NONE);
    int symbol = -1;
    for (int left = in.number(count, "the number of anchors"); left > 0; left--) {
      symbol = in.key(symbol, count - 1, "an anchor");
      roles[symbol]++;
    }
    symbol = -1;
    for (int left = in.number(count, "the number of links"); left > 0; left--) {
      symbol = in.key(symbol, count - 1, "a linked symbol");
      roles[symbol] = 2 * in.number(count - 1, "a link") + (roles[symbol] & 1);
    }
    return roles;
  }

  int count() {
    return fields.length;
  }

  /** All that is known of a symbol in one number, for the static methods below. */
  long fields(int symbol) {
    return fields[symbol];
  }

  static int start(long fields) {
    return (int) (fields >>> 40);
  }

  static int length(long fields) {
    return (int) (fields >>> 17) & ((1 << 23) - 1);
  }

  /** An anchor tells which field of a row the following symbols are in. */
  static boolean isAnchor(long fields) {
    return (fields & 1) != 0;
  }

  /** The symbol whose follower tends to follow this one too, or {@link #NONE}. */
  static int link(long fields) {
    return (int) (fields >>> 1) & 0xFFFF;
  }

  /** Puts a phrase that fits at {@code position}, and may overwrite the bytes behind it. */
  static void copy(byte[] text, long fields, byte[] value, int position) {
    int start = start(fields);
    int length = length(fields);
    if (length <= SHORT && position + SHORT <= value.length) {
      LONGS.set(value, position, (long) LONGS.get(text, start));
      LONGS.set(value, position + Long.BYTES, (long) LONGS.get(text, start + Long.BYTES));
    } else {
      System.arraycopy(text, start, value, position, length);
    }
  }

  long memorySize() {
    return text.length + 8L * fields.length;
  }
}
