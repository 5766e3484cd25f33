package io.blobpress.internal.codec;

import io.blobpress.internal.Fault;
import org.jspecify.annotations.Nullable;

/** The array sizes and length checks that the codecs share. */
final class Buffers {
  private Buffers() {}

  /** The first {@code size} bytes of {@code payload} behind {@code headroom} zero bytes. */
  static byte @Nullable [] withHeadroom(byte[] payload, int size, int headroom, int maxPayload) {
    if (size > maxPayload) {
      return null;
    }
    byte[] result = new byte[headroom + size];
    System.arraycopy(payload, 0, result, headroom, size);
    return result;
  }

  /** The array for a stated length, unless the payload can expand to {@code reach} at most. */
  static byte[] forLength(int length, long reach) {
    if (length > reach) {
      throw Fault.of(
          Fault.Kind.CORRUPT,
          "value is cut or damaged: its header states %,d bytes, but its payload holds %,d at most;"
              + " restore it from a backup or write it again",
          length,
          reach);
    }
    return new byte[length];
  }

  static void checkLength(int stated, int actual) {
    if (actual != stated) {
      throw Fault.damaged(
          "its header states " + stated + " bytes, but its payload gives " + actual);
    }
  }
}
