package io.blobpress.internal.object;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where the objects of a class keep their state.
 *
 * @param fields the fields that should come back; all are accessible
 * @param ignoresFields whether there are others, which the class leaves out on purpose
 */
record Shape(Kind kind, List<Field> fields, boolean ignoresFields) {
  enum Kind {
    /** An enum, an array of primitives, or a class of the JDK that holds no other objects. */
    VALUE,
    /** A {@code JsonNode} of Jackson 2 or 3. */
    TREE,
    /** An {@code Optional}, an {@code AtomicReference} or a {@code Map.Entry}. */
    WRAPPER,
    /** A collection or an array of objects. */
    ELEMENTS,
    MAP,
    /** A record or any other class of the application. */
    BEAN,
    /** A class whose fields cannot be read, as in a module that does not open it. */
    CLOSED
  }

  private static final Set<String> TREES =
      Set.of("com.fasterxml.jackson.databind.JsonNode", "tools.jackson.databind.JsonNode");

  /** Jackson 2 and 3 share this package, and neither need be present. */
  private static final String ANNOTATIONS = "com.fasterxml.jackson.annotation.";

  private static final ClassValue<Shape> SHAPES =
      new ClassValue<>() {
        @Override
        protected Shape computeValue(Class<?> type) {
          return examine(type);
        }
      };

  static Shape of(Object value) {
    return SHAPES.get(value.getClass());
  }

  static @Nullable Object read(Field field, Object owner) {
    try {
      return field.get(owner);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(field + " was made accessible", e);
    }
  }

  /** Returns what a {@link Kind#WRAPPER} holds, an entry as a map, and all else as it is. */
  static @Nullable Object unwrap(@Nullable Object value) {
    if (value instanceof Optional<?> optional) {
      return unwrap(optional.orElse(null));
    }
    if (value instanceof AtomicReference<?> reference) {
      return unwrap(reference.get());
    }
    return value instanceof Map.Entry<?, ?> entry && of(value).kind == Kind.WRAPPER
        ? Collections.singletonMap(entry.getKey(), entry.getValue())
        : value;
  }

  /** Returns the content of a value of {@link Kind#ELEMENTS}. */
  static Collection<?> elementsOf(Object value) {
    return value instanceof Object[] array ? Arrays.asList(array) : (Collection<?>) value;
  }

  /** Whether a property of this name would be the field's under the usual naming rules. */
  static boolean isNamed(Field field, String property) {
    String name = field.getName();
    String wanted = bare(property);
    return bare(name).equals(wanted)
        || bare(name.replaceFirst("^(is|m)(?=[A-Z_])", "")).equals(wanted);
  }

  private static String bare(String name) {
    return name.replace("_", "").replace("-", "").toLowerCase(Locale.ROOT);
  }

  private static Shape examine(Class<?> type) {
    Kind kind = kindOf(type);
    List<Class<?>> own = new ArrayList<>();
    Class<?> base = type;
    for (; !isOfJdk(base) && !base.isArray(); base = base.getSuperclass()) {
      own.add(base);
    }
    // A class that extends ArrayList adds state. One that implements List only holds its elements.
    boolean addsToContainer =
        (kind == Kind.MAP || kind == Kind.ELEMENTS)
            && base != Object.class
            && !Modifier.isAbstract(base.getModifiers());
    if (kind != Kind.BEAN && !addsToContainer) {
      return new Shape(kind, List.of(), false);
    }
    List<Field> all = own.stream().flatMap(Shape::instanceFields).toList();
    Set<String> ignored = ignoredProperties(own);
    List<Field> kept =
        all.stream()
            .filter(field -> !Modifier.isTransient(field.getModifiers()) && !isIgnored(field))
            .filter(field -> annotation(field.getType(), "JsonIgnoreType").isEmpty())
            .filter(field -> ignored.stream().noneMatch(name -> isNamed(field, name)))
            .toList();
    boolean inheritsState = kind == Kind.BEAN && instanceFields(base).findAny().isPresent();
    if (inheritsState || !kept.stream().allMatch(Field::trySetAccessible)) {
      return new Shape(kind == Kind.BEAN ? Kind.CLOSED : kind, List.of(), false);
    }
    return new Shape(kind, kept, kept.size() < all.size());
  }

  private static Kind kindOf(Class<?> type) {
    if (Map.class.isAssignableFrom(type)) {
      return Kind.MAP;
    }
    if (Collection.class.isAssignableFrom(type) || Object[].class.isAssignableFrom(type)) {
      return Kind.ELEMENTS;
    }
    if (type == Optional.class
        || type == AtomicReference.class
        || (Map.Entry.class.isAssignableFrom(type) && isOfJdk(type))) {
      return Kind.WRAPPER;
    }
    for (Class<?> each = type; each != null; each = each.getSuperclass()) {
      if (TREES.contains(each.getName())) {
        return Kind.TREE;
      }
    }
    return isOfJdk(type) || Enum.class.isAssignableFrom(type) ? Kind.VALUE : Kind.BEAN;
  }

  private static boolean isOfJdk(Class<?> type) {
    ClassLoader loader = type.getClassLoader();
    return loader == null || loader.equals(ClassLoader.getPlatformClassLoader());
  }

  /** A name with a dollar sign belongs to a compiler, a proxy or an agent. */
  private static Stream<Field> instanceFields(Class<?> type) {
    return Stream.of(type.getDeclaredFields())
        .filter(field -> !Modifier.isStatic(field.getModifiers()))
        .filter(field -> !field.isSynthetic() && !field.getName().contains("$"));
  }

  private static Set<String> ignoredProperties(List<Class<?>> classes) {
    Set<String> names = new HashSet<>();
    for (Class<?> type : classes) {
      annotation(type, "JsonIgnoreProperties")
          .ifPresent(found -> names.addAll(List.of((String[]) attribute(found, "value"))));
      try {
        Stream.of(type.getDeclaredMethods())
            .filter(Shape::isIgnored)
            .map(Method::getName)
            .forEach(name -> names.add(name.replaceFirst("^(get|set|is)(?=[A-Z])", "")));
      } catch (NoClassDefFoundError ignored) {
        // A method names an optional library that is absent. Jackson could not use it either.
      }
    }
    return names;
  }

  private static boolean isIgnored(AnnotatedElement member) {
    return annotation(member, "JsonIgnore")
            .filter(found -> attribute(found, "value").equals(true))
            .isPresent()
        || annotation(member, "JsonBackReference").isPresent()
        || annotation(member, "JacksonInject").isPresent();
  }

  private static Optional<Annotation> annotation(AnnotatedElement element, String name) {
    return Stream.of(element.getAnnotations())
        .filter(found -> found.annotationType().getName().equals(ANNOTATIONS + name))
        .findAny();
  }

  private static Object attribute(Annotation annotation, String name) {
    try {
      return annotation.annotationType().getMethod(name).invoke(annotation);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("cannot read " + annotation, e);
    }
  }
}
