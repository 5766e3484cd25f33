package io.blobpress.internal.sql;

import java.sql.SQLException;

/** Gives a connection back a setting that was changed for a while. */
public interface Reset extends AutoCloseable {
  Reset NOTHING = () -> {};

  @Override
  void close() throws SQLException;
}
