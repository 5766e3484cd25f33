package io.blobpress.jdbi.internal.overlooked;

import java.lang.ref.WeakReference;
import java.lang.reflect.Type;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jdbi.v3.core.generic.GenericTypes;
import org.jdbi.v3.core.statement.StatementContext;
import org.jspecify.annotations.Nullable;

/**
 * Takes the place of Jdbi's cache of bean properties. A bean mapper looks its class up here, which
 * tells what a statement maps. The keys are all types that were bound or mapped as beans.
 */
@SuppressWarnings("serial") // Jdbi never serializes it.
final class BeanCache extends ConcurrentHashMap<Type, Object> {
  /** Each thread's latest statement and its beans. Only the JDK's classes, to hold no loader. */
  @SuppressWarnings("ThreadLocalUsage") // One for each Jdbi.
  private final ThreadLocal<Map.Entry<WeakReference<StatementContext>, Set<String>>> latest =
      new ThreadLocal<>();

  void begin(StatementContext statement) {
    latest.set(Map.entry(new WeakReference<>(statement), new HashSet<>()));
  }

  /** The names of the classes looked up since it began; none unless it is this thread's latest. */
  Set<String> usedBy(StatementContext statement) {
    var current = latest.get();
    return current != null && current.getKey().refersTo(statement) ? current.getValue() : Set.of();
  }

  /** Newer versions of Jdbi look a class up with this. */
  @Override
  public @Nullable Object putIfAbsent(Type bean, Object properties) {
    note(bean);
    return super.putIfAbsent(bean, properties);
  }

  /** Older versions look it up with this. */
  @Override
  public Object computeIfAbsent(Type bean, Function<? super Type, ?> properties) {
    note(bean);
    return super.computeIfAbsent(bean, properties);
  }

  private void note(Type bean) {
    var current = latest.get();
    if (current != null) {
      current.getValue().add(GenericTypes.getErasedType(bean).getName());
    }
  }
}
