package io.blobpress.cli.terminal;

import java.util.HexFormat;

/** Keeps stored text from sending control codes to a terminal. */
final class Escapes {
  private Escapes() {}

  /** Returns text as one harmless line. The escapes are JSON's, so JSON keeps its meaning. */
  static String line(String text) {
    return escape(text, "");
  }

  /** Like {@link #line}, but keeps line feeds and tabs. */
  static String lines(String text) {
    return escape(text, "\n\t");
  }

  private static String escape(String text, String kept) {
    StringBuilder safe = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (controlsDisplay(c) && kept.indexOf(c) < 0) {
        safe.append("\\u").append(HexFormat.of().toHexDigits(c));
      } else {
        safe.append(c);
      }
    }
    return safe.toString();
  }

  /** Control codes, line separators, and the marks that reorder the text around them. */
  private static boolean controlsDisplay(char c) {
    return Character.isISOControl(c)
        || (c >= 0x2028 && c <= 0x202E)
        || (c >= 0x2066 && c <= 0x2069);
  }
}
