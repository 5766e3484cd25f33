package io.blobpress.testing;

import java.util.UUID;

/** A PostgreSQL role that may use the tables there are, and is subject to their policies. */
public record OrdinaryUser(TestDatabase db, String name) implements AutoCloseable {
  public static OrdinaryUser create(TestDatabase db) {
    String name = "blobpress_test_" + UUID.randomUUID().toString().replace("-", "");
    db.execute("CREATE ROLE " + name);
    db.execute("GRANT ALL ON SCHEMA public TO " + name);
    db.execute("GRANT ALL ON ALL TABLES IN SCHEMA public TO " + name);
    return new OrdinaryUser(db, name);
  }

  /** The database's URL, for sessions in this role. */
  public String url() {
    return db.url() + (db.url().contains("?") ? "&" : "?") + "options=-c%20role%3D" + name;
  }

  @Override
  public void close() {
    db.execute("DROP OWNED BY " + name + " CASCADE");
    db.execute("DROP ROLE " + name);
  }
}
