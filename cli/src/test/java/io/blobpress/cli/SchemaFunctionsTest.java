package io.blobpress.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Engine;
import io.blobpress.testing.TestDatabase;

class SchemaFunctionsTest {
  private static final String HELLO = "blobpress_decode_text('\\xc1df4005d21541dc68656c6c6f')";

  @DatabaseTest(Engine.POSTGRESQL)
  void apply_installsThemAndNamesTheirSchema(TestDatabase db) {
    assertThat(Cli.run("schema", "--url", db.url(), "--apply", "--functions").succeeded().err())
        .contains("ready in the schema blobpress");
    Cli.run("schema", "--url", db.url(), "--apply", "--functions", "--schema", "acme").succeeded();

    assertThat(db.query("SELECT blobpress." + HELLO + " || acme." + HELLO))
        .containsExactly("hellohello");
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void printedSql_installsThem(TestDatabase db) {
    String sql = Cli.run("schema", "--url", db.url(), "--functions").succeeded().out();
    assertThat(db.query("SELECT 1 FROM pg_class WHERE relname LIKE 'blobpress%'")).isEmpty();

    db.createLibraryTables();
    db.execute(sql);

    assertThat(db.query("SELECT " + HELLO)).containsExactly("hello");
  }

  @DatabaseTest(Engine.SQLITE)
  void apply_onAnotherDatabase_changesNothing(TestDatabase db) {
    db.execute("CREATE TABLE orders (id INT)");

    Cli.run("schema", "--url", db.url(), "--apply", "--functions").failed(1, "PostgreSQL only");

    assertThat(db.query("SELECT name FROM sqlite_master")).containsExactly("orders");
  }
}
