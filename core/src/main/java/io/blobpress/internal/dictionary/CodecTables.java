package io.blobpress.internal.dictionary;

import io.blobpress.format.Codec;
import io.blobpress.internal.Fault;
import io.blobpress.internal.codec.Codecs;
import io.blobpress.internal.codec.ContentId;
import io.blobpress.internal.sql.Dialect;
import io.blobpress.internal.sql.Sql;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The SQL of the two tables that hold one codec's dictionaries and the profiles' choices of them.
 * Callers bring the connection and the transaction.
 */
record CodecTables(Dialect dialect, Codec codec, String dictionaries, String profiles) {
  private static final String FIELDS =
      "id, sha256, profile, OCTET_LENGTH(content), ratio, sample_bytes, created_at";

  /** zstd's tables have no column for the codec. The others' may hold rows of later codecs too. */
  private String ofCodec() {
    return codec == Codec.ZSTD ? " WHERE 1 = 1" : " WHERE codec = '" + codec + "'";
  }

  private String insert(String table, String columns, String values) {
    return codec == Codec.ZSTD
        ? "INSERT INTO %s (%s) VALUES (%s)".formatted(table, columns, values)
        : "INSERT INTO %s (codec, %s) VALUES ('%s', %s)".formatted(table, columns, codec, values);
  }

  /** Newest first. */
  List<Entry> entries(Connection connection) throws SQLException {
    return Sql.list(
        connection,
        "SELECT " + FIELDS + " FROM " + dictionaries + ofCodec() + " ORDER BY created_at DESC, id",
        this::entry);
  }

  List<Activation> activations(Connection connection) throws SQLException {
    return Sql.list(
        connection,
        "SELECT name, dictionary_id, activated_at FROM " + profiles + ofCodec() + " ORDER BY name",
        row -> new Activation(row.getString(1), codec, row.getString(2), dialect.getTime(row, 3)));
  }

  boolean holds(Connection connection, Entry entry) throws SQLException {
    String sql = "SELECT sha256 FROM " + dictionaries + " WHERE id = ?";
    return Sql.texts(connection, sql, entry.id()).contains(entry.digest());
  }

  Optional<Dictionary> find(Connection connection, String id) throws SQLException {
    Optional<Dictionary> found = find(connection, id, "");
    Optional<String> beyondSnapshot = dialect.beyondSnapshot();
    return found.isEmpty() && beyondSnapshot.isPresent()
        ? find(connection, id, beyondSnapshot.get())
        : found;
  }

  private Optional<Dictionary> find(Connection connection, String id, String suffix)
      throws SQLException {
    return Sql.list(
            connection,
            "SELECT "
                + FIELDS
                + ", content FROM "
                + dictionaries
                + ofCodec()
                + " AND id = ?"
                + suffix,
            row -> entry(row).check(row.getBytes(8), "table " + dictionaries),
            id)
        .stream()
        .findFirst();
  }

  /**
   * Stores a dictionary unless it is there already, and mends a copy that was altered.
   *
   * @return whether anything was written
   */
  boolean store(Connection connection, Dictionary dictionary) throws SQLException {
    Entry entry = dictionary.entry();
    byte[] content = dictionary.model().content();
    List<byte[]> present =
        Sql.list(
            connection,
            "SELECT content FROM " + dictionaries + " WHERE id = ?",
            row -> row.getBytes(1),
            entry.id());
    dialect.commitDurably(connection);
    if (present.isEmpty()) {
      Sql.update(
          connection,
          insert(
              dictionaries,
              "id, sha256, profile, content, ratio, sample_bytes, created_at",
              "?, ?, ?, ?, ?, ?, ?"),
          entry.id(),
          entry.digest(),
          entry.profile(),
          content,
          entry.ratio(),
          entry.sampleBytes(),
          dialect.timeParameter(entry.createdAt()));
      return true;
    }
    if (ContentId.of(present.get(0)) == dictionary.model().id()
        && !Arrays.equals(present.get(0), content)) {
      throw taken(entry);
    }
    return Sql.update(
            connection,
            "UPDATE "
                + dictionaries
                + " SET sha256 = ?, content = ? WHERE id = ? AND (sha256 <> ? OR content <> ?)",
            entry.digest(),
            content,
            entry.id(),
            entry.digest(),
            content)
        > 0;
  }

  /** For a dictionary of another codec: an id names one dictionary in all the tables. */
  void requireFree(Connection connection, Entry entry) throws SQLException {
    if (Sql.exists(connection, "SELECT 1 FROM " + dictionaries + " WHERE id = ?", entry.id())) {
      throw taken(entry);
    }
  }

  private Fault taken(Entry entry) {
    return Fault.of(
        Fault.Kind.DICTIONARY,
        "dictionary id %s is taken by other content in table %s; train again on other rows",
        entry.id(),
        dictionaries);
  }

  /** The id that a profile has in the table, whether or not that dictionary is sound. */
  Optional<String> activeId(Connection connection, String profile) throws SQLException {
    String sql = "SELECT dictionary_id FROM " + profiles + ofCodec() + " AND name = ?";
    return Sql.texts(connection, sql, profile).stream().findFirst();
  }

  /**
   * Moves a profile from dictionary {@code from}, or from none, to {@code to}; false if it has
   * another.
   */
  boolean move(
      Connection connection, String profile, @Nullable String from, String to, Instant since)
      throws SQLException {
    Object start = dialect.timeParameter(since);
    if (from == null) {
      String insert = insert(profiles, "name, dictionary_id, activated_at", "?, ?, ?");
      return activeId(connection, profile).isEmpty()
          && Sql.update(connection, insert, profile, to, start) > 0;
    }
    String update =
        "UPDATE "
            + profiles
            + " SET dictionary_id = ?, activated_at = ?"
            + ofCodec()
            + " AND name = ? AND dictionary_id = ?";
    return Sql.update(connection, update, to, start, profile, from) > 0;
  }

  /** Moves a profile to dictionary {@code id}, whatever it had. */
  void activate(Connection connection, String profile, String id) throws SQLException {
    Object now = dialect.timeParameter(Instant.now());
    String update =
        "UPDATE "
            + profiles
            + " SET dictionary_id = ?, activated_at = ?"
            + ofCodec()
            + " AND name = ?";
    if (Sql.update(connection, update, id, now, profile) == 0
        && !move(connection, profile, null, id, Instant.now())) {
      // Another node has added the row since the update.
      Sql.update(connection, update, id, now, profile);
    }
  }

  void deactivate(Connection connection, String profile) throws SQLException {
    Sql.update(connection, "DELETE FROM " + profiles + ofCodec() + " AND name = ?", profile);
  }

  /** Returns the number of profiles that wrote with it. */
  int deactivateEverywhere(Connection connection, String id) throws SQLException {
    return Sql.update(connection, "DELETE FROM " + profiles + " WHERE dictionary_id = ?", id);
  }

  boolean isActive(Connection connection, String id) throws SQLException {
    return Sql.exists(connection, "SELECT 1 FROM " + profiles + " WHERE dictionary_id = ?", id);
  }

  private Entry entry(ResultSet row) throws SQLException {
    return new Entry(
        row.getString(1),
        row.getString(2),
        Codecs.trained(codec),
        row.getString(3),
        row.getInt(4),
        row.getDouble(5),
        row.getLong(6),
        dialect.getTime(row, 7));
  }
}
