package io.blobpress.hibernate.internal.mapping;

import java.lang.reflect.GenericArrayType;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Fills in the type variables of a member from the entity or embeddable that has it. */
final class Generics {
  private Generics() {}

  /** Variables that {@code owner} does not settle stay as they are. */
  static Type resolve(Type member, Type owner) {
    Map<Type, Type> variables = new HashMap<>();
    for (Type type = owner; type != null; type = erase(type).getGenericSuperclass()) {
      if (type instanceof ParameterizedType generic) {
        Type[] names = erase(type).getTypeParameters();
        for (int i = 0; i < names.length; i++) {
          variables.put(names[i], substitute(generic.getActualTypeArguments()[i], variables));
        }
      }
    }
    return substitute(member, variables);
  }

  /** Whether a resolved type still has a variable. */
  static boolean isOpen(Type type) {
    return type instanceof TypeVariable
        || (type instanceof ArrayOf array && isOpen(array.component()))
        || (type instanceof Applied applied
            && applied.arguments().stream().anyMatch(Generics::isOpen));
  }

  static Class<?> erase(Type type) {
    if (type instanceof ParameterizedType generic) {
      return erase(generic.getRawType());
    }
    if (type instanceof GenericArrayType array) {
      return erase(array.getGenericComponentType()).arrayType();
    }
    return type instanceof TypeVariable<?> variable
        ? erase(variable.getBounds()[0])
        : (Class<?>) type;
  }

  private static Type substitute(Type type, Map<Type, Type> variables) {
    if (type instanceof ParameterizedType generic) {
      return new Applied(
          erase(generic),
          Arrays.stream(generic.getActualTypeArguments())
              .map(argument -> substitute(argument, variables))
              .toList());
    }
    if (type instanceof GenericArrayType array) {
      Type component = substitute(array.getGenericComponentType(), variables);
      return component instanceof Class<?> plain ? plain.arrayType() : new ArrayOf(component);
    }
    return type instanceof WildcardType wildcard
        ? substitute(wildcard.getUpperBounds()[0], variables)
        : variables.getOrDefault(type, type);
  }

  private record Applied(Class<?> raw, List<Type> arguments) implements ParameterizedType {
    @Override
    public Type[] getActualTypeArguments() {
      return arguments.toArray(Type[]::new);
    }

    @Override
    public Type getRawType() {
      return raw;
    }

    @Override
    public @Nullable Type getOwnerType() {
      return raw.getDeclaringClass();
    }

    @Override
    public String toString() {
      return arguments.stream()
          .map(Type::getTypeName)
          .collect(Collectors.joining(", ", raw.getName() + "<", ">"));
    }
  }

  private record ArrayOf(Type component) implements GenericArrayType {
    @Override
    public Type getGenericComponentType() {
      return component;
    }

    @Override
    public String toString() {
      return component.getTypeName() + "[]";
    }
  }
}
