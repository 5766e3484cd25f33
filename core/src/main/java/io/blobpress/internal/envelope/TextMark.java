package io.blobpress.internal.envelope;

/**
 * How a value's bytes are read as text. Recompression changes no byte of a foreign value, so the
 * envelope has to remember that its text is not plain UTF-8.
 */
public enum TextMark {
  /** UTF-8, in which a leading U+FEFF is a character like any other. */
  EXACT(0),
  /** By its byte-order mark, or else in the charset of the profile that reads it. */
  FOREIGN(1),
  /** By its byte-order mark, or else as UTF-16LE. */
  FOREIGN_UTF_16LE(2),
  /** By its byte-order mark, or else as windows-1252. */
  FOREIGN_WINDOWS_1252(3);

  private static final TextMark[] BY_CODE = values();

  final int code;

  TextMark(int code) {
    this.code = code;
  }

  static TextMark ofCode(int code) {
    return BY_CODE[code];
  }
}
