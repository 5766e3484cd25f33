package io.blobpress.column.internal.keys;

import io.blobpress.internal.sql.SqlFunction;
import java.sql.Connection;
import java.sql.SQLException;
import javax.sql.DataSource;

/** Lends a connection for one transaction. */
public interface Lender {
  <T> T lend(boolean toWrite, SqlFunction<Connection, T> work) throws SQLException;

  static Lender of(DataSource dataSource) {
    return new Lender() {
      @Override
      public <T> T lend(boolean toWrite, SqlFunction<Connection, T> work) throws SQLException {
        try (Connection connection = dataSource.getConnection()) {
          return work.apply(connection);
        }
      }
    };
  }
}
