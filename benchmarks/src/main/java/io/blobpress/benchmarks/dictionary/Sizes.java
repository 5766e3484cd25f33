package io.blobpress.benchmarks.dictionary;

import com.zaxxer.hikari.HikariDataSource;
import io.blobpress.Blobpress;
import io.blobpress.ProfileBuilder;
import io.blobpress.benchmarks.GzipConverter;
import io.blobpress.benchmarks.RowSet;
import io.blobpress.benchmarks.Split;
import io.blobpress.migrations.BlobpressMigrations;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.function.Consumer;

/**
 * The bytes that a set's measured rows take, each stored by itself with its header.
 *
 * @param plain with Blobpress before training
 * @param trained with Blobpress after training
 */
record Sizes(long original, long gzip, long plain, long trained) {
  static Sizes measure(List<byte[]> rows, Split split, Consumer<ProfileBuilder> settings) {
    List<byte[]> measured = split.measured(rows);
    try (HikariDataSource database = new HikariDataSource()) {
      database.setJdbcUrl("jdbc:h2:mem:" + UUID.randomUUID());
      BlobpressMigrations.migrate(database);
      try (Blobpress press =
          Blobpress.builder().dictionaries(database).defaults(settings).build()) {
        long plain = stored(press, measured);
        press
            .dictionaries()
            .train(Blobpress.DEFAULT_PROFILE, split.training(rows), RowSet.COLUMN_BYTES);
        return new Sizes(
            measured.stream().mapToLong(row -> row.length).sum(),
            measured.stream().mapToLong(row -> GzipConverter.compress(row).length).sum(),
            plain,
            stored(press, measured));
      }
    }
  }

  /** How many times smaller the rows are with the dictionary than with gzip. */
  double againstGzip() {
    return (double) gzip / trained;
  }

  private static long stored(Blobpress press, List<byte[]> rows) {
    long size = 0;
    for (byte[] row : rows) {
      byte[] stored = press.encode(row);
      if (!Arrays.equals(press.decode(stored), row)) {
        throw new IllegalStateException("a row came back changed");
      }
      size += stored.length;
    }
    return size;
  }
}
