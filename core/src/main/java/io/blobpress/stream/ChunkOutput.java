package io.blobpress.stream;

import io.blobpress.BlobpressException;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Cuts what is written into chunks of one size, however it arrives. Its first failure is final, so
 * that code which swallows the exception cannot go on and publish content with a hole.
 */
final class ChunkOutput extends OutputStream {
  private final ChunkPipeline pipeline;
  private final Label label;
  private byte[] buffer;
  private int filled;
  private long passedOn;
  private boolean closed;
  private @Nullable BlobpressException failure;

  ChunkOutput(ChunkPipeline pipeline, int chunkSize, Label label) {
    this.pipeline = pipeline;
    this.label = label;
    this.buffer = new byte[chunkSize];
  }

  @Override
  public void write(int value) throws IOException {
    checkWritable();
    buffer[filled++] = (byte) value;
    passOnIfFull();
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    Objects.checkFromIndexSize(offset, length, bytes.length);
    checkWritable();
    for (int done = 0; done < length; ) {
      int count = Math.min(length - done, buffer.length - filled);
      System.arraycopy(bytes, offset + done, buffer, filled, count);
      filled += count;
      done += count;
      passOnIfFull();
    }
  }

  @Override
  public void close() {
    closed = true;
  }

  /** Stores the remaining chunks, and returns the size of the content. */
  long finish() {
    throwIfFailed();
    closed = true;
    try {
      checkInterrupt();
      pipeline.finish(Arrays.copyOf(buffer, filled));
    } catch (BlobpressException e) {
      throw e.at(label.location());
    }
    return passedOn + filled;
  }

  void throwIfFailed() {
    if (failure != null) {
      throw failure;
    }
  }

  private void passOnIfFull() throws IOException {
    if (filled < buffer.length) {
      return;
    }
    try {
      checkInterrupt();
      pipeline.add(buffer);
      passedOn += filled;
      filled = 0;
      buffer = new byte[buffer.length];
    } catch (BlobpressException e) {
      failure = e.at(label.location());
      throw new IOException(e.getMessage(), e);
    } catch (RuntimeException | Error e) {
      failure = new BlobpressException("a chunk could not be stored: " + e, e).at(label.location());
      throw e;
    }
  }

  private static void checkInterrupt() {
    if (Thread.currentThread().isInterrupted()) {
      throw ChunkPipeline.interrupted(null);
    }
  }

  private void checkWritable() throws IOException {
    if (failure != null) {
      throw new IOException(failure.getMessage(), failure);
    }
    if (closed) {
      // These bytes are lost, so what came before them must not pass for the whole.
      failure =
          new BlobpressException("bytes were written after the stream was closed", null)
              .at(label.location());
      throw new IOException(failure.getMessage(), failure);
    }
  }
}
