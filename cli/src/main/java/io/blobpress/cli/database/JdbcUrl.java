package io.blobpress.cli.database;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** A JDBC URL for one of the three drivers. It may hold a password, and so is never printed. */
final class JdbcUrl {
  private final String text;

  private JdbcUrl(String text) {
    this.text = text;
  }

  static JdbcUrl parse(String url) {
    // MariaDB's driver serves MySQL as well, but not under that name.
    String text = url.strip().replaceFirst("^jdbc:mysql:", "jdbc:mariadb:");
    if (!text.matches("(?s)jdbc:(postgresql|mariadb|h2):.+")) {
      throw new IllegalArgumentException(
          "--url takes jdbc:postgresql://HOST/DATABASE, jdbc:mariadb://HOST/DATABASE or jdbc:h2:./FILE");
    }
    if (text.matches("(?s)jdbc:\\w+://[^/?]*@.*")) {
      throw new IllegalArgumentException(
          "a JDBC URL has no user before the host; use --user, and BLOBPRESS_PASSWORD or the prompt");
    }
    return new JdbcUrl(text);
  }

  String text() {
    return text;
  }

  boolean isH2() {
    return text.startsWith("jdbc:h2:");
  }

  boolean isInMemory() {
    return text.toLowerCase(Locale.ROOT).startsWith("jdbc:h2:mem:");
  }

  Optional<String> parameter(String name) {
    String separators = isH2() ? ";" : "?&";
    return Pattern.compile("(?i)[" + separators + "]" + name + "=([^" + separators + "]*)")
        .matcher(text)
        .results()
        .findFirst()
        .map((MatchResult match) -> match.group(1));
  }
}
