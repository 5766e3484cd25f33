package io.blobpress.cli.database;

import io.blobpress.cli.database.Database.Access;
import io.blobpress.cli.terminal.Action;
import io.blobpress.cli.terminal.Failure;
import io.blobpress.cli.terminal.Session;
import io.blobpress.cli.terminal.Units;
import io.blobpress.migrations.BlobpressFunctions;
import io.blobpress.migrations.BlobpressMigrations;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "schema",
    customSynopsis = "blobpress schema --url URL [--functions] [--apply [--schema NAME]]",
    description = {
      "Print, or create, the library's own tables.",
      "They hold dictionaries and streams. The SQL is for your own migrations; --apply runs it"
          + " now, and does nothing if the tables are there."
    },
    footer = {
      "  blobpress schema --url \"$URL\" > V7__blobpress.sql",
      "  blobpress schema --url \"$URL\" --apply",
      "  blobpress schema --url \"$URL\" --apply --functions"
    })
public final class SchemaCommand implements Action {
  @Mixin DatabaseOptions database = new DatabaseOptions();

  @Option(names = "--apply", description = "Create or upgrade the tables.")
  boolean apply;

  @Option(
      names = "--functions",
      description =
          "On PostgreSQL: also install blobpress_decode and blobpress_decode_text, which read"
              + " values in SQL. Without --apply, print their SQL in place of the tables'.")
  boolean functions;

  @Option(
      names = "--schema",
      paramLabel = "NAME",
      description = "With --apply: put the tables into this schema, such as a tenant's.")
  @Nullable String schema;

  @Override
  public void run(Session session) {
    if (schema != null && !apply) {
      throw new IllegalArgumentException("--schema needs --apply; the printed SQL names no schema");
    }
    if (apply) {
      try (Database open = openOrCreate(session)) {
        if (functions) {
          BlobpressFunctions.sql(open.dataSource()); // Refuses other databases before any change.
        }
        int scripts =
            schema == null
                ? BlobpressMigrations.migrate(open.dataSource())
                : BlobpressMigrations.migrate(open.dataSource(), schema);
        session
            .messages()
            .line(
                scripts == 0
                    ? "The library's tables are up to date already."
                    : "Applied "
                        + Units.count(scripts, "script")
                        + "; the library's tables are ready.");
        if (functions) {
          installFunctions(session, open);
        }
      }
    } else {
      try (Database open = openForDialect(session)) {
        String sql =
            functions
                ? BlobpressFunctions.sql(open.dataSource())
                : BlobpressMigrations.sql(open.dataSource());
        sql.lines().forEach(session.out()::line);
      }
    }
  }

  private void installFunctions(Session session, Database open) {
    String home =
        schema == null
            ? BlobpressFunctions.install(open.dataSource())
            : BlobpressFunctions.install(open.dataSource(), schema);
    session.say(
        "blobpress_decode and blobpress_decode_text are ready in the schema "
            + home
            + ". Put that name before theirs, or on your search_path.");
  }

  /** Says so if it creates an SQLite file, since the path may have been mistyped. */
  private Database openOrCreate(Session session) {
    if (database.url == null || !JdbcUrl.parse(database.url).isSqlite()) {
      return database.open(session, Access.CREATE);
    }
    try {
      return database.open(session, Access.WRITE);
    } catch (Failure e) {
      if (!Login.lacksSqliteFile(e)) {
        throw e;
      }
      Database created = database.open(session, Access.CREATE);
      session.say("There was no SQLite database at that path, so a new one was created.");
      return created;
    }
  }

  /** The SQL depends only on the kind of database, so a file need not exist yet. */
  private Database openForDialect(Session session) {
    try {
      return database.open(session, Access.READ);
    } catch (Failure e) {
      if (Login.lacksSqliteFile(e)) {
        session.say("There is no SQLite database at that path yet; --apply would create it.");
        return new Login(session, JdbcUrl.parse("jdbc:sqlite::memory:"), null, Access.READ).open();
      }
      if (!Login.lacksH2File(e)) {
        throw e;
      }
      session.messages().line("There is no H2 database at that path yet; --apply would create it.");
      return new Login(session, JdbcUrl.parse("jdbc:h2:mem:dialect"), null, Access.READ).open();
    }
  }
}
