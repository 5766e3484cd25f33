package io.blobpress.internal.object;

import io.blobpress.serializer.Serializer;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.reflect.Type;
import org.jspecify.annotations.Nullable;

/** Marks the serializer of a strict profile for the stream store, which gets nothing else of it. */
public record StrictSerializer(Serializer inner) implements Serializer {
  @Override
  public void write(Object value, Type type, OutputStream out) throws IOException {
    inner.write(value, type, out);
  }

  @Override
  public @Nullable Object read(InputStream in, Type type) throws IOException {
    return inner.read(in, type);
  }

  @Override
  public byte[] toBytes(Object value, Type type) throws IOException {
    return inner.toBytes(value, type);
  }

  @Override
  public @Nullable Object fromBytes(byte[] bytes, Type type) throws IOException {
    return inner.fromBytes(bytes, type);
  }

  @Override
  public boolean isText() {
    return inner.isText();
  }
}
