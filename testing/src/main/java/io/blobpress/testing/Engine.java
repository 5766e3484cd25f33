package io.blobpress.testing;

/** The databases that the tests run against. */
public enum Engine {
  H2("h2", "BLOB", "CLOB"),
  H2_POSTGRESQL_MODE("h2", "BYTEA", "TEXT"),
  POSTGRESQL("postgresql", "BYTEA", "TEXT"),
  MARIADB("mariadb", "LONGBLOB", "LONGTEXT");

  private final String scriptFolder;
  private final String binaryType;
  private final String textType;

  Engine(String scriptFolder, String binaryType, String textType) {
    this.scriptFolder = scriptFolder;
    this.binaryType = binaryType;
    this.textType = textType;
  }

  String scriptFolder() {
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
    String quote = this == MARIADB ? "`" : "\"";
    return quote + name.replace(quote, quote + quote) + quote;
  }
}
