package io.blobpress.benchmarks.stream;

import io.blobpress.stream.StreamContent;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.zip.GZIPOutputStream;
import javax.sql.DataSource;

/**
 * The peer: a stream cut into rows as an application would do it, in one transaction and with one
 * prepared statement. Its rows are as large as the store's chunks, and go into the same table.
 */
record HandWrittenStore(DataSource database, String chunkTable) {
  private static final int ROW_SIZE = 256 * 1024;
  private static final int GZIP_BUFFER = 64 * 1024;

  /** Returns the bytes stored. */
  long writeGzip(Cycle content, long size, int level) throws IOException, SQLException {
    return write(
        rows -> {
          try (OutputStream gzip =
              new GZIPOutputStream(rows, GZIP_BUFFER) {
                {
                  def.setLevel(level);
                }
              }) {
            content.writeTo(gzip, 0, size);
          }
        });
  }

  /** Returns the bytes stored. */
  long writePlain(Cycle content, long size) throws IOException, SQLException {
    return write(rows -> content.writeTo(rows, 0, size));
  }

  private long write(StreamContent<RuntimeException> content) throws IOException, SQLException {
    try (Connection connection = database.getConnection();
        PreparedStatement insert =
            connection.prepareStatement(
                "INSERT INTO "
                    + chunkTable
                    + " (stream_id, chunk_index, checksum, content) VALUES ('peer', ?, 0, ?)")) {
      connection.setAutoCommit(false);
      Rows rows = new Rows(insert);
      content.writeTo(rows);
      rows.insertBuffer();
      connection.commit();
      return rows.stored;
    }
  }

  private static final class Rows extends OutputStream {
    private final PreparedStatement insert;
    private final ByteBuffer buffer = ByteBuffer.allocate(ROW_SIZE);
    private long stored;

    Rows(PreparedStatement insert) {
      this.insert = insert;
    }

    @Override
    public void write(int value) throws IOException {
      write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      for (int done = 0; done < length; ) {
        if (!buffer.hasRemaining()) {
          insertBuffer();
        }
        int count = Math.min(length - done, buffer.remaining());
        buffer.put(bytes, offset + done, count);
        done += count;
      }
    }

    void insertBuffer() throws IOException {
      try {
        insert.setLong(1, stored / ROW_SIZE);
        insert.setBytes(
            2,
            buffer.hasRemaining()
                ? Arrays.copyOf(buffer.array(), buffer.position())
                : buffer.array());
        insert.executeUpdate();
      } catch (SQLException e) {
        throw new IOException(e);
      }
      stored += buffer.position();
      buffer.clear();
    }
  }
}
