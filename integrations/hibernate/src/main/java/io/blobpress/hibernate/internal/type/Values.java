package io.blobpress.hibernate.internal.type;

import io.blobpress.Profile;
import java.io.Serializable;
import java.lang.reflect.Type;
import java.nio.ByteBuffer;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** What Hibernate does with the values of one attribute. Only reading and writing use a codec. */
interface Values {
  static Values of(Profile profile, Type type, boolean keepUnknownProperties) {
    return type == String.class || type == byte[].class || type == ByteBuffer.class
        ? new PlainValues(profile.type(type))
        : new ObjectValues(profile, type, keepUnknownProperties);
  }

  @Nullable Object read(ResultSet row, int column) throws SQLException;

  void write(PreparedStatement statement, int index, @Nullable Object value) throws SQLException;

  /** A copy to find changes by. It is also what Hibernate inserts. */
  Object snapshot(Object value);

  boolean same(Object one, Object other);

  int hash(Object value);

  /** The value that a managed entity gets from a detached one. */
  Object merge(Object detached, @Nullable Object managed);

  Serializable toCached(Object value);

  Object fromCached(Serializable cached);
}
