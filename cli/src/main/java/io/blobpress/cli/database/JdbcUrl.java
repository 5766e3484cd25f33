package io.blobpress.cli.database;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** A JDBC URL for one of the bundled drivers. It may hold a password, and so is never printed. */
final class JdbcUrl {
  private static final Pattern TLS_OPTION =
      Pattern.compile(
          "(?i)[?&(](sslMode|useSsl|serverSslCert|trustStore|trustCertificateKeyStoreUrl"
              + "|serverRsaPublicKeyFile|credentialType|localSocket|pipe)=");

  private final String text;
  private final boolean namesMySql;

  private JdbcUrl(String text) {
    this.namesMySql = text.startsWith("jdbc:mysql:");
    // MariaDB's driver serves MySQL as well, but not under that name, and has no mode PREFERRED.
    this.text =
        namesMySql
            ? text.replaceFirst("mysql", "mariadb")
                .replaceFirst("(?i)(?<=[?&])sslMode=PREFERRED(&|$)", "")
            : text;
  }

  static JdbcUrl parse(String url) {
    String text = url.strip();
    if (!text.matches("(?s)jdbc:(postgresql|mariadb|mysql|h2|sqlite):.+")) {
      throw new IllegalArgumentException(
          "--url takes jdbc:postgresql://HOST/DATABASE, jdbc:mariadb://HOST/DATABASE, jdbc:mysql://HOST/DATABASE, jdbc:h2:./FILE or jdbc:sqlite:FILE");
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

  boolean namesMySql() {
    return namesMySql;
  }

  /** Whether it is for MariaDB's driver, and does not say how to protect the connection. */
  boolean leavesTlsOpen() {
    return text.startsWith("jdbc:mariadb:") && !TLS_OPTION.matcher(text).find();
  }

  boolean isOn(String option) {
    return parameter(option).filter(value -> value.matches("(?i)true|yes")).isPresent();
  }

  boolean isH2() {
    return text.startsWith("jdbc:h2:");
  }

  boolean isSqlite() {
    return text.startsWith("jdbc:sqlite:");
  }

  boolean isInMemory() {
    return text.toLowerCase(Locale.ROOT).startsWith("jdbc:h2:mem:")
        || text.matches(
            "(?s)jdbc:sqlite:((file:)?(:memory:)?(\\?.*)?|.*[?&](mode=memory|vfs=memdb).*)");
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
