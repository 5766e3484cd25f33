package io.blobpress.internal.sql;

import io.blobpress.error.Diagnosis.Problem;
import io.blobpress.internal.Fault;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLSyntaxErrorException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Finds the library's own tables, wherever the application's or the library's migrations put them.
 */
public final class LibraryTables {
  private LibraryTables() {}

  /**
   * Looks in {@code schema} if one is given. Otherwise looks in the connection's default schema,
   * and then in the library's own.
   */
  public static Optional<Table> find(Connection connection, @Nullable String schema, String name)
      throws SQLException {
    Identifier table = Identifier.of(name);
    if (schema != null) {
      return Table.find(connection, List.of(Identifier.of(schema), table));
    }
    Optional<Table> found = Table.find(connection, List.of(table));
    Optional<String> own = Dialect.of(connection).librarySchema();
    return found.isPresent() || own.isEmpty()
        ? found
        : Table.find(connection, List.of(Identifier.of(own.get()), table));
  }

  /** Like {@link #find}, but fails with what to do. */
  public static Table require(Connection connection, @Nullable String schema, String name)
      throws SQLException {
    Optional<Table> table = find(connection, schema, name);
    if (table.isEmpty()) {
      Fault missing =
          Fault.of(
                  Fault.Kind.DICTIONARY,
                  "the library's table %s%s is missing",
                  schema == null ? "" : schema + ".",
                  name)
              .advise(Problem.MISSING_TABLES, "create it with BlobpressMigrations");
      throw new SQLSyntaxErrorException(missing.getMessage(), "42S02", missing);
    }
    return table.get();
  }
}
