package io.blobpress.stream;

import io.blobpress.internal.sql.SqlFunction;
import io.blobpress.internal.sql.Transaction;
import java.sql.Connection;
import java.sql.SQLException;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** Where a store gets its connection from. */
sealed interface Connections {
  /** Runs queries, and holds nothing afterwards. */
  <T> T read(SqlFunction<Connection, T> queries) throws SQLException;

  Transaction begin() throws SQLException;

  /** Makes this thread's reads use the connection of its write, until the scope is closed. */
  Scope readOn(Connection connection);

  /** The end of {@link #readOn}. */
  interface Scope extends AutoCloseable {
    @Override
    void close();
  }

  /** The caller's own connection. */
  record Lent(Connection connection) implements Connections {
    @Override
    public <T> T read(SqlFunction<Connection, T> queries) throws SQLException {
      return queries.apply(connection);
    }

    @Override
    public Transaction begin() throws SQLException {
      return Transaction.begin(connection);
    }

    @Override
    public Scope readOn(Connection same) {
      return () -> {};
    }
  }

  /**
   * A connection borrowed for each job.
   *
   * @param writing lets a copy from one stream to another do without a second connection, for which
   *     it would wait for ever on a full pool
   */
  record Pooled(DataSource database, ThreadLocal<@Nullable Connection> writing)
      implements Connections {
    Pooled(DataSource database) {
      this(database, new ThreadLocal<>());
    }

    @Override
    public <T> T read(SqlFunction<Connection, T> queries) throws SQLException {
      Connection held = writing.get();
      if (held != null) {
        return queries.apply(held);
      }
      try (Connection connection = database.getConnection()) {
        return connection.getAutoCommit()
            ? queries.apply(connection)
            : Transaction.run(connection, queries);
      }
    }

    @Override
    public Transaction begin() throws SQLException {
      return Transaction.begin(database);
    }

    @Override
    public Scope readOn(Connection connection) {
      Connection outer = writing.get();
      writing.set(connection);
      return outer == null ? writing::remove : () -> writing.set(outer);
    }
  }
}
