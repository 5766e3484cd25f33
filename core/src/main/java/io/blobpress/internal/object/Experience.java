package io.blobpress.internal.object;

import java.lang.reflect.Field;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Remembers what sorts of value have come back from each place in a type, so that only an object
 * that shows something new has to be read back. It keeps no value, only classes and one hash.
 *
 * <p>New are: a class, a null, or a {@linkplain Values#group group} of values that the place has
 * not held, and its second distinct value, since the first may be what a constructor puts there.
 */
final class Experience {
  /** Below this depth a walk may be in a cycle, and starts to note where it has been. */
  private static final int SHALLOW = 32;

  /** An object that is nested deeper is always read back. */
  private static final int MAX_DEPTH = 500;

  /** A group of collections and maps. The groups below it stand for their sizes. */
  private static final int WITH_COMPARATOR = 3;

  private final Place root = new Place();
  private final Map<List<Object>, Place> fieldPlaces = new HashMap<>();

  /**
   * Returns whether every part of {@code value} is of a sort that has come back before.
   *
   * @param size the size of its serialized form
   */
  boolean covers(Object value, long size) {
    return new Walk(null, size).visit(root, value, 0);
  }

  /** Learns from a value that came back, apart from the {@code unseen} fields. */
  synchronized void learn(Object value, long size, Set<Field> unseen) {
    new Walk(unseen, size).visit(root, value, 0);
  }

  /** The root, a field, or the elements or keys of what is there. */
  private static final class Place {
    final Object origin;
    volatile Sort[] sorts = new Sort[0];
    volatile boolean heldNull;

    /** Not stored, or a boolean or whole number that has nothing new left to show. */
    volatile boolean skipped;

    volatile @Nullable Place elements;
    volatile @Nullable Place keys;

    Place() {
      origin = this;
    }

    Place(Object origin) {
      this.origin = origin;
    }
  }

  /** The values of one class in one place. */
  private static final class Sort {
    final Class<?> type;
    final Shape.Kind kind;
    final Field[] fields;
    final Place[] places;
    final int firstHash;
    volatile int groups;
    volatile boolean varied;

    Sort(Object first, Shape shape, Place[] places) {
      this.type = first.getClass();
      this.kind = shape.kind();
      this.fields = shape.fields().toArray(Field[]::new);
      this.places = places;
      this.firstHash = kind == Shape.Kind.VALUE ? Values.hash(first) : 0;
    }
  }

  /** Each step returns false at the first thing that is new, unless the walk is there to learn. */
  private final class Walk {
    private final @Nullable Set<Field> unseen;
    private final boolean learns;
    private long stepsLeft;
    private @Nullable Set<Object> visited;

    Walk(@Nullable Set<Field> unseen, long size) {
      this.unseen = unseen;
      this.learns = unseen != null;
      this.stepsLeft = size;
    }

    boolean visit(Place place, @Nullable Object value, int depth) {
      if (value == null) {
        if (learns) {
          place.heldNull = true;
        }
        return place.heldNull;
      }
      Sort sort = sortOf(place, value);
      if (sort == null || depth > MAX_DEPTH) {
        return learns;
      }
      if (sort.kind == Shape.Kind.VALUE) {
        return visitValue(sort, value);
      }
      if (wasVisited(value, depth)) {
        return true;
      }
      return visitFields(sort, value, depth + 1) && visitContent(place, sort, value, depth + 1);
    }

    private boolean visitValue(Sort sort, Object value) {
      if (!sort.varied && Values.hash(value) != sort.firstHash) {
        if (!learns) {
          return false;
        }
        sort.varied = true;
      }
      return visitGroup(sort, Values.group(value));
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // Only one walk learns at a time.
    private boolean visitGroup(Sort sort, int group) {
      if (learns) {
        sort.groups |= 1 << group;
      }
      return (sort.groups & 1 << group) != 0;
    }

    private boolean visitFields(Sort sort, Object value, int depth) {
      for (int i = 0; i < sort.fields.length; i++) {
        Place place = sort.places[i];
        if (unseen != null && unseen.contains(sort.fields[i])) {
          place.skipped = true;
        }
        if (!place.skipped && !visit(place, Shape.read(sort.fields[i], value), depth)) {
          return false;
        }
        if (learns && isExhausted(place, sort.fields[i].getType())) {
          place.skipped = true;
        }
      }
      return true;
    }

    private boolean isExhausted(Place place, Class<?> type) {
      return (type == boolean.class || type == int.class || type == long.class)
          && place.sorts.length == 1
          && Integer.bitCount(place.sorts[0].groups) == 2;
    }

    private boolean visitContent(Place place, Sort sort, Object value, int depth) {
      if (sort.kind == Shape.Kind.BEAN) {
        return true;
      }
      Class<?> order = Values.orderOf(value);
      if (order != null && order != Comparable.class && !visitGroup(sort, WITH_COMPARATOR)) {
        return false;
      }
      if (learns && place.elements == null) {
        place.keys = new Place(List.of(place.origin, "keys"));
        place.elements = new Place(place.origin);
      }
      Place elements = place.elements;
      Place keys = place.keys;
      if (elements == null || keys == null) {
        return false;
      }
      return switch (sort.kind) {
        case WRAPPER -> visit(elements, Shape.unwrap(value), depth);
        case MAP -> visitMap(sort, keys, elements, (Map<?, ?>) value, depth);
        case ELEMENTS -> visitAll(sort, elements, Shape.elementsOf(value), depth);
        case TREE ->
            ((Iterable<?>) value).iterator().hasNext()
                ? visitAll(sort, elements, (Iterable<?>) value, depth)
                : visitLeafOfTree(elements, value, depth);
        default -> learns; // Nothing can be seen of a closed class, so each one is read back.
      };
    }

    /** Of a tree's leaves only a decimal has groups that matter: a double cannot hold them all. */
    private boolean visitLeafOfTree(Place place, Object leaf, int depth) {
      return !leaf.getClass().getName().endsWith(".DecimalNode")
          || visit(place, new BigDecimal(leaf.toString()), depth);
    }

    private boolean visitMap(Sort sort, Place keys, Place values, Map<?, ?> map, int depth) {
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        if (!visit(keys, entry.getKey(), depth) || !visit(values, entry.getValue(), depth)) {
          return false;
        }
      }
      return visitGroup(sort, Math.min(map.size(), 2));
    }

    private boolean visitAll(Sort sort, Place place, Iterable<?> elements, int depth) {
      int count = 0;
      for (Object element : elements) {
        if (!visit(place, element, depth)) {
          return false;
        }
        count++;
      }
      return visitGroup(sort, Math.min(count, 2));
    }

    /** A tree has fewer parts than bytes. A walk that is longer meets the same objects again. */
    private boolean wasVisited(Object value, int depth) {
      if (visited == null && (depth > SHALLOW || --stepsLeft < 0)) {
        visited = Collections.newSetFromMap(new IdentityHashMap<>());
      }
      return visited != null && !visited.add(value);
    }

    private @Nullable Sort sortOf(Place place, Object value) {
      Sort[] sorts = place.sorts;
      for (Sort sort : sorts) {
        if (sort.type == value.getClass()) {
          return sort;
        }
      }
      if (!learns) {
        return null;
      }
      Shape shape = Shape.of(value);
      // Sharing by the field above keeps the places of a recursive class few.
      Place[] places =
          shape.fields().stream()
              .map(
                  field ->
                      fieldPlaces.computeIfAbsent(
                          List.of(place.origin, value.getClass(), field), key -> new Place(field)))
              .toArray(Place[]::new);
      Sort[] more = Arrays.copyOf(sorts, sorts.length + 1);
      more[sorts.length] = new Sort(value, shape, places);
      place.sorts = more;
      return more[sorts.length];
    }
  }
}
