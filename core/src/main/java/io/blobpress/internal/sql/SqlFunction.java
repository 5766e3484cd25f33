package io.blobpress.internal.sql;

import java.sql.SQLException;

/** A function that may fail as JDBC does. */
@FunctionalInterface
public interface SqlFunction<A, R> {
  R apply(A argument) throws SQLException;
}
