package io.blobpress.hibernate.internal.type;

import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.RecordComponent;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Copies and compares values that are made of records, the common lists and maps, and immutable
 * leaves. That is several times as fast as going through the serializer, which all other values do.
 */
final class Trees {
  private static final int MAX_DEPTH = 64;

  private static final Set<Class<?>> LEAVES =
      Set.of(
          Boolean.class,
          Byte.class,
          Character.class,
          Short.class,
          Integer.class,
          Long.class,
          Float.class,
          Double.class,
          BigInteger.class,
          BigDecimal.class,
          UUID.class);

  private static final Set<Class<?>> FIXED_LISTS =
      Set.copyOf(List.of(List.of().getClass(), List.of(1).getClass()));

  /** Stands for a value that cannot be copied, since null is a value. */
  private static final Object NO_TREE = new Object();

  /** A record's canonical constructor, and its fields in that order. */
  private record Parts(Constructor<?> constructor, List<Field> fields) {}

  private static final ClassValue<Optional<Parts>> RECORDS =
      new ClassValue<>() {
        @Override
        protected Optional<Parts> computeValue(Class<?> type) {
          try {
            return type.isRecord() ? Optional.of(partsOf(type)) : Optional.empty();
          } catch (ReflectiveOperationException | RuntimeException closedModule) {
            return Optional.empty();
          }
        }
      };

  private Trees() {}

  /** Returns a copy that shares nothing mutable, or null if the value is not such a tree. */
  static @Nullable Object copy(Object value) {
    try {
      Object copy = copy(value, 0);
      // A record's constructor may change what it is given, and a hash map may change its order.
      return identical(copy, value, 0) ? copy : null;
    } catch (ReflectiveOperationException | IllegalArgumentException refusedByAConstructor) {
      return null;
    }
  }

  /** Whether both are such trees, with the same classes, the same order and equal leaves. */
  static boolean identical(Object one, Object other) {
    try {
      return identical(one, other, 0);
    } catch (IllegalAccessException cannotTell) {
      return false;
    }
  }

  private static @Nullable Object copy(@Nullable Object value, int depth)
      throws ReflectiveOperationException {
    if (value == null || isLeaf(value)) {
      return value;
    }
    if (depth == MAX_DEPTH) {
      return NO_TREE;
    }
    if (isMap(value)) {
      return copyMap((Map<?, ?>) value, depth + 1);
    }
    if (isList(value)) {
      List<@Nullable Object> copy = copyAll((List<?>) value, depth + 1);
      if (copy == null) {
        return NO_TREE;
      }
      return value instanceof ArrayList || copy.contains(null) ? copy : List.copyOf(copy);
    }
    Parts parts = RECORDS.get(value.getClass()).orElse(null);
    List<@Nullable Object> copy = parts == null ? null : copyAll(valuesOf(value, parts), depth + 1);
    return parts == null || copy == null
        ? NO_TREE
        : parts.constructor().newInstance(copy.toArray());
  }

  private static @Nullable List<@Nullable Object> copyAll(List<?> values, int depth)
      throws ReflectiveOperationException {
    List<@Nullable Object> copies = new ArrayList<>(values.size());
    for (Object each : values) {
      Object copy = copy(each, depth);
      if (copy == NO_TREE) {
        return null;
      }
      copies.add(copy);
    }
    return copies;
  }

  private static Object copyMap(Map<?, ?> map, int depth) throws ReflectiveOperationException {
    Map<Object, @Nullable Object> copies =
        map instanceof LinkedHashMap ? new LinkedHashMap<>(map) : new HashMap<>(map);
    for (Map.Entry<Object, @Nullable Object> entry : copies.entrySet()) {
      Object copy = copy(entry.getValue(), depth);
      if (copy == NO_TREE || entry.getKey() == null || !isLeaf(entry.getKey())) {
        return NO_TREE;
      }
      entry.setValue(copy);
    }
    return copies;
  }

  private static boolean identical(@Nullable Object one, @Nullable Object other, int depth)
      throws IllegalAccessException {
    if (one == null || other == null) {
      return one == null && other == null;
    }
    if (one.getClass() != other.getClass() || depth > MAX_DEPTH) {
      return false;
    }
    if (isLeaf(one)) {
      return one.equals(other);
    }
    if (isMap(one)) {
      Map<?, ?> a = (Map<?, ?>) one;
      Map<?, ?> b = (Map<?, ?>) other;
      return inOrder(a.keySet(), b.keySet(), depth) && inOrder(a.values(), b.values(), depth);
    }
    if (isList(one)) {
      return inOrder((List<?>) one, (List<?>) other, depth);
    }
    Parts parts = RECORDS.get(one.getClass()).orElse(null);
    return parts != null && inOrder(valuesOf(one, parts), valuesOf(other, parts), depth);
  }

  private static boolean inOrder(Iterable<?> one, Iterable<?> other, int depth)
      throws IllegalAccessException {
    Iterator<?> others = other.iterator();
    for (Object each : one) {
      if (!others.hasNext() || !identical(each, others.next(), depth + 1)) {
        return false;
      }
    }
    return !others.hasNext();
  }

  private static boolean isLeaf(Object value) {
    Class<?> type = value.getClass();
    return type == String.class
        || LEAVES.contains(type)
        || value instanceof Enum
        || type.getPackageName().equals("java.time");
  }

  private static boolean isMap(Object value) {
    return value.getClass() == LinkedHashMap.class || value.getClass() == HashMap.class;
  }

  private static boolean isList(Object value) {
    return value.getClass() == ArrayList.class || FIXED_LISTS.contains(value.getClass());
  }

  private static List<@Nullable Object> valuesOf(Object record, Parts parts)
      throws IllegalAccessException {
    List<@Nullable Object> values = new ArrayList<>(parts.fields().size());
    for (Field field : parts.fields()) {
      values.add(field.get(record));
    }
    return values;
  }

  private static Parts partsOf(Class<?> record) throws ReflectiveOperationException {
    RecordComponent[] components = record.getRecordComponents();
    Constructor<?> constructor =
        record.getDeclaredConstructor(
            Arrays.stream(components).map(RecordComponent::getType).toArray(Class<?>[]::new));
    constructor.setAccessible(true);
    List<Field> fields = new ArrayList<>();
    for (RecordComponent component : components) {
      Field field = record.getDeclaredField(component.getName());
      field.setAccessible(true);
      fields.add(field);
    }
    return new Parts(constructor, fields);
  }
}
