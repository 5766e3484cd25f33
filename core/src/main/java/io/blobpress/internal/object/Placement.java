package io.blobpress.internal.object;

import io.blobpress.internal.json.Json;
import io.blobpress.internal.json.Json.Elements;
import io.blobpress.internal.json.Json.Members;
import io.blobpress.internal.object.Alignment.Dropped;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds, for each object that has unknown properties, the same object in the changed document.
 *
 * <p>A name or map key identifies its value. An array's element is identified by its id, or by
 * being unchanged; never by its position, which would give one element's properties to another.
 */
final class Placement {
  private static final List<String> ID_NAMES = List.of("id", "Id", "ID", "_id", "@id", "uuid");
  private static final List<String> TYPE_NAMES = List.of("@type", "@class", "@c", "type");

  private final IdentityHashMap<Json, List<Dropped>> unknownOf = new IdentityHashMap<>();
  private final IdentityHashMap<Members, List<Dropped>> additions = new IdentityHashMap<>();
  private final List<Dropped> unplaced = new ArrayList<>();
  private final List<Json> gone = new ArrayList<>();
  private final List<Json> fresh = new ArrayList<>();

  Placement(List<Dropped> unknown, Json known, Json changed) {
    for (Dropped property : unknown) {
      unknownOf.computeIfAbsent(property.knownOwner(), key -> new ArrayList<>()).add(property);
    }
    if (!unknown.isEmpty()) {
      pair(known, changed);
      followMoves();
    }
  }

  /** The properties whose object may still be there, but cannot be told from others. */
  List<Dropped> unplaced() {
    return unplaced;
  }

  /** Adds the placed properties to the changed document, and returns whether there are any. */
  boolean addToChanged() {
    additions.forEach(
        (object, properties) ->
            properties.forEach(each -> object.byName().putIfAbsent(each.name(), each.value())));
    return !additions.isEmpty();
  }

  /** What the usual type properties of an object say. */
  static List<Json> typeOf(Json value) {
    return value instanceof Members object
        ? TYPE_NAMES.stream().map(object.byName()::get).filter(Objects::nonNull).toList()
        : List.of();
  }

  private void pair(Json known, Json changed) {
    if (known instanceof Members before && changed instanceof Members after) {
      pairMembers(before, after);
    } else if (known instanceof Elements before && changed instanceof Elements after) {
      pairElements(before.children(), after.children());
    } else if (known instanceof Members || known instanceof Elements) {
      gone.add(known);
      fresh.add(changed);
    } else if (!changed.children().isEmpty()) {
      fresh.add(changed);
    }
  }

  private void pairMembers(Members before, Members after) {
    List<Dropped> unknown = unknownOf.get(before);
    if (unknown != null && isOfAnotherClass(before, after)) {
      unplaced.addAll(unknown);
    } else if (unknown != null) {
      additions.put(after, unknown);
    }
    Set<List<Json>> edits = new HashSet<>();
    before
        .byName()
        .forEach((name, old) -> edits.add(List.of(old, after.byName().getOrDefault(name, old))));
    before
        .byName()
        .forEach(
            (name, old) -> {
              Json now = after.byName().get(name);
              if (now == null) {
                gone.add(old);
              } else if (!old.equals(now) && edits.contains(List.of(now, old))) {
                unplaced.addAll(unknownIn(old)); // Two values changed places, or both were edited.
              } else if (haveOtherIds(old, now)) {
                gone.add(old);
                fresh.add(now);
              } else {
                pair(old, now);
              }
            });
    after.byName().entrySet().stream()
        .filter(member -> !before.byName().containsKey(member.getKey()))
        .forEach(member -> fresh.add(member.getValue()));
  }

  private void pairElements(List<Json> known, List<Json> changed) {
    List<Json> before = new ArrayList<>(known);
    List<Json> after = new ArrayList<>(changed);
    pairUnchanged(before, after);
    Map<Json, List<Json>> oldIds = group(known, Placement::idOf);
    Map<Json, List<Json>> newIds = group(changed, Placement::idOf);
    Set<Json> paired = identitySet();
    for (Json now : after) {
      Json id = idOf(now);
      List<Json> olds = oldIds.getOrDefault(id, List.of());
      if (olds.size() == 1 && newIds.getOrDefault(id, List.of()).size() == 1) {
        pair(olds.get(0), now);
        paired.add(olds.get(0));
      } else {
        fresh.add(now);
      }
    }
    before.stream().filter(old -> !paired.contains(old)).forEach(gone::add);
  }

