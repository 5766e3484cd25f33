package io.blobpress.jdbi;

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
import java.util.stream.Stream;
import org.jdbi.v3.core.mapper.reflect.ColumnName;
import org.jdbi.v3.core.mapper.reflect.JdbiConstructor;

/**
 * The field, accessors and constructor parameters of a class that share a name and a type. An
 * annotation on any of them speaks for all, though Jdbi looks at only some.
 */
record Property(Class<?> owner, String name, Class<?> type, List<AnnotatedElement> places) {
  private record Key(String name, Class<?> type) {}

  static List<Property> of(Class<?> owner) {
    Map<Key, Property> found = new LinkedHashMap<>();
    for (Class<?> type = owner; type != null && type != Object.class; type = type.getSuperclass()) {
      for (Field field : type.getDeclaredFields()) {
        if (!Modifier.isStatic(field.getModifiers())) {
          add(found, owner, field.getName(), field.getType(), field);
        }
      }
    }
    for (Method method : owner.getMethods()) {
      String name = method.getName().replaceFirst("^(get|set|is)(?=\\p{Lu})", "");
      if (Modifier.isStatic(method.getModifiers()) || method.isBridge()) {
        continue;
      }
      if (method.getParameterCount() == 0) {
        add(found, owner, name, method.getReturnType(), method);
      } else if (method.getParameterCount() == 1 && method.getName().equals("set" + name)) {
        add(found, owner, name, method.getParameterTypes()[0], method, method.getParameters()[0]);
      }
    }
    List<Executable> creators = new ArrayList<>(List.of(owner.getDeclaredConstructors()));
    Stream.of(owner.getDeclaredMethods())
        .filter(method -> method.isAnnotationPresent(JdbiConstructor.class))
        .forEach(creators::add);
    for (Executable creator : creators) {
      Parameter[] parameters = creator.getParameters();
      for (int i = 0; i < parameters.length; i++) {
        add(found, owner, nameOf(parameters[i], i), parameters[i].getType(), parameters[i]);
      }
    }
    return List.copyOf(found.values());
  }

  /** A name without the case and underscores in which a column's may differ. */
  static String plain(String name) {
    return name.replace("_", "").toLowerCase(Locale.ROOT);
  }

  /** The profile of the first {@link Compressed} on any of its places. */
  Optional<String> profile() {
    return places.stream()
        .map(place -> place.getAnnotation(Compressed.class))
        .filter(Objects::nonNull)
        .map(Compressed::value)
        .findFirst();
  }

  boolean isMarkedOnAConstructor() {
    return places.stream().anyMatch(place -> isMarked(place) && isInConstructor(place));
  }

  boolean isMarkedOnAnAccessor() {
    return places.stream()
        .anyMatch(place -> isMarked(place) && !(place instanceof Field) && !isInConstructor(place));
  }

  boolean hasUnmarkedGetter() {
    return places.stream()
        .anyMatch(place -> place instanceof Method m && m.getParameterCount() == 0 && !isMarked(m));
  }

  /** The name of its column, as {@link #plain} gives it. */
  String column() {
    return plain(
        places.stream()
            .map(place -> place.getAnnotation(ColumnName.class))
            .filter(Objects::nonNull)
            .map(ColumnName::value)
            .findFirst()
            .orElse(name));
  }

  String label() {
    return owner.getName() + "." + name;
  }

  private static boolean isMarked(AnnotatedElement place) {
    return place.isAnnotationPresent(Compressed.class);
  }

  private static boolean isInConstructor(AnnotatedElement place) {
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

  private static void add(
      Map<Key, Property> found,
      Class<?> owner,
      String name,
      Class<?> type,
      AnnotatedElement... places) {
    found
        .computeIfAbsent(
            new Key(plain(name), type), key -> new Property(owner, name, type, new ArrayList<>()))
        .places()
        .addAll(List.of(places));
  }
}
