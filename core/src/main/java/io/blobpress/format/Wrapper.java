package io.blobpress.format;

import java.util.Locale;

/** A way to keep compressed bytes as text. */
public enum Wrapper {
  /** Either alphabet of RFC 4648, with or without padding and line breaks. */
  BASE64,
  /** Two digits for each byte, in either case, perhaps after {@code 0x} or {@code \x}. */
  HEX,
  /** One character for each byte, as ISO 8859-1 or MySQL's {@code latin1} has it, in UTF-8. */
  LATIN1;

  /** Returns the name in lower case. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
