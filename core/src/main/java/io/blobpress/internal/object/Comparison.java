package io.blobpress.internal.object;

import static io.blobpress.internal.object.Difference.Kind.ALTERED;
import static io.blobpress.internal.object.Difference.Kind.CHANGED;
import static io.blobpress.internal.object.Difference.Kind.OF_SUBCLASS;
import static io.blobpress.internal.object.Difference.Kind.REORDERED;
import static io.blobpress.internal.object.Difference.Kind.TRUNCATED;
import static io.blobpress.internal.object.Difference.Kind.UNSEEN;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.blobpress.internal.json.Json;
import io.blobpress.internal.object.Shape.Kind;
import java.lang.reflect.Field;
import java.util.AbstractMap.SimpleEntry;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Compares an object with the copy that was read back, field by field. It does not trust {@code
 * equals}, which many classes lack and others base on an id.
 *
 * <p>Each method takes the difference to report if the two values at hand differ, and returns all
 * that it finds.
 */
final class Comparison {
  private static final int MAX_DEPTH = 1000;
  private static final Set<Difference> NONE = Set.of();

  private final WrittenForms forms;
  private final IdentityHashMap<Object, Object> compared = new IdentityHashMap<>();
  private int depth;

  Comparison(WrittenForms forms) {
    this.forms = forms;
  }

  @SuppressWarnings("ReferenceEquality")
  Set<Difference> compare(@Nullable Object original, @Nullable Object read, Difference here) {
    Object value = Shape.unwrap(original);
    Object copy = Shape.unwrap(read);
    if (value == copy || depth > MAX_DEPTH) {
      return NONE;
    }
    if (value == null || copy == null) {
      Object present = value == null ? copy : value;
      if (Values.isEmpty(present)) {
        return Set.of(here.as(ALTERED));
      }
      return spellsNull(present) ? NONE : Set.of(here);
    }
    Kind kind = Shape.of(value).kind();
    if (kind == Kind.VALUE) {
      return values(value, copy, here);
    }
    if (compared.put(value, copy) == copy) {
      return NONE;
    }
    depth++;
    Set<Difference> found = composites(kind, value, copy, here);
    depth--;
    return found;
  }

  private boolean spellsNull(@Nullable Object value) {
    return value != null
        && (Shape.of(value).kind() == Kind.VALUE || Shape.of(value).kind() == Kind.TREE)
        && forms.of(value) == Json.Literal.NULL;
  }

  private Set<Difference> values(Object value, Object copy, Difference here) {
    Optional<Values.Match> match = Values.match(value, copy);
    if (match.isEmpty()) {
      return byForm(value, copy, here);
    }
    return switch (match.get()) {
      case SAME -> NONE;
      case EQUIVALENT -> Set.of(here.as(ALTERED));
      case DIFFERENT -> Set.of(Values.isTruncated(value, copy) ? here.as(TRUNCATED) : here);
    };
  }

  private Set<Difference> composites(Kind kind, Object value, Object copy, Difference here) {
    Kind copyKind = Shape.of(copy).kind();
    if (kind == Kind.TREE) {
      return trees(value, copy, here);
    }
    if (kind == Kind.BEAN && copyKind == Kind.MAP) {
      return beanAsMap(value, (Map<?, ?>) copy, here);
    }
    if (kind == Kind.BEAN && copyKind == Kind.BEAN && copy.getClass().isInstance(value)) {
      return fields(value, copy);
    }
    if (kind != copyKind || (kind != Kind.MAP && kind != Kind.ELEMENTS)) {
      return byForm(value, copy, here);
    }
    Set<Difference> found = new LinkedHashSet<>();
    found.addAll(
        kind == Kind.MAP
            ? maps((Map<?, ?>) value, (Map<?, ?>) copy, here)
            : elements(Shape.elementsOf(value), Shape.elementsOf(copy), here));
    Class<?> order = Values.orderOf(value);
    Class<?> copyOrder = Values.orderOf(copy);
    if (order != null && copyOrder != null && order != copyOrder) {
      found.add(here.as(REORDERED));
    }
    if (!Shape.of(value).fields().isEmpty()) {
      found.addAll(fields(value, copy));
    }
    return found;
  }

  /** For values whose fields cannot be read or do not correspond. */
  private Set<Difference> byForm(Object value, Object copy, Difference here) {
    Json written = forms.of(value);
    Json rewritten = forms.of(copy);
    if (!Objects.equals(written, rewritten)) {
      if (value.equals(copy) && Shape.of(value).kind() == Kind.VALUE) {
        return NONE;
      }
      return Set.of(WrittenForms.isPartOf(rewritten, written) ? here.as(OF_SUBCLASS) : here);
    }
    // Where the type is Object, a time comes back as text. That text must hold all of it.
    Object typed = isPlain(copy) ? forms.copy(value, value.getClass()) : null;
    return typed == null || isPlain(typed) ? NONE : compare(value, typed, here);
  }

