package io.blobpress.examples.frameworks;

import io.blobpress.CompressedType;
import java.sql.CallableStatement;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import org.apache.ibatis.type.JdbcType;
import org.apache.ibatis.type.TypeHandler;

record CompressedHandler<T>(CompressedType<T> type) implements TypeHandler<T> {
  @Override
  public void setParameter(PreparedStatement statement, int index, T value, JdbcType unused)
      throws SQLException {
    type.set(statement, index, value);
  }

  @Override
  public T getResult(ResultSet row, String column) throws SQLException {
    return type.get(row, column);
  }

  @Override
  public T getResult(ResultSet row, int column) throws SQLException {
    return type.get(row, column);
  }

  @Override
  public T getResult(CallableStatement call, int index) throws SQLException {
    byte[] stored = call.getBytes(index);
    return stored == null ? null : type.decode(stored, call.getConnection());
  }
}