  /** Pairs the values that are in both lists, and takes them out of both. */
  private void pairUnchanged(List<Json> before, List<Json> after) {
    Map<Json, List<Json>> newByContent = group(after, value -> value);
    Set<Json> settled = identitySet();
    group(before, value -> value)
        .forEach(
            (content, olds) -> {
              List<Json> nows = newByContent.getOrDefault(content, List.of());
              int count = Math.min(olds.size(), nows.size());
              if (count == 0) {
                return;
              }
              // Nothing tells which of equal values was added, or which was removed.
              if (nows.size() > olds.size()
                  || (nows.size() < olds.size() && !haveTheSameUnknown(olds))) {
                olds.forEach(old -> unplaced.addAll(unknownIn(old)));
                settled.addAll(olds);
                return;
              }
              for (int i = 0; i < count; i++) {
                pair(olds.get(i), nows.get(i));
                settled.add(olds.get(i));
                settled.add(nows.get(i));
              }
            });
    before.removeIf(settled::contains);
    after.removeIf(settled::contains);
  }

  /**
   * An object that left its place has moved if it is found unchanged in a new one. It was removed,
   * and its unknown properties with it, only if no new object could be an edited form of it.
   */
  private void followMoves() {
    List<Json> left = gone.stream().flatMap(Placement::objectsIn).collect(Collectors.toList());
    List<Json> arrived = fresh.stream().flatMap(Placement::objectsIn).collect(Collectors.toList());
    pairUnchanged(left, arrived);
    for (Json old : left) {
      List<Dropped> unknown = unknownOf.get(old);
      if (unknown != null && arrived.stream().anyMatch(now -> mayBe(old, now))) {
        unplaced.addAll(unknown);
      }
    }
  }

  private static boolean mayBe(Json old, Json now) {
    Set<String> names = ((Members) old).byName().keySet();
    return !haveOtherIds(old, now)
        && (names.isEmpty() || !Collections.disjoint(names, ((Members) now).byName().keySet()));
  }

  private static boolean isOfAnotherClass(Members before, Members after) {
    return !typeOf(before).equals(typeOf(after))
        && !before.byName().keySet().equals(after.byName().keySet());
  }

  private boolean haveTheSameUnknown(List<Json> twins) {
    return twins.stream()
            .map(twin -> unknownIn(twin).stream().map(Dropped::storedOwner).toList())
            .distinct()
            .count()
        == 1;
  }

  private List<Dropped> unknownIn(Json known) {
    return objectsIn(known)
        .flatMap(object -> unknownOf.getOrDefault(object, List.of()).stream())
        .toList();
  }

  private static Stream<Json> objectsIn(Json value) {
    List<Json> all = new ArrayList<>(List.of(value));
    for (int i = 0; i < all.size(); i++) {
      all.addAll(all.get(i).children());
    }
    return all.stream().filter(Members.class::isInstance);
  }

  private static boolean haveOtherIds(Json one, Json other) {
    Json first = idOf(one);
    Json second = idOf(other);
    return first != null && second != null && !first.equals(second);
  }

  private static @Nullable Json idOf(Json value) {
    if (value instanceof Members object) {
      for (String name : ID_NAMES) {
        Json id = object.byName().get(name);
        if (id instanceof Json.Text || id instanceof Json.Digits) {
          return id;
        }
      }
    }
    return null;
  }

  private static Map<Json, List<Json>> group(
      List<Json> values, Function<Json, @Nullable Json> keyOf) {
    Map<Json, List<Json>> groups = new HashMap<>();
    for (Json value : values) {
      Json key = keyOf.apply(value);
      if (key != null) {
        groups.computeIfAbsent(key, unused -> new ArrayList<>()).add(value);
      }
    }
    return groups;
  }

  private static Set<Json> identitySet() {
    return Collections.newSetFromMap(new IdentityHashMap<>());
  }
}
