package io.blobpress.internal.sql;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Types;
import org.jspecify.annotations.Nullable;

/** A stored form, or SQL NULL, as a parameter for a binary column or a text column. */
@SuppressWarnings("ArrayRecordComponent") // Passed along and never compared.
public record StoredParameter(byte @Nullable [] stored, boolean asText) {
  public void bind(PreparedStatement statement, int index) throws SQLException {
    if (asText) {
      Dialect.setText(statement, index, stored == null ? null : new String(stored, UTF_8));
    } else if (stored == null) {
      statement.setNull(index, Types.VARBINARY); // To PostgreSQL, Types.BLOB is a large object.
    } else {
      statement.setBytes(index, stored);
    }
  }
}
