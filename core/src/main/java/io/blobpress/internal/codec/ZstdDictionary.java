package io.blobpress.internal.codec;

import com.github.luben.zstd.ZstdDictCompress;
import com.github.luben.zstd.ZstdDictDecompress;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A dictionary's bytes and the native tables made from them.
 *
 * <p>zstd-jni cannot close tables that a context holds, nor recover from loading closed ones. So
 * contexts are counted, and after {@link #close} the last one to let go frees the tables. A closed
 * dictionary still works, by making them again: eviction needs no word with other threads.
 */
public final class ZstdDictionary implements AutoCloseable {
  private final int id;
  private final byte[] content;
  private final Map<Integer, ZstdDictCompress> byLevel = new HashMap<>();
  private @Nullable ZstdDictDecompress forReading;
  private int holders;
  private boolean closed;

  /** Takes over {@code content}, which must not change afterwards. */
  public ZstdDictionary(byte[] content) {
    this.content = content;
    this.id = ByteBuffer.wrap(sha256(content)).getInt();
  }

  /** The first four bytes of the content's SHA-256. */
  public int id() {
    return id;
  }

  /** The bytes themselves, not a copy. */
  public byte[] content() {
    return content;
  }

  /** The content's SHA-256 in hex. */
  public String digest() {
    return HexFormat.of().formatHex(sha256(content));
  }

  /** An id as users see it: eight hex digits. */
  public static String hex(int id) {
    return HexFormat.of().toHexDigits(id);
  }

  synchronized ZstdDictCompress holdForWriting(int level) {
    ZstdDictCompress tables =
        byLevel.computeIfAbsent(level, key -> new ZstdDictCompress(content, key));
    holders++;
    return tables;
  }

  synchronized ZstdDictDecompress holdForReading() {
    if (forReading == null) {
      forReading = new ZstdDictDecompress(content);
    }
    holders++;
    return forReading;
  }

  synchronized void release() {
    holders--;
    freeIfUnused();
  }

  @Override
  public synchronized void close() {
    closed = true;
    freeIfUnused();
  }

  private void freeIfUnused() {
    if (closed && holders == 0) {
      byLevel.values().forEach(ZstdDictCompress::close);
      byLevel.clear();
      if (forReading != null) {
        forReading.close();
        forReading = null;
      }
    }
  }

  private static byte[] sha256(byte[] bytes) {
    try {
      return MessageDigest.getInstance("SHA-256").digest(bytes);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has SHA-256", e);
    }
  }
}
