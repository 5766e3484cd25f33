package io.blobpress.spark;

import java.io.Serializable;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.SQLException;
import java.util.Properties;
import java.util.ServiceLoader;
import java.util.regex.Pattern;

/** How to reach a database. It travels inside tasks, never in Spark's configuration or a plan. */
final class Login implements Serializable {
  private static final long serialVersionUID = 1L;

  /** A parameter, or {@code user:password@host}. */
  private static final Pattern PASSWORD =
      Pattern.compile("(?i)(password\\d?|pwd)\\s*=|//[^/?;]*:[^?;]*@");

  private final String url;
  private final Properties properties = new Properties();

  Login(String url, Properties given) {
    if (PASSWORD.matcher(url).find()) {
      throw new IllegalArgumentException(
          "the JDBC URL holds a password, and drivers quote URLs in their errors and logs; move it"
              + " to the properties");
    }
    this.url = url;
    given.stringPropertyNames().forEach(name -> properties.put(name, given.getProperty(name)));
    given.forEach((name, value) -> properties.put(name.toString(), value.toString()));
    properties.remove("driver"); // An option of Spark's JDBC source, which H2 would refuse.
  }

  /** {@code DriverManager} does not find a driver that came with {@code --jars}. */
  Connection connect(ClassLoader drivers) throws SQLException {
    for (Driver driver : ServiceLoader.load(Driver.class, drivers)) {
      Connection connection =
          driver.acceptsURL(url) ? driver.connect(url, (Properties) properties.clone()) : null;
      if (connection != null) {
        return connection;
      }
    }
    throw new SQLException(
        "no JDBC driver takes this URL; check it, and give Spark the driver with --jars", "08001");
  }
}
