package io.blobpress.hibernate.internal.type;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import org.jspecify.annotations.Nullable;

/**
 * Tells whether two serialized forms differ only in the order of sets and maps that have none. It
 * does not rely on the application's {@code equals}. In doubt it says no, which costs an update.
 */
final class Reordering {
  private static final int MAX_DEPTH = 64;

  private Reordering() {}

  static boolean explains(byte[] before, byte[] now, Object old, Object current) {
    try {
      return before.length == now.length
          && Arrays.equals(histogram(before), histogram(now))
          && alike(old, current, 0);
    } catch (IllegalAccessException | RuntimeException cannotTell) {
      return false;
    }
  }

  private static int[] histogram(byte[] bytes) {
    int[] counts = new int[256];
    for (byte each : bytes) {
      counts[each & 0xFF]++;
    }
    return counts;
  }

  private static boolean alike(@Nullable Object old, @Nullable Object current, int depth)
      throws IllegalAccessException {
    if (old == null || current == null) {
      return old == null && current == null;
    }
    if (depth > MAX_DEPTH) {
      throw new IllegalStateException("a cycle, or too deep");
    }
    if (old instanceof Enum<?>) {
      return old.equals(current);
    }
    if (!isOfJdk(old) || !isOfJdk(current)) {
      return old.getClass() == current.getClass() && fieldsAlike(old, current, depth + 1);
    }
    if (old instanceof Map<?, ?> a && current instanceof Map<?, ?> b) {
      return (b instanceof LinkedHashMap || b instanceof SortedMap)
          ? inOrder(a.entrySet(), b.entrySet(), depth + 1)
          : inAnyOrder(a.entrySet(), b.entrySet(), depth + 1);
    }
    if (old instanceof Collection<?> a && current instanceof Collection<?> b) {
      return (b instanceof Set && !(b instanceof LinkedHashSet || b instanceof SortedSet))
          ? inAnyOrder(a, b, depth + 1)
          : inOrder(a, b, depth + 1);
    }
    if (old instanceof Map.Entry<?, ?> a && current instanceof Map.Entry<?, ?> b) {
      return alike(a.getKey(), b.getKey(), depth) && alike(a.getValue(), b.getValue(), depth);
    }
    if (old instanceof Object[] a && current instanceof Object[] b) {
      return inOrder(Arrays.asList(a), Arrays.asList(b), depth + 1);
    }
    if (old instanceof Optional<?> a && current instanceof Optional<?> b) {
      return alike(a.orElse(null), b.orElse(null), depth + 1);
    }
    return Objects.deepEquals(old, current);
  }

  private static boolean isOfJdk(Object value) {
    return value.getClass().isArray() || value.getClass().getName().startsWith("java.");
  }

  private static boolean fieldsAlike(Object old, Object current, int depth)
      throws IllegalAccessException {
    for (Class<?> type = old.getClass(); type != null; type = type.getSuperclass()) {
      for (Field field : type.getDeclaredFields()) {
        if (!Modifier.isStatic(field.getModifiers())) {
          field.setAccessible(true);
          if (!alike(field.get(old), field.get(current), depth)) {
            return false;
          }
        }
      }
    }
    return true;
  }

  private static boolean inOrder(Collection<?> old, Collection<?> current, int depth)
      throws IllegalAccessException {
    if (old.size() != current.size()) {
      return false;
    }
    Iterator<?> others = current.iterator();
    for (Object each : old) {
      if (!alike(each, others.next(), depth)) {
        return false;
      }
    }
    return true;
  }

  private static boolean inAnyOrder(Collection<?> old, Collection<?> current, int depth)
      throws IllegalAccessException {
    Map<Integer, List<Object>> unmatched = new HashMap<>();
    for (Object each : old) {
      unmatched.computeIfAbsent(hint(each), hint -> new ArrayList<>()).add(each);
    }
    for (Object each : current) {
      boolean found = removeAlike(unmatched.getOrDefault(hint(each), List.of()), each, depth);
      // An element with no hashCode of its own can be under any hint.
      for (Iterator<List<Object>> all = unmatched.values().iterator(); !found && all.hasNext(); ) {
        found = removeAlike(all.next(), each, depth);
      }
      if (!found) {
        return false;
      }
    }
    return old.size() == current.size();
  }

  private static int hint(@Nullable Object element) {
    return Objects.hashCode(element instanceof Map.Entry<?, ?> entry ? entry.getKey() : element);
  }

  private static boolean removeAlike(List<Object> candidates, Object element, int depth)
      throws IllegalAccessException {
    for (int i = 0; i < candidates.size(); i++) {
      if (alike(candidates.get(i), element, depth)) {
        candidates.remove(i);
        return true;
      }
    }
    return false;
  }
}
