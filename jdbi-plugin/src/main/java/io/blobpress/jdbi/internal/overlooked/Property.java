package io.blobpress.jdbi.internal.overlooked;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jdbi.v3.core.mapper.reflect.ColumnName;
import org.jdbi.v3.core.mapper.reflect.JdbiConstructor;

/**
 * The field, accessors and constructor parameters of a class that share a name and a type. An
 * annotation on any of them speaks for all, though Jdbi looks at only some.
 */
record Property(
    Class<?> owner,
    String name,
    Class<?> type,
    List<AnnotatedElement> places,
    Class<? extends Annotation> marker) {
  private record Key(String name, Class<?> type) {}

  /** The properties of a class; {@code marker} is the class of {@code @Compressed}. */
  static List<Property> of(Class<?> owner, Class<? extends Annotation> marker) {
    Map<Key, Property> found = new LinkedHashMap<>();
    BiFunction<String, Class<?>, List<AnnotatedElement>> placesOf =
        (name, type) ->
            found
                .computeIfAbsent(
                    new Key(plain(name), type),
                    key -> new Property(owner, name, type, new ArrayList<>(), marker))
                .places();
    for (Class<?> type = owner; type != null && type != Object.class; type = type.getSuperclass()) {
      for (Field field : type.getDeclaredFields()) {
        if (!Modifier.isStatic(field.getModifiers())) {
          placesOf.apply(field.getName(), field.getType()).add(field);
        }
      }
    }
    for (Method method : owner.getMethods()) {
      String stem = method.getName().replaceFirst("^(get|set|is)(?=\\p{Lu})", "");
      String name = Character.toLowerCase(stem.charAt(0)) + stem.substring(1);
      if (Modifier.isStatic(method.getModifiers()) || method.isBridge()) {
        continue;
      }
      if (method.getParameterCount() == 0) {
        placesOf.apply(name, method.getReturnType()).add(method);
      } else if (method.getParameterCount() == 1 && method.getName().equals("set" + stem)) {
        Parameter value = method.getParameters()[0];
        placesOf.apply(name, value.getType()).addAll(List.of(method, value));
      }
    }
    List<Executable> creators = new ArrayList<>(List.of(owner.getDeclaredConstructors()));
    Stream.of(owner.getDeclaredMethods())
        .filter(method -> method.isAnnotationPresent(JdbiConstructor.class))
        .forEach(creators::add);
    for (Executable creator : creators) {
      Parameter[] parameters = creator.getParameters();
      List<String> kotlin = KotlinClasses.parameterNames(creator).orElse(null);
      for (int i = 0; i < parameters.length; i++) {
        String name = kotlin == null ? nameOf(parameters[i], i) : kotlin.get(i);
        placesOf.apply(name, parameters[i].getType()).add(parameters[i]);
      }
    }
    return List.copyOf(found.values());
  }

  /**
   * The marked properties of one class that a mapper cannot fill by their names.
   *
   * @param filled whether the mapper sets a value at this place
   */
  static List<Property> unmatched(List<Property> all, Predicate<AnnotatedElement> filled) {
    List<Property> marked = all.stream().filter(Property::isMarked).toList();
    List<Property> unmatched = new ArrayList<>(marked);
    unmatched.removeIf(property -> property.places.stream().anyMatch(filled));
    for (Property other : marked) {
      if (other.places.stream().anyMatch(filled)) {
        unmatched.stream().filter(other::mayBe).findFirst().ifPresent(unmatched::remove);
      }
    }
    return List.copyOf(unmatched);
  }

  /** Whether the two can be one member under two names, such as a field and a parameter. */
  private boolean mayBe(Property other) {
    return type == other.type
        && places.stream()
            .noneMatch(own -> other.places.stream().anyMatch(own.getClass()::isInstance));
  }

  /** A name without the case and underscores in which a column's may differ. */
  static String plain(String name) {
    return name.replace("_", "").toLowerCase(Locale.ROOT);
  }

  /** The first annotation of this type on any of its places. */
  <A extends Annotation> Optional<A> find(Class<A> annotation) {
    return places.stream()
        .map(at -> at.getAnnotation(annotation))
        .filter(Objects::nonNull)
        .findFirst();
  }

  boolean isMarked() {
    return find(marker).isPresent();
  }

  /** The qualifier of a marked property. */
  Inferred qualifier(boolean readsCompressed) {
    return new Inferred(find(marker).orElseThrow(), label(), readsCompressed);
  }

  /** The qualifier for one of its places, if Jdbi cannot go by that place's own annotations. */
  Optional<Inferred> qualifierAt(AnnotatedElement place) {
    Annotation own = place.getAnnotation(marker);
    if (own == null) {
      return find(marker)
          .map(any -> qualifier(place instanceof Method && isMarkedOnAConstructor()));
    }
    boolean wasBoundPlain = !(place instanceof Method) && hasUnmarkedGetter();
    return wasBoundPlain ? Optional.of(new Inferred(own, label(), true)) : Optional.empty();
  }

  private boolean isMarkedOnAConstructor() {
    return places.stream().anyMatch(place -> isMarkedAt(place) && isInConstructor(place));
  }

  boolean isMarkedOutsideConstructors() {
    return places.stream().anyMatch(place -> isMarkedAt(place) && !isInConstructor(place));
  }

  boolean isMarkedOnAnAccessor() {
    return places.stream()
        .anyMatch(
            place -> isMarkedAt(place) && !(place instanceof Field) && !isInConstructor(place));
  }

  private boolean hasUnmarkedGetter() {
    return places.stream()
        .anyMatch(
            place -> place instanceof Method m && m.getParameterCount() == 0 && !isMarkedAt(m));
  }

  /** The name of its column, as {@link #plain} gives it. */
  String column() {
    return plain(find(ColumnName.class).map(ColumnName::value).orElse(name));
  }

  String label() {
    return owner.getName() + "." + name;
  }

  private boolean isMarkedAt(AnnotatedElement place) {
    return place.isAnnotationPresent(marker);
  }

  static boolean isInConstructor(AnnotatedElement place) {
    return place instanceof Parameter p && p.getDeclaringExecutable() instanceof Constructor;
  }

  private static String nameOf(Parameter parameter, int index) {
    // By name, since its module, java.desktop, may be absent.
    for (Annotation names : parameter.getDeclaringExecutable().getAnnotations()) {
      if (names.annotationType().getName().equals("java.beans.ConstructorProperties")) {
        try {
          String[] value = (String[]) names.annotationType().getMethod("value").invoke(names);
          return index < value.length ? value[index] : parameter.getName();
        } catch (ReflectiveOperationException e) {
          throw new IllegalStateException(e);
        }
      }
    }
    ColumnName column = parameter.getAnnotation(ColumnName.class);
    return parameter.isNamePresent() || column == null ? parameter.getName() : column.value();
  }
}
