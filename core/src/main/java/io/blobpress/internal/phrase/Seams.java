package io.blobpress.internal.phrase;

/**
 * How strongly two neighbouring bytes are divided. A phrase never ends at a weaker seam than one
 * inside it, so a word is cut the same way wherever it stands, and fixed text does not swallow the
 * start of a value.
 */
final class Seams {
  static final byte IN_CHARACTER = 0;
  static final byte IN_WORD = 1;
  static final byte BETWEEN_WORDS = 2;

  private Seams() {}

  /** The seam before {@code row[index]}. */
  static byte before(byte[] row, int index) {
    if (index == 0) {
      return BETWEEN_WORDS;
    }
    int start = index - 1;
    while (start > 0 && index - start < 4 && continues(row[start])) {
      start--;
    }
    if (continues(row[index]) && index - start < width(row[start])) {
      return IN_CHARACTER;
    }
    return inWord(row, start) && inWord(row, index) ? IN_WORD : BETWEEN_WORDS;
  }

  /** Whether the UTF-8 character at {@code index} is a digit or, roughly, a letter. */
  static boolean inWord(byte[] text, int index) {
    int first = text[index] & 0xFF;
    if (first < 0x80) {
      return Character.isLetterOrDigit(first);
    }
    int block = index + 1 < text.length ? first << 8 | (text[index + 1] & 0xFF) : 0;
    // General, CJK and full-width punctuation. The JDK's own tables change with its version.
    return block != 0xE280 && block != 0xE380 && block != 0xEFBC;
  }

  private static boolean continues(byte unit) {
    return (unit & 0xC0) == 0x80;
  }

  private static int width(byte lead) {
    return Integer.numberOfLeadingZeros(~lead << 24);
  }
}
