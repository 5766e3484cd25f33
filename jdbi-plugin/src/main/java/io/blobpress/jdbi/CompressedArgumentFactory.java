package io.blobpress.jdbi;

import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.Optional;
import java.util.function.Function;
import org.jdbi.v3.core.argument.Argument;
import org.jdbi.v3.core.argument.QualifiedArgumentFactory;
import org.jdbi.v3.core.config.ConfigRegistry;
import org.jdbi.v3.core.qualifier.QualifiedType;
import org.jdbi.v3.core.statement.StatementContext;
import org.jspecify.annotations.Nullable;

/**
 * Binds compressed values. It matches qualifiers itself, because Jdbi would match one profile only.
 */
record CompressedArgumentFactory(Targets targets) implements QualifiedArgumentFactory.Preparable {
  @Override
  public Optional<Function<Object, Argument>> prepare(
      QualifiedType<?> type, ConfigRegistry config) {
    return targets.find(type).map(target -> value -> new CompressedArgument(target, value));
  }

  @Override
  public Optional<Argument> build(
      QualifiedType<?> type, @Nullable Object value, ConfigRegistry config) {
    return targets.find(type).map(target -> new CompressedArgument(target, value));
  }

  record CompressedArgument(Targets.Target target, @Nullable Object value) implements Argument {
    CompressedArgument {
      value = target.optional() && value instanceof Optional<?> held ? held.orElse(null) : value;
    }

    @Override
    public void apply(int position, PreparedStatement statement, StatementContext context)
        throws SQLException {
      target.type().set(statement, position, value);
    }

    /** Without this, Jdbi would render every value for its messages and logs. */
    @Override
    public String toString() {
      return value == null ? "NULL" : "<compressed>";
    }
  }
}
