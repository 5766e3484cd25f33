package io.blobpress.stream;

import io.blobpress.BlobpressException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/** A stream's content, read at any position. */
final class ChunkChannel implements SeekableByteChannel {
  /** Channels are thread-safe by contract; a monitor would pin a virtual thread during a query. */
  private final Lock lock = new ReentrantLock();

  private final ChunkReader reader;
  private final long size;
  private volatile long position;
  private volatile boolean open = true;

  ChunkChannel(ChunkReader reader, long size) {
    this.reader = reader;
    this.size = size;
  }

  @Override
  public int read(ByteBuffer target) throws IOException {
    lock.lock();
    try {
      checkOpen();
      if (target.isReadOnly()) {
        throw new IllegalArgumentException("the buffer is read-only");
      }
      long start = position;
      if (start >= size) {
        return target.hasRemaining() ? -1 : 0;
      }
      int count = (int) Math.min(target.remaining(), size - start);
      // Neither position moves until all of it is there.
      for (int done = 0; done < count; ) {
        ByteBuffer part = reader.at(start + done, start + count);
        int length = Math.min(part.remaining(), count - done);
        target.put(target.position() + done, part, part.position(), length);
        done += length;
      }
      target.position(target.position() + count);
      position = start + count;
      return count;
    } catch (BlobpressException e) {
      throw new IOException(e.getMessage(), e);
    } finally {
      lock.unlock();
    }
  }

  @Override
  public long position() throws IOException {
    checkOpen();
    return position;
  }

  @Override
  public SeekableByteChannel position(long newPosition) throws IOException {
    if (newPosition < 0) {
      throw new IllegalArgumentException(
          "the position must not be negative, but is " + newPosition);
    }
    lock.lock();
    try {
      checkOpen();
      position = newPosition;
      return this;
    } finally {
      lock.unlock();
    }
  }

  @Override
  public long size() throws IOException {
    checkOpen();
    return size;
  }

  @Override
  public int write(ByteBuffer source) throws IOException {
    checkOpen();
    throw new NonWritableChannelException();
  }

  @Override
  public SeekableByteChannel truncate(long newSize) throws IOException {
    checkOpen();
    throw new NonWritableChannelException();
  }

  @Override
  public boolean isOpen() {
    return open;
  }

  @Override
  public void close() {
    lock.lock();
    try {
      open = false;
      reader.release();
    } finally {
      lock.unlock();
    }
  }

  private void checkOpen() throws ClosedChannelException {
    if (!open) {
      throw new ClosedChannelException();
    }
  }
}
