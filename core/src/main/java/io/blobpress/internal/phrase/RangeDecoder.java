package io.blobpress.internal.phrase;

import io.blobpress.internal.Fault;

/** Follows the choices of a {@link RangeEncoder}. */
final class RangeDecoder {
  private static final int WINDOW = 7;

  private final byte[] stored;
  private int position;
  private long code;
  private long range = 1L << 56;

  /** The payload runs from {@code offset} to the end of {@code stored}. */
  RangeDecoder(byte[] stored, int offset) {
    this.stored = stored;
    this.position = offset;
    read(WINDOW);
  }

  /** The point, of 2^{@code bits}, that lies in the next share. */
  int point(int bits) {
    long point = code / (range >>> bits);
    if (point >= 1 << bits) {
      throw unreadable();
    }
    return (int) point;
  }

  /** Whether the point of 65,536 is below {@code bound}; quicker than finding it. */
  boolean isBelow(int bound) {
    return code < (range >>> 16) * bound;
  }

  /** Takes the share from {@code start} up to {@code end}, of 2^{@code bits}. */
  void take(int start, int end, int bits) {
    long unit = range >>> bits;
    code -= unit * start;
    range = unit * (end - start);
    if (code >= range) {
      throw unreadable();
    }
    if (range < 1L << 32) {
      refill();
    }
  }

  private void refill() {
    range <<= 24;
    if (position + 3 <= stored.length) {
      code =
          code << 24
              | (stored[position] & 0xFF) << 16
              | (stored[position + 1] & 0xFF) << 8
              | (stored[position + 2] & 0xFF);
      position += 3;
    } else {
      read(3);
    }
  }

  void finish() {
    if (position < stored.length) {
      throw Fault.trailingBytes(stored.length - position);
    }
  }

  private void read(int count) {
    if (position + count - WINDOW > stored.length) {
      throw Fault.of(
          Fault.Kind.CORRUPT,
          "value is cut or damaged: its payload ends too soon; was the column too small when it"
              + " was written?");
    }
    for (int i = 0; i < count; i++, position++) {
      code = code << 8 | (position < stored.length ? stored[position] & 0xFF : 0);
    }
  }

  private static Fault unreadable() {
    return Fault.damaged("its payload does not fit its phrase model");
  }
}
