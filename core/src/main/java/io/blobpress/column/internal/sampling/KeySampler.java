package io.blobpress.column.internal.sampling;

import io.blobpress.column.internal.keys.KeyedTable;
import io.blobpress.column.internal.keys.RowKey;
import io.blobpress.internal.sql.Condition;
import io.blobpress.internal.sql.Dialect;
import io.blobpress.internal.sql.Sql;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;

/** Counts rows and draws keys from across a table, with work that does not grow with the table. */
public record KeySampler(KeyedTable table) {
  /** Up to this many rows, reading every key is quick and exact. */
  static final int SMALL_TABLE = 50_000;

  static final int PAGES = 2_000;
  static final int MOST_PAGES = 128_000;

  /**
   * Keys in random order, so that the first few are a fair sample too.
   *
   * @param rows about how many the table has
   */
  record Draw(List<RowKey> keys, long rows) {}

  /** About how many rows meet a condition on the key. */
  public long rows(Connection connection, Condition condition) throws SQLException {
    long counted = count(connection, condition);
    return counted <= SMALL_TABLE
        ? counted
        : Math.max(counted, table.dialect().estimateRows(connection, table.table(), condition));
  }

  Draw draw(Connection connection, int wanted) throws SQLException {
    // After a mass delete most pages are empty, and it takes more of them.
    for (int count = PAGES; ; count *= 8) {
      Optional<Dialect.PageSample> pages =
          table.dialect().pageSample(connection, table.table(), count);
      if (pages.isEmpty()) {
        return drawByKey(connection, wanted);
      }
      Draw draw = drawFromPages(connection, pages.get(), wanted);
      if (draw.keys().size() >= PAGES || pages.get().share() == 1 || count >= MOST_PAGES) {
        return draw;
      }
    }
  }

  private Draw drawByKey(Connection connection, int wanted) throws SQLException {
    long rows = rows(connection, Condition.ALWAYS);
    List<RowKey> keys =
        new ArrayList<>(
            rows <= SMALL_TABLE
                ? table.firstKeys(connection, SMALL_TABLE, Condition.ALWAYS)
                : new RangeSplitter(table, connection).draw(rows, wanted));
    Collections.shuffle(keys, new Random(0));
    return new Draw(List.copyOf(keys.subList(0, Math.min(wanted, keys.size()))), rows);
  }

  private Draw drawFromPages(Connection connection, Dialect.PageSample pages, int wanted)
      throws SQLException {
    String shuffled =
        pages.clause() + " ORDER BY " + pages.shuffle() + table.dialect().limit(wanted);
    return Sql.query(
        connection,
        table.select(List.of("COUNT(*) OVER ()")) + shuffled,
        rows -> {
          List<RowKey> keys = new ArrayList<>();
          long found = 0;
          while (rows.next()) {
            found = rows.getLong(1);
            keys.add(table.read(rows, 1));
          }
          return new Draw(keys, Math.round(found / pages.share()));
        });
  }

  /** Stops counting just past the size of a small table. */
  private long count(Connection connection, Condition condition) throws SQLException {
    String some = table.table().sql() + " t" + table.first(SMALL_TABLE + 1, condition);
    return Sql.number(
        connection,
        "SELECT COUNT(*) FROM (SELECT 1 AS one FROM " + some + ") counted",
        condition.parameters());
  }
}
