package io.blobpress.stream;

import io.blobpress.BlobpressException;
import io.blobpress.DatabaseException;
import java.nio.ByteBuffer;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Optional;
import java.util.Queue;

/** Fetches and checks the chunks of one version of a stream, and keeps the one last used. */
final class ChunkReader {
  /** The most original bytes to ask for in one query. Drivers buffer a result, some as hex text. */
  private static final int FETCH_BYTES = 2 * 1024 * 1024;

  private final StoreContext context;
  private final StreamTables tables;
  private final StreamRow row;
  private final Label label;
  private final Layout layout;
  private final Queue<Chunk> fetched = new ArrayDeque<>();
  private long currentIndex = -1;
  private byte[] current = new byte[0];

  ChunkReader(StoreContext context, StreamTables tables, StreamRow row) {
    this.context = context;
    this.tables = tables;
    this.row = row;
    this.label = row.label();
    this.layout = row.layout();
  }

  /**
   * Returns the content from {@code position} to the end of its chunk. If that takes a query, the
   * query may also bring the chunks up to {@code wantedEnd}.
   */
  ByteBuffer at(long position, long wantedEnd) {
    long index = position / layout.chunkSize();
    if (index != currentIndex) {
      try {
        current = context.codec().open(layout, fetch(index, (wantedEnd - 1) / layout.chunkSize()));
        currentIndex = index;
      } catch (StreamChangedException | DatabaseException e) {
        throw e.at(label.location());
      } catch (BlobpressException e) {
        throw e.at(label.location() + ", chunk " + index);
      }
    }
    return ByteBuffer.wrap(current).position((int) (position % layout.chunkSize()));
  }

  void release() {
    fetched.clear();
    currentIndex = -1;
    current = new byte[0];
  }

  private Chunk fetch(long index, long lastWanted) {
    while (!fetched.isEmpty() && fetched.element().index() != index) {
      fetched.remove();
    }
    if (fetched.isEmpty()) {
      long last = Math.min(lastWanted, index + Math.max(1, FETCH_BYTES / layout.chunkSize()) - 1);
      try {
        fetched.addAll(context.connections().read(connection -> query(connection, index, last)));
      } catch (SQLException e) {
        throw new DatabaseException(e);
      }
    }
    return fetched.remove();
  }

  private List<Chunk> query(Connection connection, long first, long last) throws SQLException {
    List<Chunk> chunks;
    try {
      chunks = tables.chunks(connection, layout, first, last);
    } catch (SQLException e) {
      // H2 can drop a LOB between selecting its row and reading it.
      try {
        checkUnchanged(connection);
      } catch (SQLException again) {
        e.addSuppressed(again);
      }
      throw e;
    }
    if (chunks.isEmpty() || chunks.get(0).index() != first) {
      checkUnchanged(connection);
      throw ChunkCodec.corrupt("it is missing");
    }
    return chunks;
  }

  private void checkUnchanged(Connection connection) throws SQLException {
    tables.requireSameDatabase(connection, row);
    Optional<StreamRow> now = tables.find(connection, label.name());
    if (now.isEmpty()) {
      throw new StreamChangedException("it was deleted while it was being read");
    }
    if (!now.get().layout().id().equals(layout.id())) {
      throw new StreamChangedException(
          "it was replaced while it was being read; get it again and start over");
    }
  }
}
