package io.blobpress.jdbi;

import io.blobpress.CompressedType;
import java.util.Optional;
import org.jdbi.v3.core.config.ConfigRegistry;
import org.jdbi.v3.core.mapper.ColumnMapper;
import org.jdbi.v3.core.mapper.QualifiedColumnMapperFactory;
import org.jdbi.v3.core.qualifier.QualifiedType;

/** Maps compressed columns. */
record CompressedColumnMapperFactory(Targets targets) implements QualifiedColumnMapperFactory {
  @Override
  public Optional<ColumnMapper<?>> build(QualifiedType<?> type, ConfigRegistry config) {
    return targets.find(type).map(CompressedColumnMapperFactory::mapper);
  }

  private static ColumnMapper<?> mapper(Targets.Target target) {
    CompressedType<Object> type = target.type();
    return target.optional()
        ? (row, column, context) -> Optional.ofNullable(type.get(row, column))
        : (row, column, context) -> type.get(row, column);
  }
}
