package io.blobpress.internal.object;

import io.blobpress.serializer.Serializer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Applies a {@link WriteCheck} to an object of which the heap may have no room for a copy. A list,
 * set, map or array is then checked one element at a time.
 *
 * @param room the most serialized bytes that are read back at once, unless the policy is strict
 */
public record LargeObjectCheck(Serializer serializer, Type type, LossPolicy policy, int room) {
  /** Checks {@code value}, whose serialized form has {@code size} bytes. */
  public void check(Object value, long size) throws IOException {
    WriteCheck check = new WriteCheck(serializer, type, policy);
    if (size > room && Shape.of(value).kind() == Shape.Kind.VALUE) {
      return; // A text, or an array of primitives.
    }
    Stream<?> slices = size > room && serializer.isText() ? slices(value) : null;
    if (slices == null && size > room && !policy.isStrict()) {
      warnOfSize();
      return;
    }
    for (var parts = (slices == null ? Stream.of(value) : slices).iterator(); parts.hasNext(); ) {
      Object part = parts.next();
      Bounded out = new Bounded(policy.isStrict() ? Integer.MAX_VALUE : room);
      serializer.write(part, type, out);
      if (out.overflowed) {
        warnOfSize();
      } else {
        check.check(part, out.bytes.toByteArray());
      }
    }
  }

  private void warnOfSize() {
    policy.warn(
        "size of " + type.getTypeName(),
        ("a %s, or an element of it, takes over %,d bytes and is stored without being compared with"
                + " its read-back; write it as a list of smaller elements, or use strictObjects()"
                + " with room in the heap for a copy")
            .formatted(type.getTypeName(), room));
  }

  /** Returns values of the declared type with one element each, or null if there are none such. */
  private @Nullable Stream<?> slices(Object value) {
    Type raw = type instanceof ParameterizedType generic ? generic.getRawType() : type;
    if (value instanceof Object[] array) {
      return IntStream.range(0, array.length).mapToObj(i -> Arrays.copyOfRange(array, i, i + 1));
    }
    if (!(raw instanceof Class<?> declared)) {
      return null;
    }
    if (value instanceof Map<?, ?> map && declared.isAssignableFrom(LinkedHashMap.class)) {
      return map.entrySet().stream()
          .map(
              each ->
                  new LinkedHashMap<>(Collections.singletonMap(each.getKey(), each.getValue())));
    }
    if (value instanceof Collection<?> all && declared.isAssignableFrom(ArrayList.class)) {
      return all.stream().map(each -> new ArrayList<>(Collections.singleton(each)));
    }
    if (value instanceof Collection<?> all && declared.isAssignableFrom(LinkedHashSet.class)) {
      return all.stream().map(each -> new LinkedHashSet<>(Collections.singleton(each)));
    }
    return null;
  }

  /** Keeps what is written until it is too much. */
  private static final class Bounded extends OutputStream {
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    private final int limit;
    private boolean overflowed;

    Bounded(int limit) {
      this.limit = limit;
    }

    @Override
    public void write(int value) {
      write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] more, int offset, int length) {
      overflowed |= length > limit - bytes.size();
      if (!overflowed) {
        bytes.write(more, offset, length);
      }
    }
  }
}
