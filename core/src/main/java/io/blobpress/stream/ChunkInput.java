package io.blobpress.stream;

import io.blobpress.BlobpressException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A range of a stream's content, read in order. */
final class ChunkInput extends InputStream {
  private final ChunkReader reader;
  private final long end;
  private long position;

  /** Where reading without a skip began. Fetching runs ahead by as much as was read since. */
  private long runStart;

  private ByteBuffer window = ByteBuffer.allocate(0);
  private boolean closed;
  private @Nullable BlobpressException failure;

  ChunkInput(ChunkReader reader, long start, long end) {
    this.reader = reader;
    this.position = start;
    this.runStart = start;
    this.end = end;
  }

  @Override
  public int read() throws IOException {
    if (!fill(1)) {
      return -1;
    }
    position++;
    return window.get() & 0xFF;
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    Objects.checkFromIndexSize(offset, length, bytes.length);
    if (length == 0) {
      checkOpen();
      return 0;
    }
    if (!fill(length)) {
      return -1;
    }
    int count = Math.min(length, available());
    window.get(bytes, offset, count);
    position += count;
    return count;
  }

  @Override
  public long transferTo(OutputStream out) throws IOException {
    Objects.requireNonNull(out, "out");
    long start = position;
    // A copy, because out may keep or change the array that it is given.
    byte[] buffer = new byte[(int) Math.min(64 * 1024, end - position)];
    while (fill(end - position)) {
      out.write(buffer, 0, read(buffer, 0, buffer.length));
    }
    return position - start;
  }

  @Override
  public long skip(long count) throws IOException {
    checkOpen();
    long skipped = Math.max(0, Math.min(count, end - position));
    position += skipped;
    if (skipped <= window.remaining()) {
      window.position(window.position() + (int) skipped);
    } else {
      window.position(window.limit());
      runStart = position;
    }
    return skipped;
  }

  @Override
  public int available() throws IOException {
    checkOpen();
    return (int) Math.min(window.remaining(), end - position);
  }

  @Override
  public void close() {
    closed = true;
    window = ByteBuffer.allocate(0);
    reader.release();
  }

  /** Throws the store's own failure, which a serializer has seen as an IOException. */
  void throwIfFailed() {
    if (failure != null) {
      throw failure;
    }
  }

  /** Returns whether there is more, having put some of it into the window. */
  private boolean fill(long wanted) throws IOException {
    checkOpen();
    if (position == end) {
      return false;
    }
    if (!window.hasRemaining()) {
      long ahead = Math.max(wanted, position - runStart);
      try {
        window = reader.at(position, position + Math.min(ahead, end - position));
      } catch (BlobpressException e) {
        failure = e;
        throw new IOException(e.getMessage(), e);
      }
    }
    return true;
  }

  private void checkOpen() throws IOException {
    if (closed) {
      throw new IOException("the stream is closed");
    }
  }
}
