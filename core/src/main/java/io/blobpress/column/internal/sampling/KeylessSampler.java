package io.blobpress.column.internal.sampling;

import io.blobpress.column.internal.keys.KeyedColumn;
import io.blobpress.column.internal.keys.StoredRow;
import io.blobpress.internal.sql.Condition;
import io.blobpress.internal.sql.Dialect;
import io.blobpress.internal.sql.Sql;
import io.blobpress.internal.sql.Table;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;

/**
 * Draws values from a table or view without a key, by giving each row the same chance. Where the
 * database cannot sample pages, it has to pass over every row.
 *
 * @param maxValue the size of the largest value that is fetched
 */
record KeylessSampler(KeyedColumn column, int maxRows, long maxBytes, long maxValue) {
  /** The rows whose sizes tell how many will fit. */
  private static final int PROBES = 200;

  /** A length below 0 stands for no value, and {@code row} has none if it is too large. */
  record Drawn(StoredRow row, long stored, long onDisk) {}

  /** Rows in random order, and about how many the table has. */
  record Draw(List<Drawn> rows, long tableRows) {}

  Draw draw(Connection connection) throws SQLException {
    Table table = column.table().table();
    // After a mass delete most pages are empty, and it takes more of them.
    for (int count = KeySampler.PAGES; ; count *= 8) {
      Optional<Dialect.PageSample> pages =
          table.dialect().pageSample(connection, table, count).filter(some -> some.share() < 1);
      String from = table.sql() + " t" + pages.map(Dialect.PageSample::clause).orElse("");
      long rows = Condition.ALWAYS.count(connection, from);
      if (pages.isEmpty() || rows >= KeySampler.PAGES || count >= KeySampler.MOST_PAGES) {
        double share = pages.map(Dialect.PageSample::share).orElse(1.0);
        return new Draw(fetch(connection, from, rows), Math.round(rows / share));
      }
    }
  }

  private List<Drawn> fetch(Connection connection, String from, long rows) throws SQLException {
    Dialect dialect = column.table().dialect();
    String length = dialect.octetLength(column.value());
    double usual =
        Sql.list(connection, "SELECT " + length + some(from, PROBES, rows), row -> row.getLong(1))
            .stream()
            .mapToLong(size -> size < 0 || size > maxValue ? 0 : size)
            .average()
            .orElse(0);
    // Under the bounds, since stopping at one would leave out the end of the table.
    double fitting = maxBytes * 0.8 / Math.max(1, usual);
    double wanted = Math.min(fitting, rows <= maxRows ? maxRows : maxRows * 0.95);
    String sql =
        "SELECT CASE WHEN %1$s BETWEEN 0 AND %2$s THEN %3$s END, COALESCE(%1$s, -1), %4$s"
                .formatted(
                    length,
                    maxValue,
                    dialect.content(column.value()),
                    dialect.sizeOnDisk(column.value()))
            + some(from, wanted, rows)
            + dialect.limit(maxRows);
    List<Drawn> drawn = new ArrayList<>();
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      dialect.fetchInParts(statement, 16);
      try (ResultSet found = statement.executeQuery()) {
        long room = maxBytes;
        while (found.next()) {
          Drawn row = new Drawn(new StoredRow(column, found), found.getLong(2), found.getLong(3));
          room -= row.stored() > maxValue ? 0 : Math.max(0, row.stored());
          if (room < 0) {
            break;
          }
          drawn.add(row);
        }
      }
    }
    Collections.shuffle(drawn, new Random(0));
    return drawn;
  }

  /** The rest of a query for about {@code wanted} of the rows. */
  private String some(String from, double wanted, long rows) {
    String chance = " WHERE " + column.table().dialect().random() + " < " + wanted / rows;
    return " FROM " + from + (wanted < rows ? chance : "");
  }
}
