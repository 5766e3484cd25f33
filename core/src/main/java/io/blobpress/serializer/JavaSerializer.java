package io.blobpress.serializer;

import java.io.IOException;
import java.io.InputStream;
import java.io.InvalidClassException;
import java.io.ObjectInputFilter;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Java's built-in serialization, for classes on an allow-list only. Prefer JSON: this format is
 * larger, ties rows to class names, and runs the code of every class that it is allowed to read.
 */
public final class JavaSerializer implements Serializer {
  private final ObjectInputFilter allowList;

  private JavaSerializer(ObjectInputFilter allowList) {
    this.allowList = allowList;
  }

  /**
   * Returns a serializer that refuses every class that matches no pattern, on writing as on
   * reading.
   *
   * @param patterns each a class name, {@code package.*} or {@code package.**}. Primitives, their
   *     boxes, strings and arrays of allowed classes need none.
   * @throws IllegalArgumentException if there is no pattern, or one is not of these forms
   */
  public static JavaSerializer allowing(String... patterns) {
    if (patterns.length == 0) {
      throw new IllegalArgumentException(
          "Java serialization needs at least one allowed class or package");
    }
    for (String pattern : patterns) {
      if (!pattern.matches("[\\p{L}\\p{N}_$.]+(\\.\\*\\*?)?")) {
        throw new IllegalArgumentException(
            "'" + pattern + "' is not a class name, package.* or package.**");
      }
    }
    // Collections ask the filter about the Object[] and Map.Entry[] that they allocate.
    String always =
        Stream.of(
                Object.class,
                Map.Entry.class,
                String.class,
                Enum.class,
                Number.class,
                Boolean.class,
                Character.class,
                Byte.class,
                Short.class,
                Integer.class,
                Long.class,
                Float.class,
                Double.class)
            .map(Class::getName)
            .collect(Collectors.joining(";"));
    return new JavaSerializer(
        ObjectInputFilter.Config.createFilter(always + ";" + String.join(";", patterns) + ";!*"));
  }

  @Override
  public void write(Object value, Type type, OutputStream out) throws IOException {
    ObjectOutputStream objects =
        new ObjectOutputStream(out) {
          /** After a failure the stream writes the exception, whose class must not hide it. */
          private boolean refused;

          @Override
          protected void annotateClass(Class<?> written) throws IOException {
            if (!refused && !allows(written)) {
              refused = true;
              throw refusal(written);
            }
          }

          @Override
          protected void annotateProxyClass(Class<?> written) throws IOException {
            annotateClass(written);
          }
        };
    objects.writeObject(value);
    objects.flush();
  }

  @Override
  public @Nullable Object read(InputStream in, Type type) throws IOException {
    List<Class<?>> refused = new ArrayList<>();
    ObjectInputStream objects = new ObjectInputStream(in);
    objects.setObjectInputFilter(
        info -> {
          ObjectInputFilter.Status status = allowList.checkInput(info);
          if (status == ObjectInputFilter.Status.REJECTED) {
            refused.add(info.serialClass());
          }
          return status;
        });
    try {
      return objects.readObject();
    } catch (InvalidClassException e) {
      throw refused.isEmpty() ? e : refusal(refused.get(0));
    } catch (ClassNotFoundException e) {
      throw new IOException("class " + e.getMessage() + " is not on the class path", e);
    }
  }

  private boolean allows(Class<?> type) {
    return allowList.checkInput(new ClassOnly(type, -1, 0, 0, 0))
        != ObjectInputFilter.Status.REJECTED;
  }

  private static IOException refusal(Class<?> type) {
    return new IOException(
        type.getName() + " is not on the allow-list; add it to JavaSerializer.allowing");
  }

  private record ClassOnly(
      Class<?> serialClass, long arrayLength, long depth, long references, long streamBytes)
      implements ObjectInputFilter.FilterInfo {}
}
