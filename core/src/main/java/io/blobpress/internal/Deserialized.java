package io.blobpress.internal;

import java.io.IOException;
import java.lang.reflect.Type;
import org.jspecify.annotations.Nullable;

/** Checks what a serializer gives back, which may be the application's own. */
public final class Deserialized {
  private Deserialized() {}

  /** Returns the value, unless it is null or of another class. */
  public static Object require(@Nullable Object value, Type type) throws IOException {
    if (value == null) {
      throw new IOException("it spells null, which is stored as SQL NULL or not at all");
    }
    if (type instanceof Class<?> expected
        && !expected.isPrimitive()
        && !expected.isInstance(value)) {
      throw new IOException("it is a " + value.getClass().getName());
    }
    return value;
  }

  /** Fills a message with the type's name and what the serializer said. */
  public static String explain(String message, Type type, Exception cause) {
    return message.formatted(
        type.getTypeName(),
        cause.getClass() == IOException.class ? cause.getMessage() : cause.toString());
  }
}
