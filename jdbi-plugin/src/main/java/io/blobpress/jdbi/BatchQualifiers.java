package io.blobpress.jdbi;

import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jdbi.v3.core.argument.Argument;
import org.jdbi.v3.core.argument.Arguments;
import org.jdbi.v3.core.argument.QualifiedArgumentFactory;
import org.jdbi.v3.core.config.ConfigRegistry;
import org.jdbi.v3.core.qualifier.QualifiedType;
import org.jdbi.v3.core.statement.Binding;
import org.jdbi.v3.core.statement.StatementContext;
import org.jdbi.v3.core.statement.UnableToCreateStatementException;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the qualifier of each row in a batch with named parameters. Jdbi binds all rows by the type
 * of the first, which for a null has none.
 *
 * @param others the statement's argument factories, without this one
 */
record BatchQualifiers(Arguments others) implements QualifiedArgumentFactory.Preparable {
  private static final Set<QualifiedType<?>> TYPES =
      Set.of(
          QualifiedType.of(Object.class),
          QualifiedType.of(String.class),
          QualifiedType.of(byte[].class));

  /** Joins a statement that is about to be bound, if it is such a batch. */
  static void join(StatementContext context) {
    boolean isBatch = context.getBinding().getClass() != Binding.class;
    if (isBatch && !context.getParsedSql().getParameters().isPositional()) {
      Arguments arguments = context.getConfig(Arguments.class);
      if (!(arguments.getFactories().get(0) instanceof BatchQualifiers)) {
        Arguments others = arguments.createCopy();
        others.setRegistry(context.getConfig());
        arguments.register(new BatchQualifiers(others));
      }
    }
  }

  @Override
  public Optional<Function<Object, Argument>> prepare(
      QualifiedType<?> type, ConfigRegistry config) {
    return TYPES.contains(type)
        ? Optional.of(value -> new Deferred(others, type, value))
        : Optional.empty();
  }

  @Override
  public Optional<Argument> build(
      QualifiedType<?> type, @Nullable Object value, ConfigRegistry config) {
    return prepare(type, config).map(factory -> new Deferred(others, type, value));
  }

  private record Deferred(Arguments others, QualifiedType<?> type, @Nullable Object value)
      implements Argument {
    @Override
    @SuppressWarnings({"deprecation", "removal"}) // The only way to a row's own type.
    public void apply(int position, PreparedStatement statement, StatementContext context)
        throws SQLException {
      String name = context.getParsedSql().getParameters().getParameterNames().get(position - 1);
      context
          .getBinding()
          .findForName(name, context)
          .filter(CompressedArgumentFactory.CompressedArgument.class::isInstance)
          .or(() -> others.findFor(type, value))
          .orElseThrow(
              () ->
                  new UnableToCreateStatementException(
                      "No argument factory registered for '" + name + "' of type " + type, context))
          .apply(position, statement, context);
    }

    @Override
    public String toString() {
      return String.valueOf(value);
    }
  }
}
