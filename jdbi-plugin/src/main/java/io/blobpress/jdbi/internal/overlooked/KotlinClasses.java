package io.blobpress.jdbi.internal.overlooked;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Asks Kotlin about a class, with no dependency on it. Jdbi's Kotlin mapper brings its library. */
final class KotlinClasses {
  private KotlinClasses() {}

  static boolean isKotlin(Class<?> type) {
    return Stream.of(type.getAnnotations())
        .anyMatch(annotation -> annotation.annotationType().getName().equals("kotlin.Metadata"));
  }

  /** The names of a Kotlin constructor's parameters, which Java's reflection seldom has. */
  static Optional<List<String>> parameterNames(Executable creator) {
    if (!(creator instanceof Constructor) || !isKotlin(creator.getDeclaringClass())) {
      return Optional.empty();
    }
    ClassLoader loader = creator.getDeclaringClass().getClassLoader();
    try {
      Object function =
          Class.forName("kotlin.reflect.jvm.ReflectJvmMapping", true, loader)
              .getMethod("getKotlinFunction", Constructor.class)
              .invoke(null, creator);
      if (function == null) {
        return Optional.empty(); // The compiler made this constructor.
      }
      Method parameters =
          Class.forName("kotlin.reflect.KCallable", true, loader).getMethod("getParameters");
      Method name = Class.forName("kotlin.reflect.KParameter", true, loader).getMethod("getName");
      List<String> names = new ArrayList<>();
      for (Object parameter : (List<?>) requireNonNull(parameters.invoke(function))) {
        names.add(String.valueOf(name.invoke(parameter)));
      }
      return names.size() == creator.getParameterCount() ? Optional.of(names) : Optional.empty();
    } catch (ReflectiveOperationException withoutKotlinReflect) {
      return Optional.empty();
    }
  }
}
