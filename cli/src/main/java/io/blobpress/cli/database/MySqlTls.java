package io.blobpress.cli.database;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Properties;
import javax.net.ssl.SSLException;

/**
 * Chooses TLS for MariaDB's driver where the URL leaves that open. A default MySQL user's first
 * login needs the password itself, not a proof of it. As MySQL's own client does, this sends it
 * over TLS without checking the certificate, and never under an RSA key that the server offers.
 */
final class MySqlTls {
  static final String ADVICE =
      "MySQL needs this user's password over TLS or under its RSA key, and the URL or the server"
          + " rules out TLS. Allow TLS, or add serverRsaPublicKeyFile=FILE to the URL, with a copy of"
          + " the server's public_key.pem.";

  private static final String MODE = "sslMode";

  private MySqlTls() {}

  /** Leaves the mode that it settled on in {@code properties}, for the connections that follow. */
  static Connection connect(JdbcUrl url, Properties properties, Runnable onUncheckedTls)
      throws SQLException {
    if (!url.leavesTlsOpen() || properties.containsKey(MODE)) {
      return DriverManager.getConnection(url.text(), properties);
    }
    // MariaDB's driver would ignore these two options of Connector/J.
    if (url.isOn("verifyServerCertificate")) {
      return connect(url, properties, "verify-ca");
    }
    if (url.isOn("requireSSL")) {
      return connect(url, properties, "trust");
    }
    if (url.namesMySql()) {
      try {
        return connect(url, properties, "trust");
      } catch (SQLException e) {
        if (!lacksTls(e)) {
          throw e;
        }
        return connect(url, properties, "disable");
      }
    }
    try {
      return DriverManager.getConnection(url.text(), properties);
    } catch (SQLException plain) {
      if (!needsKey(plain)) {
        throw plain;
      }
      onUncheckedTls.run();
      try {
        return connect(url, properties, "trust");
      } catch (SQLException e) {
        throw lacksTls(e) ? plain : e;
      }
    }
  }

  private static Connection connect(JdbcUrl url, Properties properties, String mode)
      throws SQLException {
    properties.setProperty(MODE, mode);
    return DriverManager.getConnection(url.text(), properties);
  }

  /** Whether the driver stopped because it had no safe way to send the password. */
  static boolean needsKey(SQLException e) {
    return String.valueOf(e.getMessage()).contains("RSA public key is not available");
  }

  /** Whether the server has no TLS, or none that Java still speaks. */
  private static boolean lacksTls(SQLException e) {
    for (Throwable cause = e; cause != null; cause = cause.getCause()) {
      if (cause instanceof SSLException
          || String.valueOf(cause.getMessage()).contains("ssl not enabled in the server")) {
        return true;
      }
    }
    return false;
  }
}
