package io.blobpress.internal.codec;

import com.github.luben.zstd.ZstdDictCompress;
import com.github.luben.zstd.ZstdDictDecompress;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A dictionary's bytes and the native tables made from them.
 *
 * <p>zstd-jni cannot close tables that a context holds, nor recover from loading closed ones. So
 * contexts are counted, and after {@link #close} the last one to let go frees the tables. A closed
 * dictionary still works, by making them again: eviction needs no word with other threads.
 */
final class ZstdDictionary implements TrainedModel {
  private final int id;
  private final byte[] content;
  private final Map<Integer, ZstdDictCompress> byLevel = new HashMap<>();
  private @Nullable ZstdDictDecompress forReading;
  private int holders;
  private boolean closed;

  ZstdDictionary(byte[] content) {
    this.content = content;
    this.id = ContentId.of(content);
  }

  @Override
  public TrainedCodec kind() {
    return ZstdDictionaries.CODEC;
  }

  @Override
  public int id() {
    return id;
  }

  @Override
  public byte[] content() {
    return content;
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
}
