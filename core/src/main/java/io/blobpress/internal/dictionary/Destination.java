package io.blobpress.internal.dictionary;

import java.sql.Connection;
import java.sql.Statement;
import org.jspecify.annotations.Nullable;

/**
 * Where a value is going to be written.
 *
 * @param statement if it is known; the values of one statement all go to one schema
 * @param writesNext whether the connection's open transaction is the one that writes the value
 */
public record Destination(
    Connection connection, @Nullable Statement statement, boolean writesNext) {
  public Destination(Connection connection, @Nullable Statement statement) {
    this(connection, statement, true);
  }
}
