package io.blobpress.column;

import io.blobpress.internal.sql.Sql;
import io.blobpress.internal.sql.TableFacts;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.OptionalLong;
import java.util.Random;

/** Counts rows and draws keys from across a table, with work that does not grow with the table. */
record Census(KeyedTable table) {
  /** Up to this many rows, reading every key is quick and exact. */
  static final int SMALL_TABLE = 50_000;

  private static final int PAGES = 2_000;
  private static final int MOST_PAGES = 128_000;

  /**
   * Keys in random order, so that the first few stand for the table as well as all do.
   *
   * @param rows about how many the table has
   */
  record Draw(List<Key> keys, long rows) {}

  /** About how many rows meet a condition on the key. */
  long rows(Connection connection, Condition condition) throws SQLException {
    long counted = count(connection, condition);
    if (counted <= SMALL_TABLE) {
      return counted;
    }
    TableFacts facts = new TableFacts(table.table());
    long estimate;
    if (facts.samplesPages()) {
      TableFacts.PageSample pages = facts.pageSample(connection, PAGES);
      String sampled = table.table().sql() + pages.sql() + condition.where();
      estimate = Math.round(countOf(connection, sampled, condition) / pages.share());
    } else if (condition.equals(Condition.ALWAYS)) {
      estimate = facts.rowsOnRecord(connection);
    } else {
      OptionalLong inRange =
          facts.rowsInRange(connection, condition.where(), condition.parameters());
      estimate = inRange.isPresent() ? inRange.getAsLong() : facts.rowsOnRecord(connection);
    }
    return Math.max(counted, estimate);
  }

  Draw draw(Connection connection, int wanted) throws SQLException {
    TableFacts facts = new TableFacts(table.table());
    if (facts.samplesPages()) {
      return drawFromPages(connection, facts, wanted);
    }
    long rows = rows(connection, Condition.ALWAYS);
    List<Key> keys =
        new ArrayList<>(
            rows <= SMALL_TABLE
                ? table.firstKeys(connection, SMALL_TABLE, Condition.ALWAYS)
                : new KeySpread(table, connection).draw(rows, wanted));
    Collections.shuffle(keys, new Random(0));
    return new Draw(List.copyOf(keys.subList(0, Math.min(wanted, keys.size()))), rows);
  }

  private Draw drawFromPages(Connection connection, TableFacts facts, int wanted)
      throws SQLException {
    // After a mass delete most pages are empty, and it takes more of them.
    for (int count = PAGES; ; count *= 8) {
      TableFacts.PageSample pages = facts.pageSample(connection, count);
      Draw draw =
          Sql.query(
              connection,
              table.select(List.of("COUNT(*) OVER ()"))
                  + pages.sql()
                  + " ORDER BY md5(CAST(t.ctid AS text) || t.tableoid)"
                  + table.dialect().limit(wanted),
              rows -> {
                List<Key> keys = new ArrayList<>();
                long found = 0;
                while (rows.next()) {
                  found = rows.getLong(1);
                  keys.add(table.read(rows, 1));
                }
                return new Draw(keys, Math.round(found / pages.share()));
              });
      if (draw.keys().size() >= PAGES || pages.share() == 1 || count >= MOST_PAGES) {
        return draw;
      }
    }
  }

  /** Stops counting just past the size of a small table. */
  private long count(Connection connection, Condition condition) throws SQLException {
    String some =
        "SELECT 1 AS one FROM "
            + table.table().sql()
            + " t"
            + table.first(SMALL_TABLE + 1, condition);
    return countOf(connection, "(" + some + ") counted", condition);
  }

  private static long countOf(Connection connection, String from, Condition condition)
      throws SQLException {
    return Sql.list(
            connection,
            "SELECT COUNT(*) FROM " + from,
            row -> row.getLong(1),
            condition.parameters())
        .get(0);
  }
}
