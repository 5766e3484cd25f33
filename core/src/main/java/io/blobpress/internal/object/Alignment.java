package io.blobpress.internal.object;

import io.blobpress.internal.json.Json;
import io.blobpress.internal.json.Json.Elements;
import io.blobpress.internal.json.Json.Members;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** Lays a stored document over what a class makes of it, to find the properties that it drops. */
final class Alignment {
  /** Elements that reading has put in another order are sought by comparing each with each. */
  private static final int MAX_REORDERED = 2000;

  /**
   * A property that is in the stored document only.
   *
   * @param kind equal for the same property of like objects, such as the elements of one list
   */
  record Dropped(String name, Json value, Members storedOwner, Members knownOwner, Object kind) {}

  private final List<Dropped> dropped = new ArrayList<>();
  private final IdentityHashMap<Json, Set<String>> namesInside = new IdentityHashMap<>();
  private boolean missedSome;

  Alignment(Json stored, Json known) {
    align(stored, known, "");
  }

  List<Dropped> dropped() {
    return Collections.unmodifiableList(dropped);
  }

  /** Whether properties are dropped from a part whose counterpart was not found. */
  boolean missedSome() {
    return missedSome;
  }

  /** Notes that {@code stored} went somewhere into {@code known}, but not where. */
  void giveUp(Json stored, Json known) {
    Set<String> present = namesInside.computeIfAbsent(known, key -> names(key, new HashSet<>()));
    missedSome |= !present.containsAll(names(stored, new HashSet<>()));
  }

  private void align(Json stored, Json known, String path) {
    if (stored instanceof Members from && known instanceof Members to) {
      from.byName()
          .forEach(
              (name, value) -> {
                Json counterpart = to.byName().get(name);
                if (counterpart == null) {
                  Object kind = List.of(path, name, to.byName().keySet(), Placement.typeOf(to));
                  dropped.add(new Dropped(name, value, from, to, kind));
                } else if (!value.children().isEmpty()) {
                  align(value, counterpart, path + "." + name);
                }
              });
    } else if (stored instanceof Elements from && known instanceof Elements to) {
      alignElements(from.children(), to, path + "[]");
    } else {
      giveUp(stored, known);
    }
  }

  private void alignElements(List<Json> stored, Elements array, String path) {
    List<Json> known = array.children();
    if (stored.stream().allMatch(element -> element.children().isEmpty())) {
      return;
    }
    boolean inOrder =
        stored.size() == known.size()
            && IntStream.range(0, stored.size())
                .allMatch(i -> differences(stored.get(i), known.get(i)) == 0);
    BitSet taken = new BitSet();
    for (int i = 0; i < stored.size(); i++) {
      int match = inOrder ? i : closest(stored.get(i), known, taken);
      if (match < 0) {
        giveUp(stored.get(i), array);
      } else {
        taken.set(match);
        align(stored.get(i), known.get(match), path);
      }
    }
  }

  /**
   * Reading reorders a set, and may spell a value anew. Returns -1 if no one element is closest.
   */
  private static int closest(Json stored, List<Json> known, BitSet taken) {
    if (known.size() > MAX_REORDERED) {
      return -1;
    }
    int best = -1;
    int fewest = Integer.MAX_VALUE;
    boolean tied = false;
    for (int i = 0; i < known.size(); i++) {
      int count = differences(stored, known.get(i));
      if (count < fewest) {
        best = i;
        fewest = count;
        tied = false;
      } else if (count == fewest) {
        tied |= !known.get(i).equals(known.get(best));
        best = taken.get(best) ? i : best;
      }
    }
    return best < 0 || tied || taken.get(best) ? -1 : best;
  }

  /** Counts the values that both have and that differ. */
  private static int differences(Json stored, Json known) {
    int count = 0;
    if (stored instanceof Members from && known instanceof Members to) {
      for (Map.Entry<String, Json> member : from.byName().entrySet()) {
        Json counterpart = to.byName().get(member.getKey());
        count += counterpart == null ? 0 : differences(member.getValue(), counterpart);
      }
    } else if (stored instanceof Elements from && known instanceof Elements to) {
      int shared = Math.min(from.children().size(), to.children().size());
      count = Math.abs(from.children().size() - to.children().size());
      for (int i = 0; i < shared; i++) {
        count += differences(from.children().get(i), to.children().get(i));
      }
    } else if (!stored.equals(known)) {
      count = 1;
    }
    return count;
  }

  private static Set<String> names(Json value, Set<String> found) {
    if (value instanceof Members object) {
      found.addAll(object.byName().keySet());
    }
    value.children().forEach(child -> names(child, found));
    return found;
  }
}
