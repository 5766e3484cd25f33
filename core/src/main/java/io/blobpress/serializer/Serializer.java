package io.blobpress.serializer;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.reflect.Type;
import org.jspecify.annotations.Nullable;

/**
 * Turns objects into bytes and back. Implementations are thread-safe and leave the streams open.
 * Their exceptions end up in logs, so they should not quote the value.
 */
public interface Serializer {
  /** Writes {@code value}, whose declared type is {@code type}. */
  void write(Object value, Type type, OutputStream out) throws IOException;

  /** Reads one value of {@code type}; null only if the bytes spell null, as JSON can. */
  @Nullable Object read(InputStream in, Type type) throws IOException;

  /** Returns what {@link #write} writes. Override it where there is a faster way. */
  default byte[] toBytes(Object value, Type type) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    write(value, type, out);
    return out.toByteArray();
  }

  /** Returns what {@link #read} reads. Override it where there is a faster way. */
  default @Nullable Object fromBytes(byte[] bytes, Type type) throws IOException {
    return read(new ByteArrayInputStream(bytes), type);
  }

  /**
   * Returns whether the bytes are UTF-8 text. If so, foreign values are converted by their
   * byte-order mark or the profile's charset before they reach this serializer.
   */
  default boolean isText() {
    return false;
  }
}
