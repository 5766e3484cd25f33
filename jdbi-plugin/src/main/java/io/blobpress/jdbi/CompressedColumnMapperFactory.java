package io.blobpress.jdbi;

import io.blobpress.CompressedType;
import io.blobpress.SerializationException;
import java.lang.reflect.Method;
import java.util.Optional;
import java.util.stream.Stream;
import org.jdbi.v3.core.config.ConfigRegistry;
import org.jdbi.v3.core.extension.ExtensionMethod;
import org.jdbi.v3.core.mapper.ColumnMapper;
import org.jdbi.v3.core.mapper.QualifiedColumnMapperFactory;
import org.jdbi.v3.core.qualifier.QualifiedType;
import org.jdbi.v3.core.statement.StatementContext;
import org.jspecify.annotations.Nullable;

/** Maps compressed columns. */
record CompressedColumnMapperFactory(Targets targets) implements QualifiedColumnMapperFactory {
  @Override
  public Optional<ColumnMapper<?>> build(QualifiedType<?> type, ConfigRegistry config) {
    return targets.find(type).map(target -> mapper(target, type.getType() == byte.class));
  }

  private static ColumnMapper<?> mapper(Targets.Target target, boolean isByte) {
    CompressedType<Object> type = target.type();
    return (row, column, context) -> {
      if (isByte) { // The bytes "7" would be read as the number.
        requireSingleValue(context, null);
      }
      try {
        Object value = type.get(row, column);
        return target.optional() ? Optional.ofNullable(value) : value;
      } catch (SerializationException e) {
        requireSingleValue(context, e);
        throw e;
      }
    };
  }

  /** Fails if a DAO method takes each row for one element of what it returns. */
  private static void requireSingleValue(
      StatementContext context, @Nullable SerializationException failure) {
    ExtensionMethod dao = context.getExtensionMethod();
    if (dao == null) {
      return;
    }
    Method method = dao.getMethod();
    if (method.isAnnotationPresent(Compressed.class)
        && method.getReturnType() != Optional.class
        && context.findElementTypeFor(method.getGenericReturnType()).isPresent()
        && Stream.of(method.getAnnotations())
            .noneMatch(
                annotation -> annotation.annotationType().getSimpleName().equals("SingleValue"))) {
      SerializationException advice =
          new SerializationException(
              "%s%s.%s takes each row for one element; if a row holds the whole %s, add @SingleValue to the method"
                  .formatted(
                      failure == null ? "" : failure.reason() + "; ",
                      dao.getType().getSimpleName(),
                      method.getName(),
                      method.getReturnType().getSimpleName()),
              failure);
      throw failure == null ? advice : failure.location().map(advice::at).orElse(advice);
    }
  }
}
