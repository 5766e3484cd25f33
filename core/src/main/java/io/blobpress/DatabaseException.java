package io.blobpress;

import static java.util.Objects.requireNonNull;

import io.blobpress.internal.Fault;
import io.blobpress.internal.sql.Sql;
import java.sql.SQLException;

/** The database refused the library's own SQL, or lacks a table, column or key that it needs. */
public final class DatabaseException extends BlobpressException {
  private static final long serialVersionUID = 1L;

  /** Creates an exception with the first line of the driver's message. */
  public DatabaseException(SQLException cause) {
    super(Sql.summary(cause), cause);
    diagnosed(cause.getCause() instanceof Fault fault ? fault.diagnosis() : null);
  }

  /** Returns the driver's exception, with its SQL state. */
  @Override
  public synchronized SQLException getCause() {
    return (SQLException) requireNonNull(super.getCause());
  }
}
