package io.blobpress.internal.foreign;

import java.util.Arrays;

/** How surely a value's first bytes tell its format, from least to most. */
enum Signature {
  /** The value is not in this format. */
  NONE,
  /**
   * Text in any charset can start so: a rare zlib header, or a value that ends inside a magic
   * number.
   */
  WEAK,
  /** One of the four zlib headers that nearly all writers use. One of them spells "x^". */
  LIKELY,
  /** A magic number that starts no UTF-8 text. */
  STRONG;

  /** The signature of a value that would start with {@code magic}. */
  static Signature of(byte[] stored, byte[] magic) {
    int length = Math.min(stored.length, magic.length);
    if (length == 0 || !Arrays.equals(stored, 0, length, magic, 0, length)) {
      return NONE;
    }
    return length == magic.length ? STRONG : WEAK;
  }

  Signature or(Signature other) {
    return isAbove(other) ? this : other;
  }

  boolean isAbove(Signature other) {
    return compareTo(other) > 0;
  }
}
