package io.blobpress.hibernate.internal.mapping;

import io.blobpress.hibernate.Compressed;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/**
 * A persistent attribute as its class declares it.
 *
 * @param members its field and its getters
 * @param type its type, with the owner's type arguments filled in
 */
record Attribute(List<AnnotatedElement> members, Type type) {
  static Attribute of(Type owner, String name) {
    List<AnnotatedElement> members = new ArrayList<>();
    for (Class<?> type = Generics.erase(owner); type != null; type = type.getSuperclass()) {
      for (Field field : type.getDeclaredFields()) {
        if (field.getName().equals(name)) {
          members.add(field);
        }
      }
      for (Method method : type.getDeclaredMethods()) {
        if (method.getParameterCount() == 0
            && !method.isBridge()
            && (method.getName().equalsIgnoreCase("get" + name)
                || method.getName().equalsIgnoreCase("is" + name))) {
          members.add(method);
        }
      }
    }
    // A field and its getter can differ in type, and Hibernate uses the one with the annotations.
    Type declared =
        members.stream()
            .filter(member -> member.isAnnotationPresent(Compressed.class))
            .findFirst()
            .or(() -> members.stream().findFirst())
            .map(
                member ->
                    member instanceof Field field
                        ? field.getGenericType()
                        : ((Method) member).getGenericReturnType())
            .orElse(Object.class);
    return new Attribute(members, Generics.resolve(declared, owner));
  }

  <A extends Annotation> Optional<A> annotation(Class<A> kind) {
    return members.stream()
        .map(member -> member.getAnnotation(kind))
        .filter(Objects::nonNull)
        .findFirst();
  }
}
