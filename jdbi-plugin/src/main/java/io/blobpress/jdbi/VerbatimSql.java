package io.blobpress.jdbi;

import org.jdbi.v3.core.statement.ParsedParameters;
import org.jdbi.v3.core.statement.ParsedSql;
import org.jdbi.v3.core.statement.SqlParser;
import org.jdbi.v3.core.statement.SqlStatement;
import org.jdbi.v3.core.statement.StatementContext;
import org.jdbi.v3.core.statement.TemplateEngine;

/**
 * Passes finished SQL through Jdbi as it is. Jdbi's own parser and templates would act on a colon,
 * question mark or angle bracket inside a quoted name.
 */
record VerbatimSql(int parameters) implements SqlParser {
  static <S extends SqlStatement<S>> S of(S statement, int parameters) {
    return statement
        .setTemplateEngine(TemplateEngine.NOP)
        .setSqlParser(new VerbatimSql(parameters));
  }

  @Override
  public ParsedSql parse(String sql, StatementContext context) {
    return ParsedSql.of(sql, ParsedParameters.positional(parameters));
  }

  @Override
  public String nameParameter(String rawName, StatementContext context) {
    throw new UnsupportedOperationException("parameters are positional");
  }
}
