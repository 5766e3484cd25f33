package io.blobpress.examples.frameworks;

import io.blobpress.CompressedType;
import java.sql.SQLException;
import org.jooq.BindingGetResultSetContext;
import org.jooq.BindingSQLContext;
import org.jooq.BindingSetStatementContext;
import org.jooq.Converter;
import org.jooq.impl.AbstractBinding;

@SuppressWarnings("serial")
final class CompressedBinding<T> extends AbstractBinding<byte[], T> {
  private final CompressedType<T> type;
  private final Converter<byte[], T> converter;

  CompressedBinding(Class<T> javaType, CompressedType<T> type) {
    this.type = type;
    this.converter = Converter.ofNullable(byte[].class, javaType, type::decode, type::encode);
  }

  @Override
  public Converter<byte[], T> converter() {
    return converter;
  }

  @Override
  public void set(BindingSetStatementContext<T> context) throws SQLException {
    type.set(context.statement(), context.index(), context.value());
  }

  @Override
  public void get(BindingGetResultSetContext<T> context) throws SQLException {
    context.value(type.get(context.resultSet(), context.index()));
  }

  @Override
  protected void sqlInline(BindingSQLContext<T> context) {
    context.render().sql("<compressed>"); // For logs. Inlined, the statement fails.
  }
}