  private static boolean isPlain(Object value) {
    return value instanceof String || value instanceof Number;
  }

  /** A tree prints itself as JSON, whatever the serializer makes of it. */
  private Set<Difference> trees(Object value, Object copy, Difference here) {
    Json content = printed(value);
    Json found = Shape.of(copy).kind() == Kind.TREE ? printed(copy) : forms.of(copy);
    if (content == null
        || found == null
        || (!forms.serializer().isText() && !content.equals(found))) {
      return byForm(value, copy, here);
    }
    return content.equals(found) ? NONE : Set.of(here);
  }

  private static @Nullable Json printed(Object tree) {
    try {
      Json json = Json.parse(escapeHalves(tree.toString()).getBytes(UTF_8));
      return json == null ? null : WrittenForms.sorted(json);
    } catch (RuntimeException holdsAnObjectThatNeedsAModule) {
      return null;
    }
  }

  private static String escapeHalves(String json) {
    StringBuilder escaped = new StringBuilder();
    json.chars()
        .forEach(
            c -> {
              if (Character.isSurrogate((char) c)) {
                escaped.append("\\u").append(Integer.toHexString(c));
              } else {
                escaped.append((char) c);
              }
            });
    return escaped.toString();
  }

  private Set<Difference> fields(Object value, Object copy) {
    Class<?> owner = value.getClass();
    Set<Difference> found = new LinkedHashSet<>();
    Map<Field, Set<Difference>> differing = new LinkedHashMap<>();
    for (Field field : Shape.of(value).fields()) {
      if (!field.getDeclaringClass().isInstance(copy)) {
        found.add(Difference.at(OF_SUBCLASS, owner, field));
        continue;
      }
      Difference here = Difference.at(CHANGED, owner, field);
      Set<Difference> inside = compare(Shape.read(field, value), Shape.read(field, copy), here);
      if (!inside.isEmpty()) {
        differing.put(field, inside);
      }
    }
    if (found.isEmpty() && owner != copy.getClass() && !owner.isAnonymousClass()) {
      found.add(new Difference(OF_SUBCLASS, owner.getName(), "its class", null));
    }
    if (differing.isEmpty() || isEqualScalar(value, copy)) {
      return found;
    }
    Set<Field> showing = forms.showing(List.copyOf(differing.keySet()), value, copy);
    differing.forEach(
        (field, inside) -> {
          if (showing.contains(field)
              || forms.areAlike(Shape.read(field, value), Shape.read(field, copy))) {
            found.addAll(inside);
          } else {
            found.add(Difference.at(UNSEEN, owner, field));
          }
        });
    return found;
  }

  /**
   * A class that writes itself as one value, such as an amount of money, knows its own equality.
   */
  private boolean isEqualScalar(Object value, Object copy) {
    return Shape.of(value).kind() == Kind.BEAN
        && value.equals(copy)
        && !(forms.of(value) instanceof Json.Members)
        && forms.areAlike(value, copy);
  }

  /** Where the type is Object, each field must be in the map, under its name or another. */
  private Set<Difference> beanAsMap(Object value, Map<?, ?> map, Difference here) {
    Set<Difference> found = new LinkedHashSet<>();
    boolean keptAny = false;
    boolean lostContent = false;
    for (Field field : Shape.of(value).fields()) {
      Object content = Shape.unwrap(Shape.read(field, value));
      if (content == null || Values.isEmpty(content)) {
        continue;
      }
      Optional<? extends Map.Entry<?, ?>> entry =
          map.entrySet().stream()
              .filter(each -> Shape.isNamed(field, String.valueOf(each.getKey())))
              .findFirst();
      Json form = forms.of(content);
      if (entry.isEmpty() || !standsFor(entry.get().getValue(), content, form)) {
        Optional<? extends Map.Entry<?, ?>> byContent =
            map.entrySet().stream()
                .filter(each -> form != null && form.equals(forms.of(each.getValue())))
                .findFirst();
        if (byContent.isEmpty()) {
          // A named entry is the field in the format that its annotations or getter ask for.
          keptAny |= entry.isPresent();
          if (entry.isEmpty() && !(content.equals(false) || isZero(content))) {
            found.add(Difference.at(UNSEEN, value.getClass(), field));
            lostContent |= content instanceof Map || content instanceof Collection;
          }
          continue;
        }
        entry = byContent;
      }
      keptAny = true;
      found.addAll(
          compare(
              content, entry.get().getValue(), Difference.at(CHANGED, value.getClass(), field)));
    }
    // A container of another library, written by its getters: nothing of what it holds is left.
    if (lostContent && !keptAny) {
      return Set.of(new Difference(CHANGED, value.getClass().getName(), "its content", null));
    }
    // Written alone, the bean may gain a type name, in a member or a wrapper.
    Json whole = forms.of(value);
    Json part = forms.of(map);
    if (whole != null && !WrittenForms.isPartOf(part, whole) && !whole.children().contains(part)) {
      found.add(here.as(ALTERED));
    }
    return found;
  }

