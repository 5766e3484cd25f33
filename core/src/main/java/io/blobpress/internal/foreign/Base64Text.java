package io.blobpress.internal.foreign;

import io.blobpress.format.Wrapper;
import java.util.Base64;
import org.jspecify.annotations.Nullable;

/**
 * Reads a value that is Base64 text, or was before it was damaged. It may have either alphabet of
 * RFC 4648, with or without padding; line breaks and indentation; and spaces or zeros at its end.
 */
final class Base64Text {
  /** An unbroken run of this many Base64 characters is no word. */
  private static final int LONG_RUN = 24;

  /** Prose has a break every few characters; damaged Base64 has far fewer. */
  private static final int CHARACTERS_PER_BREAK = 20;

  private static final byte[] STANDARD = standardCharacters();

  private Base64Text() {}

  /** Returns null for a value that is plainly something else. */
  static @Nullable Unwrapped parse(byte[] stored) {
    int start = 0;
    int end = stored.length;
    while (start < end && isSpace(stored[start])) {
      start++;
    }
    if (start == end || !isDigit(stored[start])) {
      return null;
    }
    for (int padding = 0; !isDigit(stored[end - 1]); end--) {
      byte last = stored[end - 1];
      if (last == '=' ? ++padding > 2 : last != 0 && !isSpace(last)) {
        break;
      }
    }
    return parse(stored, start, end);
  }

  private static @Nullable Unwrapped parse(byte[] stored, int start, int end) {
    int firstRun = 0;
    while (start + firstRun < end && isDigit(stored[start + firstRun])) {
      firstRun++;
    }
    int breaksAllowed = firstRun >= LONG_RUN ? end : (end - start) / CHARACTERS_PER_BREAK;
    if (end - start >= CHARACTERS_PER_BREAK && stored[end - 2] == '=') {
      breaksAllowed++; // If the second "=" is damaged, the first counts as a stray too.
    }
    int digits = 0;
    int strays = 0;
    int shortLines = 0;
    int lineStart = 0;
    for (int i = start; i < end; i++) {
      byte next = stored[i];
      if (isDigit(next)) {
        digits++;
      } else if (next == '\n' || next == '\r') {
        shortLines += digits > lineStart && digits - lineStart < CHARACTERS_PER_BREAK ? 1 : 0;
        lineStart = digits;
      } else if (!(isSpace(next) && digits == lineStart) && ++strays > breaksAllowed) {
        return null;
      }
    }
    boolean isCut = digits % 4 == 1;
    return new Unwrapped(
        decode(stored, start, isCut ? digits - 1 : digits),
        Wrapper.BASE64,
        false,
        strays,
        isCut,
        strays + shortLines > breaksAllowed);
  }

  private static byte[] decode(byte[] stored, int start, int count) {
    byte[] digits = new byte[count];
    for (int i = start, taken = 0; taken < count; i++) {
      if (isDigit(stored[i])) {
        digits[taken++] = STANDARD[stored[i]];
      }
    }
    return Base64.getDecoder().decode(digits);
  }

  static boolean isDigit(byte character) {
    return character >= 0 && STANDARD[character] != 0;
  }

  static boolean isSpace(byte character) {
    return character == ' ' || character == '\t' || character == '\n' || character == '\r';
  }

  private static byte[] standardCharacters() {
    byte[] standard = new byte[128];
    "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"
        .chars()
        .forEach(character -> standard[character] = (byte) character);
    standard['-'] = '+';
    standard['_'] = '/';
    return standard;
  }
}
