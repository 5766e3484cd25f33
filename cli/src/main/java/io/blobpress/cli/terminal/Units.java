package io.blobpress.cli.terminal;

import java.util.Locale;

/** Numbers for people, the same in every locale. */
public final class Units {
  private static final String PREFIXES = "kMGTPE";

  private Units() {}

  public static String count(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }

  /** A count with its noun, such as "1 row" or "2 rows". */
  public static String count(long count, String noun) {
    String plural = noun.endsWith("y") ? noun.substring(0, noun.length() - 1) + "ies" : noun + "s";
    return count(count) + " " + (count == 1 ? noun : plural);
  }

  /** Bytes in decimal units, such as "12.3 MB". */
  public static String bytes(long bytes) {
    if (bytes < 1000) {
      return bytes + " B";
    }
    double scaled = bytes / 1000.0;
    int prefix = 0;
    for (; scaled >= 999.95; prefix++) {
      scaled /= 1000;
    }
    return String.format(Locale.ROOT, "%.1f %cB", scaled, PREFIXES.charAt(prefix));
  }

  public static String ratio(double ratio) {
    return String.format(Locale.ROOT, "%.2fx", ratio);
  }

  public static String time(long seconds) {
    return seconds < 3600
        ? String.format(Locale.ROOT, "%d:%02d", seconds / 60, seconds % 60)
        : String.format(
            Locale.ROOT, "%d:%02d:%02d", seconds / 3600, seconds / 60 % 60, seconds % 60);
  }

  /** A bar that fills a share of a width, and is never too short to be seen. */
  public static String bar(double share, int width, boolean unicode) {
    int length = (int) Math.min(width, Math.max(share > 0 ? 1 : 0, Math.round(share * width)));
    return (unicode ? "█" : "#").repeat(length);
  }
}
