package io.blobpress.internal.object;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.blobpress.internal.json.Json;
import io.blobpress.internal.json.Json.Members;
import io.blobpress.serializer.Serializer;
import java.io.IOException;
import java.lang.reflect.Field;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Learns how a serializer sees a part of an object, by giving it that part alone. */
record WrittenForms(Serializer serializer) {
  /**
   * Returns the JSON of a value with its arrays sorted, as a set has no order; any other format as
   * one text; or null if the value cannot be written.
   */
  @Nullable Json of(@Nullable Object value) {
    if (value == null) {
      return Json.Literal.NULL;
    }
    try {
      byte[] bytes = serializer.toBytes(value, value.getClass());
      Json json = Json.parse(bytes);
      return json == null ? new Json.Text(new String(bytes, ISO_8859_1)) : sorted(json);
    } catch (IOException | RuntimeException e) {
      return null;
    }
  }

  boolean areAlike(@Nullable Object one, @Nullable Object other) {
    Json form = of(one);
    return form != null && form.equals(of(other));
  }

  /** Returns the value written and read as {@code type}, or null if that fails. */
  @Nullable Object copy(Object value, Class<?> type) {
    try {
      Object copy = serializer.fromBytes(serializer.toBytes(value, value.getClass()), type);
      return type.isInstance(copy) ? copy : null;
    } catch (IOException | RuntimeException e) {
      return null;
    }
  }

  /** Returns those of the {@code differing} fields that make the two objects' forms differ. */
  Set<Field> showing(List<Field> differing, Object value, Object copy) {
    Json written = of(value);
    Json rewritten = of(copy);
    if (!(written instanceof Members before && rewritten instanceof Members after)) {
      return Objects.equals(written, rewritten) ? Set.of() : Set.copyOf(differing);
    }
    Shape shape = Shape.of(value);
    // A getter may then draw on state that is not expected back.
    boolean partial = shape.ignoresFields() || value.getClass() != copy.getClass();
    Set<Field> showing = new HashSet<>();
    Stream.concat(before.byName().keySet().stream(), after.byName().keySet().stream())
        .distinct()
        .filter(name -> !Objects.equals(before.byName().get(name), after.byName().get(name)))
        .forEach(
            name -> {
              Json member = before.byName().get(name);
              List<Field> sources =
                  shape.fields().stream().filter(field -> Shape.isNamed(field, name)).toList();
              if (sources.isEmpty() && member != null) {
                sources =
                    differing.stream()
                        .filter(field -> member.equals(of(Shape.read(field, value))))
                        .toList();
              }
              showing.addAll(sources.isEmpty() && !partial ? differing : sources);
            });
    return showing;
  }

  /** Whether {@code part} is {@code whole} with some members left out, at any depth. */
  static boolean isPartOf(@Nullable Json part, @Nullable Json whole) {
    if (part instanceof Members few && whole instanceof Members all) {
      return few.byName().entrySet().stream()
          .allMatch(member -> isPartOf(member.getValue(), all.byName().get(member.getKey())));
    }
    if (part instanceof Json.Elements && whole instanceof Json.Elements) {
      return part.children().size() == whole.children().size()
          && part.children().stream()
              .allMatch(one -> whole.children().stream().anyMatch(other -> isPartOf(one, other)));
    }
    return part != null && part.equals(whole);
  }

  static Json sorted(Json json) {
    if (json instanceof Members object) {
      Map<String, Json> members = new HashMap<>();
      object.byName().forEach((name, value) -> members.put(name, sorted(value)));
      return new Members(members);
    }
    if (json instanceof Json.Elements array) {
      return new Json.Elements(
          array.children().stream()
              .map(WrittenForms::sorted)
              .sorted(Comparator.comparingInt(Json::hashCode))
              .toList());
    }
    return json;
  }
}
