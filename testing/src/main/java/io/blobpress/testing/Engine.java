package io.blobpress.testing;

/** The databases that the tests run against. A constant here runs every {@link DatabaseTest}. */
@SuppressWarnings("ImmutableEnumChecker") // Each host is a record of constants.
public enum Engine {
  H2("h2", "BLOB", "CLOB", "\"", new Host.InMemory("")),
  H2_POSTGRESQL_MODE(
      "h2", "BYTEA", "TEXT", "\"", new Host.InMemory(";MODE=PostgreSQL;DATABASE_TO_LOWER=TRUE")),
  POSTGRESQL(
      "postgresql",
      "BYTEA",
      "TEXT",
      "\"",
      new Host.Server("POSTGRESQL", 5432, "", " WITH (FORCE)", Servers::startPostgresql)),
  MYSQL(
      "mariadb",
      "LONGBLOB",
      "LONGTEXT",
      "`",
      new Host.Server("MYSQL", 3306, " CHARACTER SET utf8mb4", "", Servers::startMySql)),
  MARIADB(
      "mariadb",
      "LONGBLOB",
      "LONGTEXT",
      "`",
      new Host.Server("MARIADB", 3306, " CHARACTER SET utf8mb4", "", Servers::startMariaDb)),
  SQLITE("sqlite", "BLOB", "TEXT", "\"", new Host.SqliteFile());

  private final String scriptFolder;
  private final String binaryType;
  private final String textType;
  private final String quote;
  private final Host host;

  Engine(String scriptFolder, String binaryType, String textType, String quote, Host host) {
    this.scriptFolder = scriptFolder;
    this.binaryType = binaryType;
    this.textType = textType;
    this.quote = quote;
    this.host = host;
  }

  Host host() {
    return host;
  }

  /** Whether it is MariaDB or MySQL, which share most of their SQL. */
  public boolean isMySqlFamily() {
    return this == MARIADB || this == MYSQL;
  }

  /** The folder of its migration scripts. */
  public String scriptFolder() {
    return scriptFolder;
  }

  /** The column type for bytes of any length. */
  public String binaryType() {
    return binaryType;
  }

  /** The column type for text of any length. */
  public String textType() {
    return textType;
  }

  /** Quotes an identifier for a test's own DDL. */
  public String quote(String name) {
    return quote + name.replace(quote, quote + quote) + quote;
  }
}
