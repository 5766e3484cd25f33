package io.blobpress.hibernate.internal.type;

import io.blobpress.Profile;
import java.io.Serializable;
import java.lang.reflect.Type;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Properties;
import java.util.UUID;
import org.hibernate.MappingException;
import org.hibernate.engine.spi.SharedSessionContractImplementor;
import org.hibernate.type.CustomType;
import org.hibernate.type.SqlTypes;
import org.hibernate.type.descriptor.WrapperOptions;
import org.hibernate.usertype.ParameterizedType;
import org.hibernate.usertype.UserType;
import org.jspecify.annotations.Nullable;

/** The type of one compressed attribute. Hibernate makes it, and it is then bound once. */
public final class CompressedUserType implements UserType<Object>, ParameterizedType {
  private static final String ID = "blobpress.attribute";

  private String id = "";
  private Class<?> javaClass = Object.class;
  private boolean textColumn;
  private @Nullable Values values;

  /** Returns the instance behind a type of Hibernate's, or null for any other type. */
  public static @Nullable CompressedUserType of(org.hibernate.type.Type type) {
    return type instanceof CustomType<?> custom
            && custom.getUserType() instanceof CompressedUserType compressed
        ? compressed
        : null;
  }

  public void bind(Profile profile, Type type, Class<?> erased, boolean keepUnknownProperties) {
    javaClass = erased;
    textColumn = profile.type(type).bindsText();
    values = Values.of(profile, type, keepUnknownProperties);
  }

  /** Envers copies the parameters to its own mapping, so an id in them tells a copy's original. */
  @Override
  public void setParameterValues(Properties parameters) {
    id = (String) parameters.computeIfAbsent(ID, key -> UUID.randomUUID().toString());
  }

  /** Binds each copy among these types as its original is bound. */
  static void bindCopies(List<CompressedUserType> types) {
    for (CompressedUserType copy : types) {
      for (CompressedUserType original : types) {
        if (copy.values == null && copy.id.equals(original.id)) {
          copy.javaClass = original.javaClass;
          copy.textColumn = original.textColumn;
          copy.values = original.values;
        }
      }
    }
  }

  Values values() {
    if (values == null) {
      throw new MappingException(
          "this type works only through the @Compressed annotation on a field or getter");
    }
    return values;
  }

  /** These have no length on any database, and unlike BLOB they are no oid on PostgreSQL. */
  @Override
  public int getSqlType() {
    return textColumn ? SqlTypes.LONG32VARCHAR : SqlTypes.LONG32VARBINARY;
  }

  @Override
  @SuppressWarnings("unchecked")
  public Class<Object> returnedClass() {
    return (Class<Object>) javaClass;
  }

  @Override
  public boolean isMutable() {
    return javaClass != String.class;
  }

  @Override
  public @Nullable Object nullSafeGet(ResultSet row, int column, WrapperOptions options)
      throws SQLException {
    return values().read(row, column);
  }

  @Override
  @SuppressWarnings("removal") // Hibernate 6 has only this form.
  public @Nullable Object nullSafeGet(
      ResultSet row, int column, SharedSessionContractImplementor session, @Nullable Object owner)
      throws SQLException {
    return values().read(row, column);
  }

  @Override
  public void nullSafeSet(
      PreparedStatement statement, @Nullable Object value, int index, WrapperOptions options)
      throws SQLException {
    values().write(statement, index, value);
  }

  @Override
  @SuppressWarnings("removal") // Hibernate 6 has only this form.
  public void nullSafeSet(
      PreparedStatement statement,
      @Nullable Object value,
      int index,
      SharedSessionContractImplementor session)
      throws SQLException {
    values().write(statement, index, value);
  }

  @Override
  @SuppressWarnings("ReferenceEquality")
  public boolean equals(@Nullable Object one, @Nullable Object other) {
    return one == other || (one != null && other != null && values().same(one, other));
  }

  @Override
  public int hashCode(@Nullable Object value) {
    return value == null ? 0 : values().hash(value);
  }

  @Override
  public @Nullable Object deepCopy(@Nullable Object value) {
    return value == null ? null : values().snapshot(value);
  }

  @Override
  public @Nullable Object replace(
      @Nullable Object detached, @Nullable Object managed, @Nullable Object owner) {
    return detached == null ? null : values().merge(detached, managed);
  }

  @Override
  public @Nullable Serializable disassemble(@Nullable Object value) {
    return value == null ? null : values().toCached(value);
  }

  @Override
  public @Nullable Object assemble(@Nullable Serializable cached, @Nullable Object owner) {
    return cached == null ? null : values().fromCached(cached);
  }
}
