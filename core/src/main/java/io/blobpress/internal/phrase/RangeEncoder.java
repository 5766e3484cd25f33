package io.blobpress.internal.phrase;

/** Narrows a 56-bit range to the shares that it is given, and writes the bytes that are settled. */
final class RangeEncoder {
  private static final long TOP = 1L << 56;

  private final byte[] out;
  private final int offset;
  private final int limit;
  private int size;
  private long low;
  private long range = TOP;

  /** Bytes past {@code limit} are counted and not written. */
  RangeEncoder(byte[] out, int offset, int limit) {
    this.out = out;
    this.offset = offset;
    this.limit = limit;
  }

  /** Takes the share from {@code start} up to {@code end}, of 2^{@code bits}. */
  void encode(int start, int end, int bits) {
    long unit = range >>> bits;
    low += unit * start;
    range = unit * (end - start);
    if (range < 1L << 32) {
      shift(3);
      range <<= 24;
    }
  }

  int size() {
    return size;
  }

  /** Ends with the fewest bytes that, followed by zeros, lie in the range. Returns the size. */
  int finish() {
    int count = 0;
    while ((-low & ((TOP >>> (8 * count)) - 1)) >= range) {
      count++;
    }
    low += -low & ((TOP >>> (8 * count)) - 1);
    shift(count);
    return size;
  }

  private void shift(int count) {
    if (low >= TOP && size <= limit) {
      int carry = offset + size;
      do {
        out[--carry]++;
      } while (out[carry] == 0);
    }
    low &= TOP - 1;
    for (int i = 0; i < count; i++, size++) {
      if (size < limit) {
        out[offset + size] = (byte) (low >>> 48);
      }
      low = (low << 8) & (TOP - 1);
    }
  }
}
