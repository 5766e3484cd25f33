package io.blobpress.jdbi.internal.overlooked;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jdbi.v3.core.config.ConfigRegistry;
import org.jdbi.v3.core.generic.GenericTypes;
import org.jdbi.v3.core.mapper.Nested;
import org.jdbi.v3.core.statement.StatementContext;

/** Finds, in the classes that one Jdbi binds and maps, the annotations that it overlooks. */
final class RowClasses {
  /** Some classes' properties, and those of them that need the plugin's help. */
  record Properties(List<Property> all, List<Property> overlooked) {}

  private static final Properties NONE = new Properties(List.of(), List.of());

  private static final Set<Class<?>> MAY_HOLD_AN_ENVELOPE =
      Set.of(String.class, byte[].class, Optional.class);

  private record Beans(int count, Properties properties) {}

  private final JdbiInternals internals;
  private final Class<? extends Annotation> marker;
  private final Consumer<String> warnOnce;
  private final Map<Class<?>, List<Property>> properties = new ConcurrentHashMap<>();
  private final Map<Type, Properties> kotlin = new ConcurrentHashMap<>();
  private final Map<AnnotatedElement, Optional<Annotation>> inferred = new ConcurrentHashMap<>();
  private volatile Beans beans = new Beans(0, NONE);

  RowClasses(
      JdbiInternals internals, Class<? extends Annotation> marker, Consumer<String> warnOnce) {
    this.internals = internals;
    this.marker = marker;
    this.warnOnce = warnOnce;
  }

  /** The qualifier for a parameter, field or method, if Jdbi cannot go by its own annotations. */
  Optional<Annotation> infer(AnnotatedElement place) {
    return inferred.computeIfAbsent(
        place, same -> ownerOf(place).flatMap(owner -> infer(place, propertiesOf(owner))));
  }

  private static Optional<Annotation> infer(AnnotatedElement place, List<Property> all) {
    Property own = all.stream().filter(p -> p.places().contains(place)).findFirst().orElse(null);
    if (own == null || own.isMarked()) {
      return Optional.ofNullable(own).flatMap(property -> property.qualifierAt(place));
    }
    if (place instanceof Method || !MAY_HOLD_AN_ENVELOPE.contains(own.type())) {
      return Optional.empty();
    }
    Predicate<AnnotatedElement> filled =
        place instanceof Parameter parameter
            ? List.of(parameter.getDeclaringExecutable().getParameters())::contains
            : Field.class::isInstance;
    List<Property> unmatched = Property.unmatched(all, filled);
    return unmatched.isEmpty() ? Optional.empty() : Optional.of(new Unmatched(unmatched));
  }

  /** The marked members that a bean's property may stand for: those without a setter. */
  List<Property> behindSetter(Property receiver) {
    return Property.unmatched(
        propertiesOf(receiver.owner()),
        place -> place instanceof Method m && m.getParameterCount() == 1);
  }

  /**
   * The marked members that a Kotlin property or parameter may stand for: those that are not in the
   * constructor. Jdbi sets a {@code var} itself, so only a bare parameter can be meant for one.
   */
  List<Property> behindKotlin(Property receiver) {
    boolean isBare = receiver.places().stream().allMatch(Property::isInConstructor);
    return Property.unmatched(
        propertiesOf(receiver.owner()),
        place ->
            Property.isInConstructor(place)
                || (!isBare && place instanceof Field f && !Modifier.isFinal(f.getModifiers())));
  }

  /** The properties of every bean met so far. It warns of each new one that Jdbi overlooks. */
  Properties beans() {
    Set<Type> types = internals.beanCache().keySet();
    Beans known = beans;
    if (types.size() != known.count()) {
      List<Type> now = List.copyOf(types);
      List<Property> all =
          now.stream()
              .flatMap(type -> propertiesOf(GenericTypes.getErasedType(type)).stream())
              .toList();
      List<Property> overlooked =
          all.stream().filter(p -> p.isMarked() && !p.isMarkedOnAnAccessor()).toList();
      overlooked.forEach(property -> warnOnce.accept(property.qualifier(false).warning()));
      known = new Beans(now.size(), new Properties(all, overlooked));
      beans = known;
    }
    return known.properties();
  }

  /** Like {@link #beans()}, but only the beans that a statement maps, if that can be told. */
  Properties beans(StatementContext statement) {
    Properties all = beans();
    Set<Type> asked = internals.rowTypes(statement.getConfig());
    List<Property> own = all.all().stream().filter(p -> asked.contains(p.owner())).toList();
    if (own.isEmpty() || asked.size() > 1 || own.stream().anyMatch(RowClasses::isNested)) {
      Set<String> used = internals.beanCache().usedBy(statement);
      own = all.all().stream().filter(p -> used.contains(p.owner().getName())).toList();
    }
    return own.isEmpty()
        ? all
        : new Properties(own, all.overlooked().stream().filter(own::contains).toList());
  }

  /** Notes that this thread starts a statement, and warns of a bean that is only ever bound. */
  void begin(StatementContext statement) {
    internals.beanCache().begin(statement);
    var unused = beans();
  }

  /** The properties of the Kotlin classes that a statement maps. */
  Properties kotlin(ConfigRegistry statement) {
    Properties found = NONE;
    for (Type type : internals.rowTypes(statement)) {
      Properties more = kotlin.get(type);
      if (more == null) {
        more = kotlin(withNested(GenericTypes.getErasedType(type), 0));
        kotlin.put(type, more);
      }
      found =
          found.all().isEmpty()
              ? more
              : kotlin(Stream.concat(found.all().stream(), more.all().stream()).toList());
    }
    return found;
  }

  private static Properties kotlin(List<Property> all) {
    return new Properties(all, all.stream().filter(Property::isMarkedOutsideConstructors).toList());
  }

  private static boolean isNested(Property property) {
    return property.find(Nested.class).isPresent();
  }

  private List<Property> withNested(Class<?> type, int depth) {
    List<Property> all = new ArrayList<>();
    if (KotlinClasses.isKotlin(type) && depth < 8) { // A class may nest itself.
      for (Property property : propertiesOf(type)) {
        all.addAll(isNested(property) ? withNested(property.type(), depth + 1) : List.of(property));
      }
    }
    return all;
  }

  private List<Property> propertiesOf(Class<?> type) {
    return properties.computeIfAbsent(type, owner -> Property.of(owner, marker));
  }

  private static Optional<Class<?>> ownerOf(AnnotatedElement place) {
    if (place instanceof Parameter parameter) {
      Member creator = parameter.getDeclaringExecutable();
      return creator instanceof Constructor || Modifier.isStatic(creator.getModifiers())
          ? Optional.of(creator.getDeclaringClass())
          : Optional.empty();
    }
    return place instanceof Field || place instanceof Method
        ? Optional.of(((Member) place).getDeclaringClass())
        : Optional.empty();
  }
}
