package io.blobpress.hibernate.internal.mapping;

import static java.util.Objects.requireNonNull;

import io.blobpress.Blobpress;
import io.blobpress.Profile;
import io.blobpress.ProfileBuilder;
import io.blobpress.hibernate.BlobpressSettings;
import io.blobpress.hibernate.Compressed;
import io.blobpress.hibernate.internal.type.CompressedUserType;
import jakarta.persistence.Convert;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.List;
import org.hibernate.MappingException;
import org.hibernate.annotations.CacheLayout;
import org.hibernate.boot.ResourceStreamLocator;
import org.hibernate.boot.registry.classloading.spi.ClassLoaderService;
import org.hibernate.boot.spi.AdditionalMappingContributions;
import org.hibernate.boot.spi.AdditionalMappingContributor;
import org.hibernate.boot.spi.InFlightMetadataCollector;
import org.hibernate.boot.spi.MetadataBuildingContext;
import org.hibernate.dialect.Dialect;
import org.hibernate.dialect.H2Dialect;
import org.hibernate.engine.config.spi.ConfigurationService;
import org.hibernate.mapping.BasicValue;
import org.hibernate.mapping.Collection;
import org.hibernate.mapping.Column;
import org.hibernate.mapping.Component;
import org.hibernate.mapping.PersistentClass;
import org.hibernate.mapping.Property;
import org.hibernate.mapping.Selectable;
import org.hibernate.mapping.Value;
import org.hibernate.service.ServiceRegistry;
import org.hibernate.type.SqlTypes;
import org.jspecify.annotations.Nullable;

/** Binds each {@link Compressed} attribute once Hibernate has read the mapping, or refuses it. */
public final class AttributeBinding implements AdditionalMappingContributor {
  @Override
  public String getContributorName() {
    return "blobpress";
  }

  @Override
  public void contribute(
      AdditionalMappingContributions contributions,
      InFlightMetadataCollector metadata,
      ResourceStreamLocator resources,
      MetadataBuildingContext context) {
    Walk walk =
        new Walk(
            context.getBootstrapContext().getServiceRegistry(),
            metadata.getDatabase().getDialect());
    for (PersistentClass entity : metadata.getEntityBindingMap().values()) {
      if (entity.getClassName() != null) {
        walk.entity(entity);
      }
    }
  }

  /**
   * Where an attribute is.
   *
   * @param compared why Hibernate would compare its column in SQL, and the way out; or null
   */
  private record Place(PersistentClass entity, String path, @Nullable String compared) {
    Place in(String name) {
      return new Place(entity, path + "." + name, compared);
    }

    Place comparedIf(boolean condition, String reason) {
      return condition ? new Place(entity, path, reason) : this;
    }

    void require(boolean condition, String problem) {
      if (!condition) {
        throw refusal(problem);
      }
    }

    MappingException refusal(@Nullable String problem) {
      return new MappingException(path + " cannot be @Compressed: " + problem);
    }
  }

  private static final class Walk {
    private static final String KEY = "it is part of a key; use a hash of it as the key";

    private final ServiceRegistry services;
    private final Dialect dialect;
    private @Nullable Blobpress press;

    Walk(ServiceRegistry services, Dialect dialect) {
      this.dialect = dialect;
      this.services = services;
    }

    void entity(PersistentClass entity) {
      Place place = new Place(entity, entity.getEntityName(), null);
      Class<?> owner = entity.getMappedClass();
      Property id = entity.getIdentifierProperty();
      if (id != null) {
        property(id, owner, place.comparedIf(true, KEY));
      } else if (entity.getIdentifier() instanceof Component parts) {
        parts.getProperties().forEach(part -> property(part, owner, place.comparedIf(true, KEY)));
      }
      boolean versionless = entity.getOptimisticLockStyle().isAllOrDirty();
      for (Property property : entity.getProperties()) {
        property(
            property,
            owner,
            place
                .comparedIf(property.isNaturalIdentifier(), KEY)
                .comparedIf(
                    versionless
                        && property.isOptimisticLocked()
                        && !(property.getValue() instanceof Collection),
                    "the entity is locked by its columns; give it a @Version, or mark this"
                        + " @OptimisticLock(excluded = true)"));
      }
    }

