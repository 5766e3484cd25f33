package io.blobpress.internal.phrase;

import io.blobpress.internal.Fault;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * Follows the choices of a {@link RangeEncoder}. Each choice is followed by {@link #refill}. The
 * methods are small, so that the compiler can keep the fields in the caller's registers.
 */
final class RangeDecoder {
  private static final int WINDOW = 7;

  /** The zeros that the format puts after a payload, and one that is read but not used. */
  private static final int PADDING = WINDOW + 1;

  private static final VarHandle INTS =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);

  private final byte[] payload;
  private int position = WINDOW;
  private long code;
  private long range = 1L << 56;

  /** Takes what {@link #padded} returns. */
  RangeDecoder(byte[] payload) {
    this.payload = payload;
    code = window(payload);
  }

  /** A copy of the payload that runs from {@code offset} to the end of {@code stored}. */
  static byte[] padded(byte[] stored, int offset) {
    return Arrays.copyOfRange(stored, offset, stored.length + PADDING);
  }

  private static long window(byte[] payload) {
    return Integer.toUnsignedLong((int) INTS.get(payload, 0)) << 24 | threeBytes(payload, 4);
  }

  /** The point, of 2^{@code bits}, that lies in the next share. */
  int point(int bits) {
    long point = code / (range >>> bits);
    if (point >= 1 << bits) {
      throw unreadable();
    }
    return (int) point;
  }

  /** Takes the share below {@code end}, of 65,536, if the point is in it; without dividing. */
  boolean takeIfBelow(int end) {
    long narrowed = (range >>> 16) * end;
    if (code >= narrowed) {
      return false;
    }
    range = narrowed;
    return true;
  }

  /** Takes the share from {@code start} up to {@code end}, of 2^{@code bits}. */
  void take(int start, int end, int bits) {
    long unit = range >>> bits;
    code -= unit * start;
    range = unit * (end - start);
    if (code >= range) {
      throw unreadable();
    }
  }

  void refill() {
    if (range < 1L << 32) {
      range <<= 24;
      code = code << 24 | threeBytes(payload, position);
      position += 3;
    }
  }

  private static int threeBytes(byte[] payload, int position) {
    if (position > payload.length - Integer.BYTES) {
      throw cut();
    }
    return (int) INTS.get(payload, position) >>> 8;
  }

  void finish() {
    checkRead(payload.length - PADDING - position);
  }

  private static void checkRead(int left) {
    if (left > 0) {
      throw Fault.trailingBytes(left);
    }
  }

  private static Fault cut() {
    return Fault.of(
        Fault.Kind.CORRUPT,
        "value is cut or damaged: its payload ends too soon; was the column too small when it was"
            + " written?");
  }

  private static Fault unreadable() {
    return Fault.damaged("its payload does not fit its phrase model");
  }
}
