package io.blobpress.benchmarks.database;

import io.blobpress.Blobpress;
import io.blobpress.CompressedType;
import io.blobpress.benchmarks.Median;
import io.blobpress.benchmarks.RowSet;
import io.blobpress.benchmarks.ScratchDatabase;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * What it costs an insert to check that the row's database holds the dictionary. Checked and
 * unchecked transactions take turns. The arguments are a JSON Lines file and a server's URL.
 */
public final class DictionaryCheckCost {
  private static final int TURNS = 2000;

  private DictionaryCheckCost() {}

  public static void main(String[] arguments) throws SQLException {
    RowSet set = RowSet.of(Path.of(arguments[0]));
    try (ScratchDatabase database = new ScratchDatabase(arguments[1]);
        Blobpress checked = Blobpress.builder().dictionaries(database.pool()).build();
        Blobpress unchecked =
            Blobpress.builder()
                .dictionaries(database.pool())
                .dictionariesInSeparateDatabase()
                .build()) {
      database.execute(
          "CREATE TABLE inserted (payload " + (database.isPostgreSql() ? "bytea)" : "BLOB)"));
      if (!checked.dictionaries().train(Blobpress.DEFAULT_PROFILE, set.even()).published()) {
        throw new IllegalArgumentException(set.name() + " gives no dictionary");
      }
      unchecked.dictionaries().refresh();
      for (int size : new int[] {100, 1}) {
        List<byte[]> rows = set.odd().subList(0, size);
        double[] ratios = new double[TURNS];
        for (int turn = 0; turn < TURNS; turn++) {
          boolean checkedFirst = turn % 2 == 0;
          double first = insert(database, checkedFirst ? checked : unchecked, rows);
          double second = insert(database, checkedFirst ? unchecked : checked, rows);
          ratios[turn] = checkedFirst ? first / second : second / first;
        }
        System.out.printf(
            Locale.ROOT,
            "%d rows a transaction: checked inserts take %.3f times as long%n",
            size,
            Median.of(Arrays.stream(ratios).skip(TURNS / 4)));
      }
    }
  }

  private static long insert(ScratchDatabase database, Blobpress press, List<byte[]> rows)
      throws SQLException {
    CompressedType<byte[]> type = press.type(byte[].class);
    long start = System.nanoTime();
    try (Connection connection = database.pool().getConnection();
        PreparedStatement insert = connection.prepareStatement("INSERT INTO inserted VALUES (?)")) {
      connection.setAutoCommit(false);
      for (byte[] row : rows) {
        type.set(insert, 1, row);
        insert.addBatch();
      }
      insert.executeBatch();
      connection.commit();
    }
    return System.nanoTime() - start;
  }
}
