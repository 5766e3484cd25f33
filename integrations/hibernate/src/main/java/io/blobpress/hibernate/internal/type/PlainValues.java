package io.blobpress.hibernate.internal.type;

import io.blobpress.CompressedType;
import java.io.Serializable;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Text and bytes, which need no serializer. */
record PlainValues(CompressedType<Object> type) implements Values {
  @Override
  public @Nullable Object read(ResultSet row, int column) throws SQLException {
    return type.get(row, column);
  }

  @Override
  public void write(PreparedStatement statement, int index, @Nullable Object value)
      throws SQLException {
    type.set(statement, index, value);
  }

  @Override
  public Object snapshot(Object value) {
    return fromCached(toCached(value));
  }

  @Override
  public boolean same(Object one, Object other) {
    return Objects.deepEquals(one, other);
  }

  @Override
  public int hash(Object value) {
    return value instanceof byte[] bytes ? Arrays.hashCode(bytes) : value.hashCode();
  }

  @Override
  public Object merge(Object detached, @Nullable Object managed) {
    return snapshot(detached);
  }

  @Override
  public Serializable toCached(Object value) {
    return value instanceof String text ? text : type.toOriginalBytes(value);
  }

  @Override
  public Object fromCached(Serializable cached) {
    return cached instanceof byte[] bytes ? type.fromOriginalBytes(bytes) : cached;
  }
}
