package io.blobpress.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.zip.CRC32C;

/** How one version of a stream is cut: every chunk but the last holds {@code chunkSize} bytes. */
record Layout(String id, long size, int chunkSize) {
  /** The largest chunk that the format allows, and so the most that a reader must allocate. */
  static final int MAX_CHUNK_SIZE = 4 * 1024 * 1024;

  static Layout empty(String id, int chunkSize) {
    return new Layout(id, 0, chunkSize);
  }

  /** Ties a chunk's content to its stream and place, of which its envelope knows nothing. */
  static long checksum(String id, long number, byte[] bytes) {
    CRC32C crc = new CRC32C();
    crc.update(id.getBytes(UTF_8));
    crc.update(ByteBuffer.allocate(Long.BYTES).putLong(number).array());
    crc.update(bytes);
    return crc.getValue();
  }

  /** Without this, a size that was lowered by whole chunks would give a short read. */
  long checksum() {
    return checksum(id, size, ByteBuffer.allocate(Integer.BYTES).putInt(chunkSize).array());
  }

  Layout withSize(long newSize) {
    return new Layout(id, newSize, chunkSize);
  }

  long chunkCount() {
    return size == 0 ? 0 : (size - 1) / chunkSize + 1;
  }

  int lengthOf(long index) {
    return (int) Math.min(chunkSize, size - index * chunkSize);
  }
}
