package io.blobpress.hibernate.internal.type;

import static java.util.Objects.requireNonNull;

import io.blobpress.hibernate.internal.query.QueryGuard;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hibernate.boot.Metadata;
import org.hibernate.boot.spi.BootstrapContext;
import org.hibernate.bytecode.enhance.spi.LazyPropertyInitializer;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.event.service.spi.EventListenerRegistry;
import org.hibernate.event.spi.EventType;
import org.hibernate.event.spi.PreUpdateEvent;
import org.hibernate.event.spi.PreUpdateEventListener;
import org.hibernate.integrator.spi.Integrator;
import org.hibernate.mapping.BasicValue;
import org.hibernate.mapping.Collection;
import org.hibernate.mapping.Component;
import org.hibernate.mapping.PersistentClass;
import org.hibernate.mapping.Property;
import org.hibernate.mapping.Value;
import org.hibernate.service.spi.SessionFactoryServiceRegistry;
import org.hibernate.type.ComponentType;
import org.hibernate.type.Type;
import org.jspecify.annotations.Nullable;

/**
 * Completes the types when a session factory starts, and guards its queries. A listener tells each
 * compressed object which one it replaces in an update. Hibernate shows that to listeners, but not
 * to types.
 */
public final class CompressedIntegrator implements Integrator {
  private record Change(ObjectValues attribute, Object old, Object current) {}

  @Override
  public void integrate(
      Metadata metadata, BootstrapContext context, SessionFactoryImplementor factory) {
    List<CompressedUserType> types =
        metadata.getEntityBindings().stream()
            .flatMap(
                entity ->
                    Stream.concat(typesIn(entity.getIdentifier()), typesIn(entity.getProperties())))
            .toList();
    CompressedUserType.bindCopies(types);
    if (!types.isEmpty()) {
      factory.addObserver(new QueryGuard());
    }
    Set<String> withObjects =
        metadata.getEntityBindings().stream()
            .filter(
                entity ->
                    typesIn(entity.getPropertyClosure())
                        .anyMatch(type -> type.values() instanceof ObjectValues))
            .map(PersistentClass::getEntityName)
            .collect(Collectors.toUnmodifiableSet());
    if (!withObjects.isEmpty()) {
      PreUpdateEventListener listener =
          event -> {
            if (event.getOldState() != null
                && withObjects.contains(event.getPersister().getEntityName())) {
              beforeUpdate(event, factory);
            }
            return false;
          };
      requireNonNull(factory.getServiceRegistry().getService(EventListenerRegistry.class))
          .getEventListenerGroup(EventType.PRE_UPDATE)
          .appendListener(listener);
    }
  }

  @Override
  public void disintegrate(
      SessionFactoryImplementor factory, SessionFactoryServiceRegistry registry) {}

  private static Stream<CompressedUserType> typesIn(List<Property> properties) {
    return properties.stream().map(Property::getValue).flatMap(CompressedIntegrator::typesIn);
  }

  private static Stream<CompressedUserType> typesIn(Value value) {
    if (value instanceof Component embedded) {
      return typesIn(embedded.getProperties());
    }
    if (value instanceof Collection collection) {
      return typesIn(collection.getElement());
    }
    return Stream.ofNullable(
        value instanceof BasicValue ? CompressedUserType.of(value.getType()) : null);
  }

  private static void beforeUpdate(PreUpdateEvent event, SessionFactoryImplementor factory) {
    Type[] types = event.getPersister().getPropertyTypes();
    Object[] old = event.getOldState();
    Object[] state = event.getState();
    for (int i = 0; i < types.length; i++) {
      if (changes(types[i], old[i], state[i])
          .anyMatch(change -> change.attribute().replaces(change.old(), change.current()))) {
        state[i] = types[i].deepCopy(state[i], factory);
        changes(types[i], old[i], state[i])
            .forEach(change -> change.attribute().standIn(change.old(), change.current()));
      }
    }
  }

  /** The compressed objects in an attribute that has a value both before and after. */
  private static Stream<Change> changes(Type type, Object old, Object current) {
    if (!isPresent(old) || !isPresent(current)) {
      return Stream.empty();
    }
    if (type instanceof ComponentType embedded) {
      Object[] before = embedded.getPropertyValues(old);
      Object[] after = embedded.getPropertyValues(current);
      return IntStream.range(0, embedded.getSubtypes().length)
          .boxed()
          .flatMap(i -> changes(embedded.getSubtypes()[i], before[i], after[i]));
    }
    CompressedUserType compressed = CompressedUserType.of(type);
    return compressed != null && compressed.values() instanceof ObjectValues objects
        ? Stream.of(new Change(objects, old, current))
        : Stream.empty();
  }

  @SuppressWarnings("ReferenceEquality")
  private static boolean isPresent(@Nullable Object value) {
    return value != null && value != LazyPropertyInitializer.UNFETCHED_PROPERTY;
  }
}
