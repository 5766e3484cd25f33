package io.blobpress.jdbi.internal.overlooked;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Field;
import java.lang.reflect.Type;
import java.util.Map;
import java.util.Set;
import org.jdbi.v3.core.config.ConfigRegistry;
import org.jdbi.v3.core.config.JdbiConfig;
import org.jdbi.v3.core.mapper.RowMappers;
import org.jdbi.v3.core.qualifier.Qualifiers;

/**
 * All that the plugin takes from Jdbi's private fields. Jdbi's API never tells a column mapper
 * which class or member it is mapping for.
 */
final class JdbiInternals {
  private static final String CORE = "org.jdbi.v3.core.";

  private final Map<Class<?>, Object> configs;
  private final BeanCache beanCache = new BeanCache();
  private final Field rowMapperCache = field(RowMappers.class, "cache");

  @SuppressWarnings({"unchecked", "rawtypes"})
  JdbiInternals(ConfigRegistry config) throws ReflectiveOperationException {
    Class<?> cachesType;
    try {
      cachesType = Class.forName(CORE + "config.internal.ConfigCaches");
    } catch (ClassNotFoundException olderJdbi) {
      cachesType = Class.forName(CORE + "config.JdbiCaches");
    }
    JdbiConfig<?> shared = config.get((Class) cachesType);
    Class<?> beans = Class.forName(CORE + "mapper.reflect.internal.BeanPropertiesFactory");
    configs = (Map) field(ConfigRegistry.class, "configs").get(config);
    Map<Object, Map<Type, ?>> caches = (Map) field(cachesType, "caches").get(shared);
    Object key = requireNonNull(field(beans, "PROPERTY_CACHE").get(null));
    beanCache.putAll(caches.getOrDefault(key, Map.of()));
    caches.put(key, beanCache);
  }

  void replace(Qualifiers qualifiers) {
    configs.put(Qualifiers.class, qualifiers);
  }

  BeanCache beanCache() {
    return beanCache;
  }

  /** The types that a statement has looked for a row mapper of. */
  @SuppressWarnings("unchecked")
  Set<Type> rowTypes(ConfigRegistry statement) {
    try {
      return ((Map<Type, ?>) requireNonNull(rowMapperCache.get(statement.get(RowMappers.class))))
          .keySet();
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }

  private static Field field(Class<?> owner, String name) throws NoSuchFieldException {
    Field field = owner.getDeclaredField(name);
    if (!field.trySetAccessible()) {
      throw new NoSuchFieldException(field + " is not accessible");
    }
    return field;
  }
}