  private boolean standsFor(@Nullable Object entry, Object content, @Nullable Json form) {
    return (entry instanceof Number && content instanceof Number)
        || Objects.equals(form, forms.of(entry));
  }

  private static boolean isZero(Object value) {
    return value instanceof Number number && number.doubleValue() == 0;
  }

  private Set<Difference> maps(Map<?, ?> value, Map<?, ?> copy, Difference here) {
    Set<Difference> found = new LinkedHashSet<>();
    Map<@Nullable Object, Map.Entry<?, ?>> left = new LinkedHashMap<>();
    copy.forEach((key, content) -> left.put(key, new SimpleEntry<>(key, content)));
    List<Map.Entry<?, ?>> unpaired = new ArrayList<>();
    int missing = value.size() - copy.size();
    value.forEach(
        (key, content) -> {
          Map.Entry<?, ?> other = left.remove(left.containsKey(key) ? key : String.valueOf(key));
          if (other != null) {
            found.addAll(keys(key, other.getKey(), here));
            found.addAll(compare(content, other.getValue(), here));
          } else if (missing > 0 && Values.isEmpty(Shape.unwrap(content))) {
            found.add(here.as(ALTERED));
          } else {
            unpaired.add(new SimpleEntry<>(key, content));
          }
        });
    if (unpaired.size() != left.size()) {
      return Set.of(here);
    }
    Iterator<Map.Entry<?, ?>> others = left.values().iterator();
    for (Map.Entry<?, ?> entry : unpaired) {
      Map.Entry<?, ?> other = others.next();
      found.addAll(keys(entry.getKey(), other.getKey(), here));
      found.addAll(compare(entry.getValue(), other.getValue(), here));
    }
    return found;
  }

  /** Where the type is Object, any key comes back as text, which must be more than an address. */
  private Set<Difference> keys(@Nullable Object key, @Nullable Object copy, Difference here) {
    if (key == null || key instanceof String || !(copy instanceof String text)) {
      return compare(key, copy, here);
    }
    return text.startsWith(key.getClass().getName() + "@") ? Set.of(here) : NONE;
  }

  private Set<Difference> elements(Collection<?> value, Collection<?> copy, Difference here) {
    if (value.size() != copy.size()) {
      return Set.of(here);
    }
    Set<Difference> found = new LinkedHashSet<>();
    List<@Nullable Object> values = new ArrayList<>(value);
    List<@Nullable Object> copies = new ArrayList<>(copy);
    if (copy instanceof List || copy instanceof Deque) {
      for (int i = 0; i < values.size(); i++) {
        found.addAll(compare(values.get(i), copies.get(i), here));
      }
      return found;
    }
    pairBy(element -> element, values, copies, here, found);
    pairBy(forms::of, values, copies, here, found);
    // What is left did change. Reading one alone tells how.
    List<Class<?>> classes = new ArrayList<>();
    copies.stream().filter(Objects::nonNull).map(Object::getClass).distinct().forEach(classes::add);
    for (Object element : values) {
      Object alone =
          classes.stream()
              .filter(type -> type.isInstance(element))
              .reduce((one, other) -> one.isAssignableFrom(other) ? other : one)
              .map(type -> forms.copy(Objects.requireNonNull(element), type))
              .orElse(null);
      Set<Difference> inside = alone == null ? NONE : compare(element, alone, here);
      found.addAll(inside.isEmpty() ? Set.of(here) : inside);
    }
    return found;
  }

  /** Compares the elements whose keys are equal, and takes them out of both lists. */
  @SuppressWarnings("JdkObsolete") // An ArrayDeque holds no null.
  private void pairBy(
      Function<@Nullable Object, @Nullable Object> keyOf,
      List<@Nullable Object> values,
      List<@Nullable Object> copies,
      Difference here,
      Set<Difference> found) {
    Map<@Nullable Object, LinkedList<@Nullable Object>> byKey = new HashMap<>();
    copies.forEach(
        copy -> byKey.computeIfAbsent(keyOf.apply(copy), key -> new LinkedList<>()).add(copy));
    List<@Nullable Object> unpaired = new ArrayList<>();
    for (Object value : values) {
      LinkedList<@Nullable Object> same = byKey.get(keyOf.apply(value));
      if (same == null || same.isEmpty()) {
        unpaired.add(value);
      } else {
        found.addAll(compare(value, same.remove(), here));
      }
    }
    values.clear();
    values.addAll(unpaired);
    copies.clear();
    byKey.values().forEach(copies::addAll);
  }
}
