package io.blobpress.jdbi;

import static java.util.Objects.requireNonNull;

import io.blobpress.DatabaseException;
import io.blobpress.internal.sql.Condition;
import io.blobpress.internal.sql.Dialect;
import io.blobpress.internal.sql.Pager;
import io.blobpress.internal.sql.Sql;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.mapper.ColumnMapper;
import org.jdbi.v3.core.statement.Query;
import org.jspecify.annotations.Nullable;

/** Every row with a value in key order, a page at a time; no statement stays open between pages. */
record Scan<K>(Handle handle, Rows<K> rows) {
  /** A row, and its position if the scan does not go by the key. */
  record Step<K>(Rows.Row<K> row, @Nullable String position) {}

  Stream<Rows.Row<K>> stream() {
    Condition hasKey = Condition.of(rows.sql().key().sql() + " IS NOT NULL");
    return new Pager<Step<K>>(hasKey, null, step -> compare(">", step))
        .rows(RowSql.PAGE_ROWS, pager -> page(pager.rest(), pager.last()))
        .map(step -> step.row().stored() != null ? step.row() : fetch(step))
        .filter(row -> row.stored() != null); // Deleted since its page was read.
  }

  private List<Step<K>> page(Condition rest, @Nullable Step<K> last) {
    RowSql sql = rows.sql();
    Query query;
    try {
      query = query(sql.page(sql.order(handle.getConnection()), rest), rest, last);
    } catch (SQLException e) {
      throw new DatabaseException(e);
    }
    ColumnMapper<K> keys = rows.keyMapper(query);
    return query
        .map(
            (row, context) ->
                new Step<>(
                    new Rows.Row<>(keys.map(row, 1, context), rows.stored(row, 2)),
                    sql.position().isPresent() ? row.getString(3) : null))
        .list();
  }

  /** Reads a value that was too long for its page. */
  private Rows.Row<K> fetch(Step<K> step) {
    Condition same = compare("=", step);
    return query(rows.sql().findWhere(same), same, step)
        .map((row, context) -> new Rows.Row<>(step.row().key(), rows.stored(row, 1)))
        .findOne()
        .orElse(step.row());
  }

  private Condition compare(String operator, Step<K> step) {
    return step.position() == null
        ? Condition.of(rows.sql().key().sql() + " " + operator + " ?", step.row().key())
        : rows.sql().position().orElseThrow().compare(operator, step.position());
  }

  /** Binds a position as text, and a key as Jdbi binds its type. */
  private Query query(String sql, Condition condition, @Nullable Step<K> step) {
    Query query = VerbatimSql.of(handle.createQuery(sql), condition.values().size());
    for (int i = 0; i < condition.values().size(); i++) {
      if (condition.values().get(i) instanceof Sql.Untyped bound) {
        query.bind(i, (at, statement, context) -> Dialect.setText(statement, at, bound.text()));
      } else {
        rows.bindKey(query, i, requireNonNull(step).row().key());
      }
    }
    return query;
  }
}
