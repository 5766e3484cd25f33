package io.blobpress.jdbi;

import static java.util.Objects.requireNonNull;

import io.blobpress.BlobpressException;
import io.blobpress.DatabaseException;
import io.blobpress.internal.sql.Condition;
import io.blobpress.internal.sql.DynamicKey;
import io.blobpress.internal.sql.KeyPosition;
import io.blobpress.internal.sql.Pager;
import io.blobpress.internal.sql.Sql;
import java.math.BigDecimal;
import java.sql.ResultSet;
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
    return query.map((row, context) -> step(keys.map(row, 1, context), row)).list();
  }

  private Step<K> step(K key, ResultSet row) throws SQLException {
    KeyPosition position = rows.sql().position().orElse(null);
    String at = position == null ? null : String.valueOf(position.read(row, 3));
    if (position instanceof DynamicKey && !isExact(key, row.getObject(3))) {
      throw new BlobpressException(
              "the key is stored as another type than the repository's keys have; convert it", null)
          .at(rows.locate(requireNonNull(at)));
    }
    return new Step<>(new Rows.Row<>(key, rows.stored(row, 2)), at);
  }

  /** A driver gives 0 for a text that is read as a number, and that would be another row's key. */
  private static boolean isExact(@Nullable Object key, Object stored) {
    if (key instanceof Double || key instanceof Float) {
      return stored instanceof Number;
    }
    return key instanceof Number
        ? key.toString().equals(stored.toString())
            || (key instanceof BigDecimal && stored instanceof Number)
        : (key instanceof byte[]) == (stored instanceof byte[])
            || !(key instanceof String || key instanceof byte[]);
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

  /** Binds a position as it is, and a key as Jdbi binds its type. */
  private Query query(String sql, Condition condition, @Nullable Step<K> step) {
    Query query = VerbatimSql.of(handle.createQuery(sql), condition.values().size());
    for (int i = 0; i < condition.values().size(); i++) {
      Object value = condition.values().get(i);
      if (rows.sql().position().isPresent()) {
        query.bind(i, (at, statement, context) -> Sql.bind(statement, at, value));
      } else {
        rows.bindKey(query, i, requireNonNull(step).row().key());
      }
    }
    return query;
  }
}
