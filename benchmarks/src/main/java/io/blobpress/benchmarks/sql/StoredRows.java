package io.blobpress.benchmarks.sql;

import io.blobpress.Profile;
import io.blobpress.benchmarks.Median;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.stream.DoubleStream;

/** Values that one profile has written into a table, for both decoders to read. */
final class StoredRows {
  private static final int ROUNDS = Integer.getInteger("rounds", 3);
  private static final long JAVA_ROUND_NANOS = 50_000_000;

  private final Connection connection;
  private final Profile profile;
  private final List<byte[]> stored;
  private final long bytes;

  /** Replaces the table's rows, and compares what SQL makes of each with its original. */
  StoredRows(Connection connection, Profile profile, List<byte[]> originals) throws SQLException {
    this.connection = connection;
    this.profile = profile;
    stored = originals.stream().map(profile::encode).toList();
    bytes = originals.stream().mapToLong(row -> row.length).sum();
    try (Statement statement = connection.createStatement()) {
      statement.execute("DROP TABLE IF EXISTS measured");
      statement.execute("CREATE TABLE measured (body bytea, sha256 bytea)");
      statement.execute("ALTER TABLE measured ALTER body SET STORAGE EXTERNAL");
      statement.execute("SET max_parallel_workers_per_gather = 0");
    }
    try (PreparedStatement insert =
        connection.prepareStatement("INSERT INTO measured VALUES (?, ?)")) {
      for (int i = 0; i < stored.size(); i++) {
        insert.setBytes(1, stored.get(i));
        insert.setBytes(2, sha256(originals.get(i)));
        insert.addBatch();
      }
      insert.executeBatch();
    }
    require("count(*) FILTER (WHERE sha256(blobpress.blobpress_decode(body)) = sha256)", count());
  }

  int count() {
    return stored.size();
  }

  double kilobytes() {
    return bytes / 1000.0;
  }

  /** The time of one query that decodes every row in one process. */
  double sqlSeconds() throws SQLException {
    DoubleStream.Builder seconds = DoubleStream.builder();
    for (int round = 0; round < ROUNDS; round++) {
      long start = System.nanoTime();
      require("sum(length(blobpress.blobpress_decode(body)))", bytes);
      seconds.add((System.nanoTime() - start) / 1e9);
    }
    return Median.of(seconds.build());
  }

  /** The time to decode every row from memory, in one thread. The first rounds warm up. */
  double javaSeconds() {
    return Median.of(DoubleStream.generate(this::javaRound).limit(2L * ROUNDS).skip(ROUNDS));
  }

  private double javaRound() {
    long start = System.nanoTime();
    long decoded = 0;
    while (System.nanoTime() - start < JAVA_ROUND_NANOS) {
      for (byte[] value : stored) {
        decoded += profile.decode(value).length;
      }
    }
    return (System.nanoTime() - start) / 1e9 * bytes / decoded;
  }

  private void require(String aggregate, long expected) throws SQLException {
    if (select(aggregate + " FROM measured") != expected) {
      throw new IllegalStateException("a row came back changed");
    }
  }

  private long select(String number) throws SQLException {
    try (Statement statement = connection.createStatement();
        ResultSet result = statement.executeQuery("SELECT " + number)) {
      result.next();
      return result.getLong(1);
    }
  }

  private static byte[] sha256(byte[] value) {
    try {
      return MessageDigest.getInstance("SHA-256").digest(value);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}
