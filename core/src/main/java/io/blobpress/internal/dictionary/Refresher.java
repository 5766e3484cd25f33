package io.blobpress.internal.dictionary;

import io.blobpress.internal.Fault;
import java.lang.System.Logger.Level;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Brings a node's view up to what the tables have committed. It runs on the store's thread. */
final class Refresher {
  private static final System.Logger LOG = System.getLogger("io.blobpress");

  /** The ids of all dictionaries, the profiles' choices, and the choices that cannot be used. */
  private record Snapshot(
      Set<String> ids, Map<Choice, ActiveDictionary> choices, List<Fault> altered) {}

  private final DictionaryStore store;
  private final Registry registry;
  private final DictionaryCache cache;
  private final Repair repair;
  private final Consumer<Exception> onFailure;
  private final Set<String> preloaded = new HashSet<>();
  private Set<String> lastIds = Set.of();
  private @Nullable Place lastHome;

  Refresher(
      DictionaryStore store,
      Registry registry,
      DictionaryCache cache,
      Repair repair,
      Consumer<Exception> onFailure) {
    this.store = store;
    this.registry = registry;
    this.cache = cache;
    this.repair = repair;
    this.onFailure = onFailure;
  }

  void refreshOrReport() {
    try {
      refresh();
    } catch (SQLException | RuntimeException e) {
      onFailure.accept(e);
    } catch (OutOfMemoryError e) {
      // If it escaped, the executor would drop all later refreshes without a word.
      onFailure.accept(new IllegalStateException("the JVM is out of memory", e));
    }
  }

  void refresh() throws SQLException {
    long began = System.currentTimeMillis();
    repair.collect();
    Snapshot snapshot = store.transaction(this::read);
    Set<String> inUse = adopt(snapshot);
    registry
        .guard()
        .refreshed(
            began, !Objects.equals(lastHome, store.home()) || !snapshot.ids().containsAll(lastIds));
    lastHome = store.home();
    lastIds = snapshot.ids();
    repair.run(store, snapshot.ids(), inUse, false);
    if (!snapshot.altered().isEmpty()) {
      throw snapshot.altered().get(0);
    }
  }

  /**
   * A last look before the node stops, if it has written with a dictionary since the one before.
   */
  void finish() {
    try {
      if (repair.collect()) {
        List<Entry> entries =
            store.transaction((tables, connection) -> tables.list(connection)).entries();
        repair.run(
            store, entries.stream().map(Entry::id).collect(Collectors.toSet()), Set.of(), true);
      }
    } catch (SQLException | RuntimeException e) {
      LOG.log(
          Level.INFO,
          "The dictionaries of the latest rows could not be checked at close(); close Blobpress"
              + " before its data source.");
    }
  }

  /** A bad dictionary does not keep other profiles from theirs. */
  private Snapshot read(DictionaryTables tables, Connection connection) throws SQLException {
    Catalog.Listing listing = tables.list(connection);
    Map<String, Entry> entries = new LinkedHashMap<>();
    listing.entries().forEach(entry -> entries.put(entry.id(), entry));
    Snapshot snapshot = new Snapshot(entries.keySet(), new HashMap<>(), new ArrayList<>());
    for (Activation activation : listing.activations()) {
      Entry entry = entries.get(activation.id());
      try {
        if (entry != null) {
          fetch(tables, connection, entry)
              .map(found -> new ActiveDictionary(cache.pin(found), activation.since()))
              .ifPresent(choice -> snapshot.choices().put(activation.choice(), choice));
        }
      } catch (Fault e) {
        snapshot.altered().add(e);
      }
    }
    // Preloaded, so that a reader without a connection of its own seldom has to borrow one.
    for (Entry entry : entries.values()) {
      try {
        if (preloaded.add(entry.id()) && cache.hasRoom(entry)) {
          fetch(tables, connection, entry).ifPresent(cache::add);
        }
      } catch (Fault e) {
        onFailure.accept(e); // Only once, as nothing is written with it.
      }
    }
    return snapshot;
  }

  private Optional<Dictionary> fetch(DictionaryTables tables, Connection connection, Entry entry)
      throws SQLException {
    Dictionary known =
        entry.id().matches("[0-9a-f]{8}")
            ? registry.finder().inMemory(HexFormat.fromHexDigits(entry.id()))
            : null;
    if (known == null) {
      return tables.find(connection, entry.id());
    }
    if (!known.entry().digest().equals(entry.digest()) || known.entry().size() != entry.size()) {
      // Other nodes could not read what this one wrote with its own copy.
      throw entry.altered("table " + tables.of(connection, entry.codec()).dictionaries());
    }
    return Optional.of(known);
  }

  /** Gives each profile its choice, or lets it go on as it is until that choice's time has come. */
  private Set<String> adopt(Snapshot snapshot) {
    snapshot.choices().keySet().forEach(registry::profile);
    Set<String> inUse = new HashSet<>();
    registry
        .profiles()
        .forEach(
            (name, profile) -> {
              ActiveDictionary choice = snapshot.choices().get(name);
              Duration wait =
                  choice == null ? Duration.ZERO : Duration.between(Instant.now(), choice.since());
              ActiveDictionary present = profile.active();
              if (wait.toMillis() <= 0) {
                profile.set(choice, null);
              } else {
                boolean stays =
                    present != null && snapshot.ids().contains(present.dictionary().id());
                if (!Objects.equals(choice, profile.newest())) {
                  store.after(wait.plusMillis(1), this::refreshOrReport);
                }
                profile.set(stays ? present : null, choice);
                if (present != null && stays) {
                  inUse.add(present.dictionary().id());
                }
              }
              if (choice != null) {
                inUse.add(choice.dictionary().id());
              }
            });
    cache.unpinAllBut(inUse);
    return inUse;
  }
}
