package io.blobpress.jdbi;

import io.blobpress.internal.sql.Sql;
import java.sql.SQLException;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.statement.SqlExceptionHandler;
import org.jdbi.v3.core.statement.SqlStatements;
import org.jdbi.v3.core.statement.StatementContext;
import org.jdbi.v3.core.statement.UnableToExecuteStatementException;

/** Explains PostgreSQL's refusal of bytes for an {@code oid} column, whose own hint is to cast. */
final class OidWrites implements SqlExceptionHandler {
  private static final String DATATYPE_MISMATCH = "42804";

  /** With a Jdbi that has no such handlers, this class does not link. */
  static void explainIn(Jdbi jdbi) {
    jdbi.getConfig(SqlStatements.class).addExceptionHandler(new OidWrites());
  }

  @Override
  public void handle(SQLException failure, StatementContext context) {
    String summary = Sql.summary(failure);
    if (DATATYPE_MISMATCH.equals(failure.getSQLState())
        && summary.matches(".*\\boid\\b.*\\bbytea\\b.*")) {
      throw new UnableToExecuteStatementException(
          summary
              + "; an oid only points to a large object, and a compressed value needs a bytea column."
              + " Fill one with this column as its source, as Blobpress's adoption guide shows",
          failure,
          context);
    }
  }
}
