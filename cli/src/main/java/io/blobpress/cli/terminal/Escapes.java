package io.blobpress.cli.terminal;

import java.util.regex.Pattern;

/** Keeps stored text from sending control codes to a terminal. */
final class Escapes {
  /** Control codes, line separators, and the marks that reorder the text around them. */
  private static final Pattern CONTROL =
      Pattern.compile("[\\p{Cc}\\x{2028}-\\x{202E}\\x{2066}-\\x{2069}]");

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
    return CONTROL
        .matcher(text)
        .replaceAll(
            c ->
                kept.contains(c.group()) ? "$0" : "\\\\u%04x".formatted((int) c.group().charAt(0)));
  }
}
