package io.blobpress.jdbi;

import io.blobpress.Blobpress;
import io.blobpress.CompressedType;
import java.lang.reflect.Type;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jdbi.v3.core.generic.GenericTypes;
import org.jdbi.v3.core.qualifier.QualifiedType;

/**
 * Decides which of Jdbi's types are compressed, and how. Jdbi may ask again for every statement, so
 * the answers are kept.
 */
final class Targets {
  /**
   * How one of Jdbi's types is stored.
   *
   * @param optional whether Jdbi's type is an {@code Optional} around what {@code type} stores
   */
  record Target(CompressedType<Object> type, boolean optional) {}

  private final Blobpress press;
  private final Map<Type, String> registered;
  private final Map<QualifiedType<?>, Optional<Target>> qualified = new ConcurrentHashMap<>();

  Targets(Blobpress press, Map<Type, String> registered) {
    this.press = press;
    this.registered = registered;
  }

  Optional<Target> find(QualifiedType<?> type) {
    return type.getQualifiers().isEmpty()
        ? byRegistration(type.getType())
        : qualified.computeIfAbsent(type, this::byQualifier);
  }

  private Optional<Target> byQualifier(QualifiedType<?> qualifiedType) {
    if (!qualifiedType.hasQualifier(Compressed.class)) {
      return Optional.empty();
    }
    if (qualifiedType.getQualifiers().size() > 1) {
      throw new IllegalArgumentException(
          qualifiedType
              + " has more than one qualifier; keep one @Compressed and no other. It stores JSON"
              + " itself, so remove @Json; to keep that mapper, give the profile the serializer"
              + " JacksonSerializer.create(mapper)");
    }
    Compressed annotation = (Compressed) qualifiedType.getQualifiers().iterator().next();
    Type type = qualifiedType.getType();
    boolean optional = GenericTypes.getErasedType(type) == Optional.class;
    if (optional) {
      type = GenericTypes.findGenericParameter(type, Optional.class).orElse(Object.class);
    }
    if (GenericTypes.getErasedType(type) == Object.class) {
      // Jdbi binds an Object by its class, so the text "1" would come back as the number 1.
      throw new IllegalArgumentException(
          qualifiedType
              + " does not say what is stored; declare a class, a Map or a JsonNode, and use bindByType");
    }
    return Optional.of(new Target(press.profile(annotation.value()).type(type), optional));
  }

  private Optional<Target> byRegistration(Type type) {
    String profile = registered.get(type);
    for (Map.Entry<Type, String> entry : registered.entrySet()) {
      if (profile == null
          && type instanceof Class<?> actual
          && entry.getKey() instanceof Class<?> parent
          && parent.isAssignableFrom(actual)) {
        profile = entry.getValue();
      }
    }
    return Optional.ofNullable(profile)
        .map(name -> new Target(press.profile(name).type(type), false));
  }
}
