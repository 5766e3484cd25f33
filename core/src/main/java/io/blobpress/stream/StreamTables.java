package io.blobpress.stream;

import io.blobpress.internal.envelope.Header;
import io.blobpress.internal.sql.Condition;
import io.blobpress.internal.sql.Dialect;
import io.blobpress.internal.sql.Sql;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLTransactionRollbackException;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The SQL on the two tables, whose names come quoted. The caller runs the transaction.
 *
 * @param database the {@link Sql#databaseOf database} that they were found in
 */
record StreamTables(
    Dialect dialect, String database, String streams, String chunks, Tenant tenant) {
  private static final String COLUMNS =
      "id, original_size, stored_size, chunk_size, checksum, file_name, content_type, written_at, name";

  /** Room for the statement around a chunk. */
  private static final int STATEMENT_TEXT = 512;

  private static final int DELETES_PER_BATCH = 256;
  private static final int PUBLISH_ATTEMPTS = 100;

  /** The most content that surely fits one statement, if the driver escapes every byte of it. */
  long maxChunkSize(Connection connection) throws SQLException {
    return (dialect.maxStatementSize(connection) - STATEMENT_TEXT) / 2 - Header.MAX_SIZE;
  }

  Optional<StreamRow> find(Connection connection, String name) throws SQLException {
    return select(connection, "name = ?", name).stream().findFirst();
  }

  /**
   * Fails if the connection leads to another database than the one that a stream was found in,
   * unless it has that stream too, as a replica does.
   */
  void requireSameDatabase(Connection connection, StreamRow found) throws SQLException {
    if (!Sql.databaseOf(connection).equals(database)
        && find(connection, found.label().name())
            .filter(row -> row.layout().id().equals(found.layout().id()))
            .isEmpty()) {
      throw new StreamChangedException(
              "it was found in another database than the DataSource leads to now; select its tenant on the"
                  + " thread that reads, or use a store on that tenant's own DataSource")
          .at(found.label().location());
    }
  }

  List<StreamRow> list(Connection connection, Condition rest, int limit) throws SQLException {
    return select(
        connection, rest.sql() + " ORDER BY name" + dialect.limit(limit), rest.parameters());
  }

  void insert(Connection connection, String streamId, Chunk chunk) throws SQLException {
    Sql.update(
        connection,
        "INSERT INTO "
            + chunks
            + " (stream_id, chunk_index, checksum, content) VALUES (?, ?, ?, ?)",
        streamId,
        chunk.index(),
        chunk.checksum(),
        chunk.envelope());
  }

  /** The chunks of a range in order. One too long to be a chunk is not fetched, and comes empty. */
  List<Chunk> chunks(Connection connection, Layout layout, long first, long last)
      throws SQLException {
    List<Chunk> found =
        Sql.list(
            connection,
            "SELECT chunk_index, checksum, CASE WHEN OCTET_LENGTH(content) <= ? THEN content END FROM "
                + chunks
                + " WHERE stream_id = ? AND chunk_index BETWEEN ? AND ?",
            row ->
                new Chunk(
                    row.getLong(1),
                    row.getLong(2),
                    Objects.requireNonNullElse(row.getBytes(3), new byte[0])),
            layout.chunkSize() + Header.MAX_SIZE,
            layout.id(),
            first,
            last);
    // Sorted here, so that no plan can make the server sort the content.
    return found.stream().sorted(Comparator.comparingLong(Chunk::index)).toList();
  }

  long countChunks(Connection connection, String streamId) throws SQLException {
    return Condition.of("stream_id = ?", streamId).count(connection, chunks);
  }

  /** Points the name at chunks that are written already, and deletes those it pointed at. */
  void publish(Connection connection, StreamRow row) throws SQLException {
    @Nullable Object[] values = valuesOf(row);
    for (int attempt = 0; attempt < PUBLISH_ATTEMPTS; attempt++) {
      insertUnlessPresent(connection, values);
      Optional<StreamRow> current = lock(connection, row.label().name());
      if (current.isPresent()) {
        if (!current.get().layout().id().equals(row.layout().id())) {
          Sql.update(
              connection,
              "UPDATE "
                  + streams
                  + " SET id = ?, original_size = ?, stored_size = ?, chunk_size = ?,"
                  + " checksum = ?, file_name = ?, content_type = ?, written_at = ? WHERE name = ?",
              values);
          deleteChunks(connection, current.get());
        }
        return;
      }
    }
    throw new SQLTransactionRollbackException(
        "another transaction wrote this name after this one began; run the transaction again",
        "40001");
  }

  boolean delete(Connection connection, String name) throws SQLException {
    Optional<StreamRow> current = lock(connection, name);
    if (current.isPresent()) {
      Sql.update(connection, "DELETE FROM " + streams + " WHERE name = ?", name);
      deleteChunks(connection, current.get());
    }
    return current.isPresent();
  }

  /** Deletes the chunks of a failed write, and locks nothing if there are none. */
  int discardUnpublished(Connection connection, String name, String streamId) throws SQLException {
    boolean leftOver =
        countChunks(connection, streamId) > 0
            && find(connection, name).filter(row -> row.layout().id().equals(streamId)).isEmpty();
    return leftOver ? deleteAllChunks(connection, streamId) : 0;
  }

  @Override
  public String toString() {
    return streams; // The database's URL may hold a password.
  }

  private int deleteAllChunks(Connection connection, String streamId) throws SQLException {
    return Sql.update(connection, "DELETE FROM " + chunks + " WHERE stream_id = ?", streamId);
  }

  /**
   * Gives concurrent writers of a new name a row to queue on. A failed insert would abort
   * PostgreSQL's transaction, and on MariaDB leave shared locks that deadlock.
   */
  private void insertUnlessPresent(Connection connection, @Nullable Object[] values)
      throws SQLException {
    String insert = "INSERT INTO %s (%s) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)";
    try {
      Sql.update(
          connection, insert.formatted(streams, COLUMNS) + dialect.keepOnConflict("name"), values);
    } catch (SQLException e) {
      if (!dialect.isDuplicate(e)) {
        throw e;
      }
    }
  }

  /**
   * Deletes by whole key. For a range MariaDB may scan the table, and then waits for the
   * uncommitted chunks of every other write.
   */
  private void deleteChunks(Connection connection, StreamRow row) throws SQLException {
    if (!row.isIntact()) {
      deleteAllChunks(connection, row.layout().id());
      return;
    }
    long count = row.layout().chunkCount();
    try (PreparedStatement delete =
        connection.prepareStatement(
            "DELETE FROM " + chunks + " WHERE stream_id = ? AND chunk_index = ?")) {
      for (long index = 0; index < count; index++) {
        delete.setString(1, row.layout().id());
        delete.setLong(2, index);
        delete.addBatch();
        if ((index + 1) % DELETES_PER_BATCH == 0 || index + 1 == count) {
          delete.executeBatch();
        }
      }
    }
  }

  private Optional<StreamRow> lock(Connection connection, String name) throws SQLException {
    return select(connection, "name = ?" + dialect.forUpdate(), name).stream()
        .findFirst()
        .map(tenant::check);
  }

  private List<StreamRow> select(Connection connection, String condition, Object... parameters)
      throws SQLException {
    return Sql.list(
        connection,
        "SELECT " + COLUMNS + " FROM " + streams + " WHERE " + condition,
        this::rowOf,
        parameters);
  }

  private StreamRow rowOf(ResultSet row) throws SQLException {
    return new StreamRow(
        new Label(row.getString(9), row.getString(6), row.getString(7)),
        new Layout(row.getString(1), row.getLong(2), row.getInt(4)),
        row.getLong(5),
        row.getLong(3),
        dialect.getTime(row, 8));
  }

  private @Nullable Object[] valuesOf(StreamRow row) {
    return new @Nullable Object[] {
      row.layout().id(),
      row.layout().size(),
      row.storedSize(),
      row.layout().chunkSize(),
      row.checksum(),
      row.label().fileName(),
      row.label().contentType(),
      dialect.timeParameter(row.writtenAt()),
      row.label().name()
    };
  }
}
