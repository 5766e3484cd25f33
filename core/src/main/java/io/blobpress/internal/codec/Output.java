package io.blobpress.internal.codec;

import io.blobpress.internal.Fault;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.Checksum;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;

/**
 * Collects expanded bytes whose length is not known, or not believed. It grows by chunks as the
 * bytes really arrive, so a value over the limit costs no more memory than the limit.
 */
public final class Output {
  private static final int MAX_CHUNK = 256 * 1024;

  private final int limit;
  private final List<byte[]> full = new ArrayList<>();
  private byte[] chunk;
  private int used;
  private int size;

  /** For a value of {@code storedSize} bytes that may expand to {@code limit}. */
  public Output(int storedSize, int limit) {
    this.limit = limit;
    this.chunk = new byte[(int) Math.min(MAX_CHUNK, 64 + 4L * storedSize)];
  }

  public int size() {
    return size;
  }

  /** Takes what the inflater gives in one call, and returns the number of bytes. */
  int fill(Inflater inflater, Checksum checksum) throws DataFormatException {
    makeRoom();
    int count = inflater.inflate(chunk, used, chunk.length - used);
    checksum.update(chunk, used, count);
    return take(count);
  }

  /** Takes all that a stream gives. */
  public void fill(InputStream content) throws IOException {
    do {
      makeRoom();
    } while (take(content.readNBytes(chunk, used, chunk.length - used)) > 0
        && used == chunk.length);
  }

  private void makeRoom() {
    if (used == chunk.length) {
      full.add(chunk);
      chunk = new byte[Math.min(MAX_CHUNK, 2 * chunk.length)];
      used = 0;
    }
  }

  private int take(int count) {
    used += count;
    size += count;
    if (size > limit) {
      throw Fault.tooLarge(size, limit);
    }
    return count;
  }

  public byte[] toBytes() {
    byte[] bytes = new byte[size];
    int position = 0;
    for (byte[] part : full) {
      System.arraycopy(part, 0, bytes, position, part.length);
      position += part.length;
    }
    System.arraycopy(chunk, 0, bytes, position, used);
    return bytes;
  }
}
