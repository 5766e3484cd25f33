package io.blobpress.internal.object;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;

import io.blobpress.internal.Deserialized;
import io.blobpress.internal.Fault;
import io.blobpress.serializer.Serializer;
import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.Type;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;

/** Reads the objects of one type back before they are stored, and judges what is different. */
public final class WriteCheck {
  /** These are read back even if they show nothing new. */
  private static final int FIRST_VALUES = 16;

  private final Serializer serializer;
  private final Type type;
  private final LossPolicy policy;
  private final Experience experience = new Experience();
  private final AtomicInteger passed = new AtomicInteger();
  private volatile boolean checksAll;

  public WriteCheck(Serializer serializer, Type type, LossPolicy policy) {
    this.serializer = serializer;
    this.type = type;
    this.policy = policy;
    this.checksAll = policy.isStrict();
  }

  /** Throws a {@link Fault} if {@code bytes}, the serialized {@code value}, must not be stored. */
  public void check(Object value, byte[] bytes) {
    try {
      if (!checksAll && passed.get() >= FIRST_VALUES && experience.covers(value, bytes.length)) {
        return;
      }
      Set<Difference> found = differences(value, bytes);
      judge(found);
      if (!checksAll) {
        experience.learn(value, bytes.length, unseen(found));
        passed.updateAndGet(count -> Math.min(count + 1, FIRST_VALUES));
      }
    } catch (Fault e) {
      checksAll = true; // What failed may depend on more of a value than experience keeps.
      throw e;
    } catch (RuntimeException e) {
      // The serializer may never have touched what threw, such as a collection that loads lazily.
      policy.report(
          type.getTypeName(),
          List.of("comparison"),
          "a %s could not be compared with its read-back, because a part of it threw %s; mark fields that are not stored transient or @JsonIgnore"
              .formatted(type.getTypeName(), e.getClass().getName()));
    }
  }

  private Set<Difference> differences(Object value, byte[] bytes) {
    Object copy;
    try {
      copy = Deserialized.require(serializer.fromBytes(bytes, type), type);
    } catch (IOException | RuntimeException e) {
      String message = "%s is not written, because it could not be read back: %s";
      throw new Fault(Fault.Kind.SERIALIZATION, Deserialized.explain(message, type, e), e);
    }
    WrittenForms forms = new WrittenForms(serializer);
    Difference whole =
        new Difference(Difference.Kind.CHANGED, type.getTypeName(), "its content", null);
    Set<Difference> found = new Comparison(forms).compare(value, copy, whole);
    // Comparing has called the copy's getters, which fills fields that only cache their results.
    return found.isEmpty() ? found : new Comparison(forms).compare(value, copy, whole);
  }

  private void judge(Set<Difference> found) {
    List<Difference> changed = found.stream().filter(each -> each.kind().isRefused()).toList();
    if (!changed.isEmpty()) {
      throw new Fault(
          Fault.Kind.SERIALIZATION,
          type.getTypeName()
              + " is not written, because it would come back changed: "
              + changed.stream()
                  .limit(10)
                  .map(each -> each.property() + " of " + each.owner())
                  .collect(joining(", "))
              + changed.stream()
                  .map(each -> "; " + advice(each.kind()))
                  .distinct()
                  .collect(joining()),
          null);
    }
    found.stream()
        .collect(groupingBy(Difference::owner, LinkedHashMap::new, Collectors.toList()))
        .forEach(
            (owner, losses) ->
                policy.report(
                    owner,
                    losses.stream().map(each -> each.kind() + each.property()).toList(),
                    owner + " does not come back whole: " + describe(losses)));
  }

  private static String describe(List<Difference> losses) {
    return losses.stream()
        .collect(groupingBy(Difference::kind, LinkedHashMap::new, Collectors.toList()))
        .entrySet()
        .stream()
        .map(
            group ->
                advice(group.getKey())
                    .formatted(
                        group.getValue().stream().map(Difference::property).collect(joining(", "))))
        .collect(joining("; "));
  }

  private static String advice(Difference.Kind kind) {
    return switch (kind) {
      case OF_SUBCLASS ->
          "it is read as its declared type, which loses %s (use @JsonTypeInfo, or declare the"
              + " subclass)";
      case UNSEEN ->
          "the serializer does not write %s, or not all of it (add a getter, or mark it transient"
              + " or @JsonIgnore if that is meant)";
      case CHANGED ->
          "give each property one getter and a setter or constructor parameter of the same name,"
              + " and a type that the serializer keeps exactly";
      case TRUNCATED ->
          "a time loses a fraction of a second (declare a Date as Timestamp or Instant and a Time"
              + " as LocalTime, use a serializer that keeps every digit, or round the value first)";
      case REORDERED ->
          "%s comes back without its comparator (declare a List, LinkedHashSet or LinkedHashMap,"
              + " or restore the comparator in the constructor or setter)";
      case ALTERED ->
          "%s comes back in another zone or scale, or as null for empty or the reverse (change its"
              + " type or the serializer's settings)";
    };
  }

  private static Set<Field> unseen(Set<Difference> found) {
    Set<Field> fields = new HashSet<>();
    for (Difference each : found) {
      // What such a field holds is not stored, and may be a whole application.
      if (each.field() != null
          && (each.kind() == Difference.Kind.UNSEEN
              || each.kind() == Difference.Kind.OF_SUBCLASS)) {
        fields.add(each.field());
      }
    }
    return fields;
  }
}
