package io.blobpress.internal.foreign;

import io.blobpress.format.Wrapper;
import java.io.ByteArrayOutputStream;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** Reads a value that is hex text, or was before it was damaged. White space is left out. */
final class HexText {
  /** Text that starts with this many digits and then has other characters is damaged hex. */
  private static final int LONG_RUN = 24;

  private HexText() {}

  /** Returns null for a value that is plainly something else. */
  static @Nullable Unwrapped parse(byte[] stored) {
    boolean marked =
        stored.length >= 2 && (stored[0] == '0' || stored[0] == '\\') && (stored[1] | 0x20) == 'x';
    int end = stored.length;
    while (end > 0 && stored[end - 1] == 0) {
      end--;
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    int digits = 0;
    int strays = 0;
    int lastTwo = 0;
    for (int i = marked ? 2 : 0; i < end; i++) {
      if (HexFormat.isHexDigit(stored[i])) {
        lastTwo = lastTwo << 4 | HexFormat.fromHexDigit(stored[i]);
        if (++digits % 2 == 0) {
          bytes.write(lastTwo);
        }
      } else if (!Base64Text.isSpace(stored[i])) {
        if (digits < LONG_RUN && (strays > 0 || end < LONG_RUN)) {
          return null;
        }
        strays++;
      }
    }
    return digits < 2
        ? null
        : new Unwrapped(
            bytes.toByteArray(),
            Wrapper.HEX,
            false,
            strays,
            digits % 2 != 0,
            strays > digits / LONG_RUN);
  }
}
