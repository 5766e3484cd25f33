package io.blobpress.spring;

import io.blobpress.Blobpress;
import io.blobpress.jackson3.Jackson3Serializer;
import io.blobpress.serializer.JacksonSerializer;
import io.blobpress.serializer.Serializer;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.util.ClassUtils;

/** Makes serializers on the Jackson that the application has. */
final class Serializers {
  private static final ClassLoader LOADER = Serializers.class.getClassLoader();

  private final BeanFactory beans;
  private final boolean jackson2;
  private final boolean jackson3;
  private final boolean prefers3;

  /** Takes the major version that a property asks for, if one does. */
  Serializers(BeanFactory beans, @Nullable ClassLoader application, @Nullable Integer version) {
    this.beans = beans;
    jackson2 =
        (version == null || version == 2)
            && ClassUtils.isPresent("com.fasterxml.jackson.databind.ObjectMapper", application);
    jackson3 =
        (version == null || version == 3)
            && ClassUtils.isPresent("tools.jackson.databind.ObjectMapper", application);
    if (version != null && !jackson2 && !jackson3) {
      throw new PropertyGroup("blobpress")
          .invalid("jackson-version", version, "it must be 2 or 3, and that Jackson a dependency");
    }
    // The class moved in Boot 4. Unlike Boot's version number, this also holds in a shaded jar.
    boolean boot3 = ClassUtils.isPresent("org.springframework.boot.BootstrapRegistry", LOADER);
    prefers3 = jackson3 && !(boot3 && jackson2);
  }

  /** One with the library's own mapper. */
  Serializer own() {
    return prefers3 ? Jackson3.own() : Jackson2.own();
  }

  Serializer ofApplication() {
    return Stream.of(prefers3, !prefers3)
        .filter(three -> three ? jackson3 : jackson2)
        .map(three -> three ? Jackson3.ofBean(beans) : Jackson2.ofBean(beans))
        .flatMap(Optional::stream)
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "the application has no ObjectMapper bean, or several and none is primary; in a"
                        + " test slice, add @AutoConfigureJson"));
  }

  private static final class Jackson2 {
    /** The default serializer, which says what is missing where there is no Jackson at all. */
    static Serializer own() {
      try (Blobpress plain = Blobpress.builder().build()) {
        return plain.profile(Blobpress.DEFAULT_PROFILE).serializer();
      }
    }

    static Optional<Serializer> ofBean(BeanFactory beans) {
      return Optional.ofNullable(
              beans
                  .getBeanProvider(com.fasterxml.jackson.databind.ObjectMapper.class)
                  .getIfUnique())
          .map(JacksonSerializer::create);
    }
  }

  private static final class Jackson3 {
    static Serializer own() {
      return Jackson3Serializer.create();
    }

    static Optional<Serializer> ofBean(BeanFactory beans) {
      return Optional.ofNullable(
              beans.getBeanProvider(tools.jackson.databind.ObjectMapper.class).getIfUnique())
          .map(Jackson3Serializer::create);
    }
  }
}
