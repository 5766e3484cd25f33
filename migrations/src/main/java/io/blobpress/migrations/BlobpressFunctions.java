package io.blobpress.migrations;

import static java.util.Objects.requireNonNull;

import io.blobpress.BlobpressException;
import io.blobpress.DatabaseException;
import io.blobpress.internal.sql.Dialect;
import io.blobpress.internal.sql.LibraryTables;
import io.blobpress.internal.sql.Sql;
import io.blobpress.internal.sql.Transaction;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * Installs {@code blobpress_decode(bytea)} and {@code blobpress_decode_text(bytea)}, with which SQL
 * reads compressed values on PostgreSQL 14 and later. They need no extension and no superuser, and
 * go into the schema of the library's tables, which must exist.
 *
 * <pre>{@code
 * BlobpressMigrations.migrate(dataSource);
 * BlobpressFunctions.install(dataSource);
 * }</pre>
 *
 * <p>It may run on every start and on several nodes at once. It upgrades the functions in place, so
 * that views on them stay, and leaves those of a later release alone. It needs one connection, and
 * no Flyway.
 */
public final class BlobpressFunctions {
  private static final String READ_ONLY = "25006";

  private BlobpressFunctions() {}

  /**
   * Installs or upgrades the functions, and returns the name of their schema.
   *
   * @throws BlobpressException if the database is not PostgreSQL, the library's tables are missing,
   *     or the user may not create or replace the functions
   */
  public static String install(DataSource database) {
    return run(database, null);
  }

  /**
   * Like {@link #install(DataSource)}, beside the library's tables in this schema, such as a
   * tenant's.
   */
  public static String install(DataSource database, String schema) {
    return run(database, requireNonNull(schema, "schema"));
  }

  /**
   * Returns one statement that does what {@link #install(DataSource)} does, for the application's
   * own migrations. It names no schema. The database is not changed.
   *
   * @throws BlobpressException if the database cannot be reached, or is not PostgreSQL
   */
  public static String sql(DataSource database) {
    try (Connection connection = database.getConnection()) {
      return script(connection);
    } catch (SQLException e) {
      throw new DatabaseException(e);
    }
  }

  private static String run(DataSource database, @Nullable String wanted) {
    try (Transaction transaction = Transaction.begin(database)) {
      Connection connection = transaction.connection();
      String script = script(connection);
      String schema =
          new LibraryTables(wanted).require(connection, LibraryTables.DICTIONARIES).schema();
      Dialect.of(connection).searchOnly(connection, schema);
      try (Statement statement = connection.createStatement()) {
        statement.execute(script);
      } catch (SQLException e) {
        String advice =
            READ_ONLY.equals(e.getSQLState())
                ? "install them on the primary, with a connection that is not read-only"
                : "install them as the owner of the library's tables, and upgrade them as the same user";
        throw new BlobpressException(
            "cannot install the SQL functions in %s: %s; %s"
                .formatted(schema, Sql.summary(e), advice),
            e);
      }
      transaction.commit();
      return schema;
    } catch (SQLException e) {
      throw new DatabaseException(e);
    }
  }

  private static String script(Connection connection) throws SQLException {
    return Scripts.functions(Dialect.of(connection))
        .orElseThrow(
            () ->
                new BlobpressException(
                    "the SQL functions can be installed on PostgreSQL only; on H2, register those of H2Functions",
                    null));
  }
}
