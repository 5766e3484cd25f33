package io.blobpress.internal.foreign;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.blobpress.format.Wrapper;
import io.blobpress.internal.text.Text;
import java.io.ByteArrayOutputStream;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/** Reads UTF-8 text whose characters each stand for one byte. */
final class Latin1Text {
  private static final int FIRST_C1 = 0x80;

  /** What MySQL's and MariaDB's latin1, which is windows-1252, makes of the bytes 80 to 9F. */
  private static final String C1_AS_WINDOWS_1252 = c1AsWindows1252();

  private Latin1Text() {}

  /** Returns null for ASCII, which this wrapper does not change, and for bytes that are no text. */
  static @Nullable Unwrapped parse(byte[] stored) {
    String text = new String(stored, UTF_8);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    int strays = 0;
    boolean isAscii = true;
    for (int i = 0; i < text.length(); i++) {
      char character = text.charAt(i);
      isAscii &= character < FIRST_C1;
      if (character <= 0xFF) {
        bytes.write(character);
      } else if (character != '\uFFFD' && C1_AS_WINDOWS_1252.indexOf(character) >= 0) {
        bytes.write(FIRST_C1 + C1_AS_WINDOWS_1252.indexOf(character));
      } else if (++strays > 2 + text.length() / 20) {
        return null;
      }
    }
    return isAscii
        ? null
        : new Unwrapped(
            bytes.toByteArray(),
            Wrapper.LATIN1,
            false,
            strays,
            false,
            Text.isOrdinary(stored, 0, UTF_8));
  }

  private static String c1AsWindows1252() {
    byte[] bytes = new byte[32];
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = (byte) (FIRST_C1 + i);
    }
    return new String(bytes, Charset.forName("windows-1252"));
  }
}
