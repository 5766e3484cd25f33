package io.blobpress.internal.object;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.blobpress.internal.Deserialized;
import io.blobpress.internal.json.Json;
import io.blobpress.internal.json.Json.Members;
import io.blobpress.internal.object.Alignment.Dropped;
import io.blobpress.serializer.Serializer;
import java.io.IOException;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Carries the properties that a class does not know from a stored value into its replacement.
 *
 * <p>It asks the serializer nothing but to read and write, and compares three documents: the
 * <em>stored</em> one, the <em>known</em> one that reading and writing makes of it, and the
 * <em>changed</em> one that is to replace it.
 */
public record UnknownProperties(Serializer serializer, Type type, LossPolicy policy) {
  private static final String MARK = "blobpress-probe-7c1e";

  /** A property that the class knows either refuses this value or writes it again. */
  private static final Json PROBE =
      new Json.Elements(
          List.of(new Members(Map.of(MARK, new Json.Elements(List.of(new Json.Text(MARK)))))));

  /** Returns {@code changed} with the unknown properties of {@code stored}. */
  public byte[] keep(byte[] stored, byte[] changed) throws IOException {
    byte[] known = rewrite(stored);
    if (Arrays.equals(stored, known)) {
      return changed;
    }
    Json storedTree = Json.parse(stored);
    Json knownTree = Json.parse(known);
    Json changedTree = Json.parse(changed);
    if (storedTree == null || knownTree == null || changedTree == null) {
      if (known.length < stored.length) {
        lose("", "they can be kept in JSON only");
      }
      return changed;
    }
    Alignment alignment = new Alignment(storedTree, knownTree);
    List<Dropped> unknown = new ArrayList<>();
    sift(alignment.dropped(), storedTree, unknown, alignment);
    if (alignment.missedSome()) {
      lose("", "the class renames or merges the parts that hold them");
    }
    Placement placement = new Placement(unknown, knownTree, changedTree);
    if (!placement.unplaced().isEmpty()) {
      lose(names(placement.unplaced()), "it is not certain which part of the new value has them");
    }
    if (!placement.addToChanged()) {
      return changed;
    }
    byte[] merged = changedTree.toBytes();
    if (readsAlike(changed, merged)) {
      return merged;
    }
    lose(names(unknown), "they would alter the new value");
    return changed;
  }

  /** Leaves out what the class reads but does not write, such as an alias or an empty value. */
  private void sift(List<Dropped> some, Json stored, List<Dropped> unknown, Alignment alignment) {
    if (some.isEmpty() || areIgnored(some, stored)) {
      unknown.addAll(some);
      return;
    }
    Collection<List<Dropped>> groups =
        some.stream().collect(Collectors.groupingBy(Dropped::kind)).values();
    if (groups.size() == 1) {
      some.forEach(known -> alignment.giveUp(known.value(), known.knownOwner()));
      return;
    }
    List<List<Dropped>> all = List.copyOf(groups);
    int half = all.size() / 2;
    for (List<List<Dropped>> part : List.of(all.subList(0, half), all.subList(half, all.size()))) {
      sift(part.stream().flatMap(List::stream).toList(), stored, unknown, alignment);
    }
  }

  private boolean areIgnored(List<Dropped> some, Json stored) {
    some.forEach(property -> property.storedOwner().byName().put(property.name(), PROBE));
    try {
      return !new String(rewrite(stored.toBytes()), UTF_8).contains(MARK);
    } catch (IOException | RuntimeException refused) {
      return false;
    } finally {
      some.forEach(each -> each.storedOwner().byName().put(each.name(), each.value()));
    }
  }

  private boolean readsAlike(byte[] changed, byte[] merged) throws IOException {
    Json wanted = requireNonNull(Json.parse(rewrite(changed)));
    @Nullable Json found;
    try {
      found = Json.parse(rewrite(merged));
    } catch (IOException | RuntimeException e) {
      return false;
    }
    // A class that writes a clock or a random order never gives the same twice.
    return wanted.equals(found) || !wanted.equals(Json.parse(rewrite(changed)));
  }

  private byte[] rewrite(byte[] bytes) throws IOException {
    return serializer.toBytes(Deserialized.require(serializer.fromBytes(bytes, type), type), type);
  }

  private void lose(String names, String reason) {
    policy.report(
        type.getTypeName(),
        List.of("unknown properties"),
        ("the stored value has properties that %s does not know%s, and this update drops them,"
                + " because %s; make the change with a class that knows them")
            .formatted(type.getTypeName(), names, reason));
  }

  private static String names(Collection<Dropped> properties) {
    return properties.stream()
        .map(Dropped::name)
        .map(name -> name.matches("[\\w$@.-]{1,64}") ? name : "?")
        .distinct()
        .sorted()
        .limit(10)
        .collect(Collectors.joining(", ", " (", ")"));
  }
}