    private void property(Property property, Type owner, Place parent) {
      Place place = parent.in(property.getName());
      Attribute attribute = Attribute.of(owner, property.getName());
      Value value = property.getValue();
      Compressed annotation = attribute.annotation(Compressed.class).orElse(null);
      if (annotation != null) {
        bind(annotation, attribute, value, place);
      } else if (value instanceof Component embedded) {
        embeddable(embedded, attribute.type(), place);
      } else if (value instanceof Collection collection) {
        Type[] arguments =
            attribute.type() instanceof ParameterizedType generic
                ? generic.getActualTypeArguments()
                : new Type[] {Object.class};
        if (collection instanceof org.hibernate.mapping.Map map
            && map.getIndex() instanceof Component key) {
          embeddable(key, arguments[0], place.comparedIf(true, KEY));
        }
        if (collection.getElement() instanceof Component element) {
          embeddable(
              element,
              arguments[arguments.length - 1],
              place.comparedIf(
                  collection instanceof org.hibernate.mapping.Set,
                  "the rows of a set are found by their columns; use a list"));
        }
      }
    }

    private void embeddable(Component embedded, Type declared, Place place) {
      if (embedded.isDynamic()) {
        return;
      }
      for (Property property : embedded.getProperties()) {
        Class<?> owner =
            embedded.isPolymorphic()
                ? requireNonNull(services.getService(ClassLoaderService.class))
                    .classForName(embedded.getPropertyDeclaringClass(property))
                : embedded.getComponentClass();
        property(
            property, owner.isAssignableFrom(Generics.erase(declared)) ? declared : owner, place);
      }
    }

    private void bind(Compressed annotation, Attribute attribute, Value value, Place place) {
      place.require(
          place.compared() == null,
          "equal values need not have equal stored bytes, and " + place.compared());
      place.require(
          value instanceof BasicValue,
          "it is mapped as an embeddable, an association or an element collection; remove that"
              + " mapping to store it in one column, or put @Compressed on its parts");
      place.require(
          attribute.annotation(Convert.class).map(Convert::disableConversion).orElse(true),
          "it has a converter too; remove one of the two");
      CompressedUserType type = CompressedUserType.of(value.getType());
      if (type == null) {
        throw place.refusal(
            "Hibernate has given it another type. Put the annotation on the field if @Id is on a"
                + " field, and else on the getter; turn off a converter that applies by itself with"
                + " @Convert(disableConversion = true)");
      }
      place.require(
          !Generics.isOpen(attribute.type()),
          "its type "
              + attribute.type().getTypeName()
              + " has a variable; declare it in a @MappedSuperclass, or in each entity");
      String name = annotation.value().isEmpty() ? value.getTable().getName() : annotation.value();
      Profile profile;
      try {
        profile = press().profile(name);
      } catch (IllegalArgumentException e) {
        throw place.refusal(e.getMessage());
      }
      type.bind(
          profile,
          attribute.type(),
          Generics.erase(attribute.type()),
          annotation.keepUnknownProperties());
      if (dialect instanceof H2Dialect) {
        value.getSelectables().forEach(column -> suitH2(column, type));
      }
      if (type.isMutable()) {
        keepOutOfQueryCache(place.entity());
      }
    }

    /**
     * H2 has no BLOB in its PostgreSQL mode. Validation takes a column whose name or code matches,
     * so it accepts a large object too.
     */
    private static void suitH2(Selectable selectable, CompressedUserType type) {
      if (selectable instanceof Column column && column.getSqlType() == null) {
        boolean text = type.getSqlType() == SqlTypes.LONG32VARCHAR;
        column.setSqlType(text ? "character varying" : "binary varying");
        column.setSqlTypeCode(text ? SqlTypes.CLOB : SqlTypes.BLOB);
      }
    }

    /** That cache would hand one object to all sessions, with their changes in place. */
    private static void keepOutOfQueryCache(PersistentClass entity) {
      for (PersistentClass each : List.of(entity, entity.getRootClass())) {
        if (each.getQueryCacheLayout() == null) {
          each.setQueryCacheLayout(CacheLayout.SHALLOW);
        }
      }
    }

    private Blobpress press() {
      if (press == null) {
        Object setting =
            requireNonNull(services.getService(ConfigurationService.class))
                .getSettings()
                .get(BlobpressSettings.INSTANCE);
        if (setting != null && !(setting instanceof Blobpress)) {
          throw new MappingException(
              "the setting %s must be a Blobpress object, but is a %s; put it into the settings in code"
                  .formatted(BlobpressSettings.INSTANCE, setting.getClass().getName()));
        }
        // An instance without dictionaries has no thread, so garbage collection can close it.
        press =
            setting instanceof Blobpress given
                ? given
                : Blobpress.builder().defaults(ProfileBuilder::strictObjects).build();
      }
      return press;
    }
  }
}
