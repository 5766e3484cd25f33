package io.blobpress.internal.dictionary;

import io.blobpress.format.Codec;
import io.blobpress.internal.Fault;
import io.blobpress.internal.codec.Codecs;
import io.blobpress.internal.codec.ContentId;
import io.blobpress.internal.sql.Dialect;
import io.blobpress.internal.sql.LibraryTables;
import io.blobpress.internal.sql.Sql;
import io.blobpress.internal.sql.Table;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The SQL of the two dictionary tables. Callers bring the connection and the transaction. */
public record DictionaryTables(Dialect dialect, String dictionaries, String profiles) {
  static final String NAME = LibraryTables.DICTIONARIES;

  private static final String FIELDS =
      "id, sha256, profile, OCTET_LENGTH(content), ratio, sample_bytes, created_at";

  static DictionaryTables locate(Connection connection, @Nullable String schema)
      throws SQLException {
    Table dictionaries = new LibraryTables(schema).require(connection, NAME);
    Table profiles =
        new LibraryTables(dictionaries.schema()).require(connection, "blobpress_profiles");
    return new DictionaryTables(dictionaries.dialect(), dictionaries.sql(), profiles.sql());
  }

  /** Newest first. */
  List<Entry> entries(Connection connection) throws SQLException {
    return Sql.list(
        connection,
        "SELECT " + FIELDS + " FROM " + dictionaries + " ORDER BY created_at DESC, id",
        this::entry);
  }

  List<Activation> activations(Connection connection) throws SQLException {
    return Sql.list(
        connection,
        "SELECT name, dictionary_id, activated_at FROM " + profiles + " ORDER BY name",
        row -> new Activation(row.getString(1), row.getString(2), dialect.getTime(row, 3)));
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
            "SELECT " + FIELDS + ", content FROM " + dictionaries + " WHERE id = ?" + suffix,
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
          "INSERT INTO "
              + dictionaries
              + " (id, sha256, profile, content, ratio, sample_bytes, created_at)"
              + " VALUES (?, ?, ?, ?, ?, ?, ?)",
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
      throw Fault.of(
          Fault.Kind.DICTIONARY,
          "dictionary id %s is taken by other content in table %s; train again on other rows",
          entry.id(),
          dictionaries);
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

  /** The id that a profile has in the table, whether or not that dictionary is sound. */
  Optional<String> activeId(Connection connection, String profile) throws SQLException {
    String sql = "SELECT dictionary_id FROM " + profiles + " WHERE name = ?";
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
      String insert =
          "INSERT INTO " + profiles + " (name, dictionary_id, activated_at) VALUES (?, ?, ?)";
      return activeId(connection, profile).isEmpty()
          && Sql.update(connection, insert, profile, to, start) > 0;
    }
    String update =
        "UPDATE "
            + profiles
            + " SET dictionary_id = ?, activated_at = ? WHERE name = ? AND dictionary_id = ?";
    return Sql.update(connection, update, to, start, profile, from) > 0;
  }

  /** Moves a profile to dictionary {@code id}, whatever it had. */
  void activate(Connection connection, String profile, String id) throws SQLException {
    Object now = dialect.timeParameter(Instant.now());
    String update =
        "UPDATE " + profiles + " SET dictionary_id = ?, activated_at = ? WHERE name = ?";
    if (Sql.update(connection, update, id, now, profile) == 0
        && !move(connection, profile, null, id, Instant.now())) {
      // Another node has added the row since the update.
      Sql.update(connection, update, id, now, profile);
    }
  }

  void deactivate(Connection connection, String profile) throws SQLException {
    Sql.update(connection, "DELETE FROM " + profiles + " WHERE name = ?", profile);
  }

  private Entry entry(ResultSet row) throws SQLException {
    return new Entry(
        row.getString(1),
        row.getString(2),
        Codecs.trained(Codec.ZSTD), // Released nodes take every row of this table for that.
        row.getString(3),
        row.getInt(4),
        row.getDouble(5),
        row.getLong(6),
        dialect.getTime(row, 7));
  }
}
