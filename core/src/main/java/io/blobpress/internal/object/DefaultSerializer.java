package io.blobpress.internal.object;

import io.blobpress.serializer.JacksonSerializer;
import io.blobpress.serializer.Serializer;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.reflect.Type;

/**
 * The serializer of every profile that names none. Jackson is loaded when it is first asked for.
 */
public final class DefaultSerializer {
  private static final Serializer INSTANCE = load();

  private DefaultSerializer() {}

  /** Without Jackson, returns a serializer whose every use says what is missing. */
  public static Serializer get() {
    return INSTANCE;
  }

  private static Serializer load() {
    try {
      return JacksonSerializer.create();
    } catch (LinkageError e) {
      return new Missing(e);
    }
  }

  private record Missing(LinkageError cause) implements Serializer {
    @Override
    public void write(Object value, Type type, OutputStream out) throws IOException {
      throw failure();
    }

    @Override
    public Object read(InputStream in, Type type) throws IOException {
      throw failure();
    }

    private IOException failure() {
      return new IOException(
          "the default serializer did not load ("
              + cause
              + "); add jackson-databind, jackson-datatype-jdk8 and jackson-datatype-jsr310 of one"
              + " version from 2.15 on, or give the profile another serializer",
          cause);
    }
  }
}
