package io.blobpress.internal.foreign;

import io.blobpress.internal.Fault;
import java.util.Base64;
import org.jspecify.annotations.Nullable;

/**
 * A value that is Base64 text, or was before it was damaged. It may have either alphabet of RFC
 * 4648, with or without padding; line breaks and indentation; and spaces or zeros at its end.
 *
 * @param bytes what its Base64 characters give, all others left out
 * @param strays the characters that do not belong
 * @param isCut whether a single character is left over, which is too little for a byte
 * @param looksLikeWords whether it falls apart into pieces as short as words
 */
@SuppressWarnings("ArrayRecordComponent") // Passed along and never compared.
record Base64Text(byte[] bytes, int strays, boolean isCut, boolean looksLikeWords) {
  /** An unbroken run of this many Base64 characters is no word. */
  private static final int LONG_RUN = 24;

  /** Prose has a break every few characters; damaged Base64 has far fewer. */
  private static final int CHARACTERS_PER_BREAK = 20;

  private static final byte[] STANDARD = standardCharacters();

  /** Returns null for a value that is plainly something else. */
  static @Nullable Base64Text parse(byte[] stored) {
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

  private static @Nullable Base64Text parse(byte[] stored, int start, int end) {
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
    return new Base64Text(
        decode(stored, start, isCut ? digits - 1 : digits),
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

  boolean isIntact() {
    return strays == 0 && !isCut;
  }

  void requireIntact(int storedSize) {
    if (strays > 0) {
      throw Fault.damaged("%,d of its characters do not belong in Base64 text", strays);
    }
    if (isCut) {
      throw Fault.cut(storedSize);
    }
  }

  /** Whether the text is too long to be a word that decodes to this signature by chance. */
  boolean isUnlikelyByChance(Signature signature) {
    int fewestBytes =
        switch (signature) {
          case STRONG -> 0;
          case LIKELY -> 6;
          case WEAK -> 18;
          case NONE -> Integer.MAX_VALUE;
        };
    return !looksLikeWords && bytes.length >= fewestBytes;
  }

  static boolean isDigit(byte character) {
    return character >= 0 && STANDARD[character] != 0;
  }

  private static boolean isSpace(byte character) {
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
