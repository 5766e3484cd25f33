package io.blobpress.stream;

import io.blobpress.BlobpressException;
import io.blobpress.DatabaseException;
import io.blobpress.internal.sql.Transaction;
import java.io.OutputStream;
import java.sql.Connection;
import java.sql.SQLException;

/**
 * A write in progress: write to {@link #output}, then {@link #commit}. Like a transaction, it is
 * discarded when it is closed without a commit, so an exception in a try-with-resources block
 * publishes nothing. It serves one thread at a time.
 */
public final class StreamUpload implements AutoCloseable {
  private final StoreContext context;
  private final Label label;
  private final Transaction transaction;
  private final StreamTables tables;
  private final Layout layout;
  private final ChunkPipeline pipeline;
  private final ChunkOutput output;
  private long storedSize;
  private boolean committed;
  private boolean closed;

  private StreamUpload(StoreContext context, Label label, Transaction transaction)
      throws SQLException {
    this.context = context;
    this.label = label;
    this.transaction = transaction;
    this.tables = context.tables().findForWriting(transaction.connection());
    if (tables.tenant().ownsItsStreams()) {
      // Refuses another tenant's name now, and not only after all the content was sent.
      tables.find(transaction.connection(), label.name()).ifPresent(tables.tenant()::check);
    }
    this.layout =
        Layout.empty(
            tables.tenant().newStreamId(),
            context.codec().chunkSize(tables.maxChunkSize(transaction.connection())));
    this.pipeline =
        new ChunkPipeline(context.codec(), context.allowance(), layout.id(), this::insert);
    this.output = new ChunkOutput(pipeline, layout.chunkSize(), label);
  }

  static StreamUpload begin(StoreContext context, Label label) {
    try {
      Transaction transaction = context.connections().begin();
      try {
        return new StreamUpload(context, label, transaction);
      } catch (Throwable e) {
        try (transaction) {
          throw e;
        }
      }
    } catch (SQLException e) {
      throw label.failure(e);
    }
  }

  /**
   * Returns the stream to write the content to. Closing it, as a wrapper does, only ends the
   * content; flushing it does nothing.
   */
  public OutputStream output() {
    return output;
  }

  /**
   * Publishes what was written in place of any earlier content, and closes this upload.
   *
   * @throws BlobpressException if this or any earlier write failed, even one whose exception a
   *     {@code PrintWriter} swallowed
   * @throws IllegalStateException if the upload is closed
   */
  public StoredStream commit() {
    if (closed) {
      throw new IllegalStateException(
          label.location() + ": the upload is closed; call commit() once, before close()");
    }
    try (StreamUpload self = this) {
      Layout written = layout.withSize(output.finish());
      StreamRow row = StreamRow.of(label, written, storedSize);
      // Code that shares the connection may have rolled some of them back.
      if (tables.countChunks(connection(), written.id()) != written.chunkCount()) {
        throw new BlobpressException(
                "chunks vanished during the write, so nothing was stored; do not commit or roll back the"
                    + " connection while a stream is being written",
                null)
            .at(label.location());
      }
      try (Transaction step = Transaction.begin(connection())) {
        tables.publish(connection(), row);
        step.commit();
      }
      transaction.commit();
      committed = true;
      return new StoredStream(context, tables, row);
    } catch (SQLException e) {
      throw label.failure(e);
    }
  }

  /** Discards the content unless it was committed, and gives the connection back. */
  @Override
  public void close() {
    if (closed) {
      return;
    }
    closed = true;
    output.close();
    // Put aside, since an interrupt during file access closes an embedded H2 database.
    boolean interrupted = Thread.interrupted();
    try (transaction) {
      pipeline.close();
      if (!committed && storedSize > 0 && context.connections() instanceof Connections.Lent) {
        // Code that shares the connection may have committed some of the chunks.
        transaction.rollBackAndThen(
            connection -> tables.discardUnpublished(connection, label.name(), layout.id()));
      }
    } catch (SQLException e) {
      throw label.failure(e);
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  Connection connection() {
    return transaction.connection();
  }

  /** Throws the store's own failure, which the caller's code has seen as an IOException. */
  void throwIfFailed() {
    output.throwIfFailed();
  }

  private void insert(Chunk chunk) {
    try {
      tables.insert(connection(), layout.id(), chunk);
    } catch (SQLException e) {
      throw new DatabaseException(e);
    }
    storedSize += chunk.envelope().length;
  }
}
