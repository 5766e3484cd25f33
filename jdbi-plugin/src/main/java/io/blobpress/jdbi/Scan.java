package io.blobpress.jdbi;

import static java.util.Objects.requireNonNull;

import io.blobpress.DatabaseException;
import io.blobpress.internal.sql.Dialect;
import io.blobpress.internal.sql.ScanOrder;
import java.sql.SQLException;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.mapper.ColumnMapper;
import org.jdbi.v3.core.statement.Query;
import org.jspecify.annotations.Nullable;

/** Every row with a value in key order, a page at a time; no statement stays open between pages. */
final class Scan<K> implements Iterator<Scan.Step<K>> {
  /** A row, and its position if {@link ScanOrder} does not go by the key. */
  record Step<K>(Rows.Row<K> row, @Nullable String position) {}

  private final Handle handle;
  private final Rows<K> rows;
  private final ScanOrder order;
  private List<Step<K>> page;
  private int index;

  private Scan(Handle handle, Rows<K> rows) {
    this.handle = handle;
    this.rows = rows;
    this.order = rows.sql().order();
    this.page = pageAfter(null);
  }

  static <K> Stream<Rows.Row<K>> of(Handle handle, Rows<K> rows) {
    Scan<K> scan = new Scan<>(handle, rows);
    return StreamSupport.stream(
            Spliterators.spliteratorUnknownSize(scan, Spliterator.ORDERED), false)
        .map(step -> step.row().stored() != null ? step.row() : scan.fetch(step))
        .filter(row -> row.stored() != null); // Deleted since its page was read.
  }

  @Override
  public boolean hasNext() {
    if (index == RowSql.PAGE_ROWS) {
      page = pageAfter(page.get(index - 1));
      index = 0;
    }
    return index < page.size();
  }

  @Override
  public Step<K> next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    return page.get(index++);
  }

  private List<Step<K>> pageAfter(@Nullable Step<K> last) {
    Query query;
    try {
      query = query(rows.sql().page(handle.getConnection(), last != null), last);
    } catch (SQLException e) {
      throw new DatabaseException(e);
    }
    ColumnMapper<K> keys = rows.keyMapper(query);
    return query
        .map(
            (row, context) ->
                new Step<>(
                    new Rows.Row<>(keys.map(row, 1, context), rows.stored(row, 2)),
                    order.position().isPresent() ? row.getString(3) : null))
        .list();
  }

  /** Reads a value that was too long for its page. */
  private Rows.Row<K> fetch(Step<K> step) {
    Rows.Row<K> missing = step.row();
    return query(rows.sql().findAtPosition(), step)
        .map((row, context) -> new Rows.Row<>(missing.key(), rows.stored(row, 1)))
        .findOne()
        .orElse(missing);
  }

  private Query query(String sql, @Nullable Step<K> step) {
    if (step == null) {
      return VerbatimSql.of(handle.createQuery(sql), 0);
    }
    Query query = VerbatimSql.of(handle.createQuery(sql), order.parameters());
    if (order.position().isEmpty()) {
      return rows.bindKey(query, 0, step.row().key());
    }
    String position = requireNonNull(step.position());
    for (int i = 0; i < order.parameters(); i++) {
      query.bind(i, (place, statement, context) -> Dialect.setText(statement, place, position));
    }
    return query;
  }
}
