package io.blobpress.internal.dictionary;

import static java.util.Objects.requireNonNull;

import io.blobpress.internal.Fault;
import io.blobpress.internal.Fault.Kind;
import io.blobpress.internal.codec.ZstdDictionary;
import io.blobpress.internal.sql.Sql;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One node's view of the dictionaries: the one each profile writes with, and any by its id.
 *
 * <p>The view changes on the store's thread only, and only to what the tables have committed.
 */
public final class Registry implements AutoCloseable {
  /** A reader may hold the pool's last connection itself, so it does not wait long for another. */
  private static final Duration LOOKUP_TIMEOUT = Duration.ofSeconds(10);

  private static final Duration REFRESH_TIMEOUT = Duration.ofSeconds(60);

  /** A profile's dictionary for writing. */
  public record Active(Dictionary dictionary, Instant since) {}

  private final @Nullable DictionaryStore store;
  private final List<Export> bundled;
  private final Map<Integer, Dictionary> bundledById = new HashMap<>();
  private final DictionaryCache cache;
  private final Set<String> preloaded = new HashSet<>();
  private volatile Map<String, Active> active;

  public Registry(@Nullable DictionaryStore store, List<Export> bundled, long cacheBytes) {
    this.store = store;
    this.bundled = bundled;
    this.cache = new DictionaryCache(cacheBytes);
    Map<String, Active> initial = new HashMap<>();
    for (Export export : bundled) {
      export
          .dictionaries()
          .forEach(dictionary -> bundledById.putIfAbsent(dictionary.zstd().id(), dictionary));
      // With a database, a row may use only what its tables hold.
      if (store == null) {
        export
            .active()
            .forEach(
                (profile, id) ->
                    initial.put(
                        profile,
                        new Active(
                            requireNonNull(bundledById.get(HexFormat.fromHexDigits(id))),
                            Instant.EPOCH)));
      }
    }
    this.active = initial;
  }

  /** Loads the tables now, and again at every interval. A failure leaves the view as it was. */
  public void start(Duration interval, Consumer<Exception> onFailure) {
    if (store == null) {
      return;
    }
    try {
      refresh();
    } catch (SQLException | RuntimeException e) {
      onFailure.accept(e);
    }
    store.every(
        interval,
        () -> {
          try {
            reload();
          } catch (SQLException | RuntimeException e) {
            onFailure.accept(e);
          }
        });
  }

  public @Nullable Active active(String profile) {
    return active.get(profile);
  }

  /**
   * Returns a dictionary from memory; else by the caller's connection; else by one of the pool's.
   */
  public ZstdDictionary require(int id, @Nullable Connection callers) {
    Dictionary known = inMemory(id);
    return (known != null ? known : cache.add(load(ZstdDictionary.hex(id), callers))).zstd();
  }

  public boolean isInMemory(int id) {
    return inMemory(id) != null;
  }

  private @Nullable Dictionary inMemory(int id) {
    Dictionary cached = cache.get(id);
    if (cached != null) {
      return cached;
    }
    for (Active candidate : active.values()) {
      if (candidate.dictionary().zstd().id() == id) {
        return candidate.dictionary();
      }
    }
    return bundledById.get(id);
  }

  private Dictionary load(String id, @Nullable Connection callers) {
    DictionaryStore tables = store;
    if (tables == null) {
      throw missing(
          id, "give the builder the database that holds it with dictionaries(dataSource)", null);
    }
    Optional<Dictionary> found = Optional.empty();
    SQLException failure = null;
    if (callers != null) {
      try {
        found = tables.find(callers, id);
      } catch (SQLException e) {
        failure = e; // The row may come from another database than the dictionaries.
      }
    }
    try {
      if (found.isEmpty()) {
        found =
            tables.call(
                LOOKUP_TIMEOUT,
                () -> tables.transaction((sql, connection) -> sql.find(connection, id)));
      }
    } catch (SQLException e) {
      throw missing(id, "the look-up failed: " + Sql.summary(failure != null ? failure : e), e);
    }
    return found.orElseThrow(
        () ->
            missing(
                id,
                "import it from the database where the row was written, unless the row is damaged",
                null));
  }

  private Fault missing(String id, String advice, @Nullable Throwable cause) {
    List<String> places = new ArrayList<>(bundled.stream().map(Export::source).toList());
    if (store != null) {
      places.add(store.describe());
    }
    String where =
        places.isEmpty()
            ? "and no place for dictionaries is set"
            : "which was not found in " + String.join(" or ", places);
    return new Fault(
        Kind.DICTIONARY, "value needs dictionary " + id + ", " + where + "; " + advice, cause);
  }

  /** Brings the view up to date, and waits for it. */
  public void refresh() throws SQLException {
    change((tables, connection) -> true);
  }

  /** Commits {@code work}, and then brings the view up to date. */
  <T> T change(DictionaryStore.Work<T> work) throws SQLException {
    DictionaryStore tables = requireStore();
    return tables.call(
        REFRESH_TIMEOUT,
        () -> {
          T result = tables.transaction(work);
          reload();
          return result;
        });
  }

  <T> T query(DictionaryStore.Work<T> work) throws SQLException {
    DictionaryStore tables = requireStore();
    return tables.call(REFRESH_TIMEOUT, () -> tables.transaction(work));
  }

  DictionaryStore requireStore() {
    if (store == null) {
      throw Fault.of(
          Kind.DICTIONARY,
          "there is no database to keep dictionaries in; call dictionaries(dataSource) on the builder");
    }
    return store;
  }

  private void reload() throws SQLException {
    Map<String, Active> next = new HashMap<>();
    List<Fault> altered = new ArrayList<>();
    requireStore()
        .transaction(
            (tables, connection) -> {
              List<Activation> activations = tables.activations(connection);
              List<Entry> entries = tables.entries(connection);
              restoreLost(tables, connection, entries);
              for (Activation activation : activations) {
                fetch(tables, connection, activation.id(), altered)
                    .ifPresent(
                        dictionary ->
                            next.put(
                                activation.profile(), new Active(dictionary, activation.since())));
              }
              // Preloaded, so that a reader without a connection of its own seldom has to borrow
              // one.
              for (Entry entry : entries) {
                if (preloaded.add(entry.id()) && cache.hasRoom(entry.size())) {
                  fetch(tables, connection, entry.id(), new ArrayList<>());
                }
              }
              return true;
            });
    active = next;
    if (!altered.isEmpty()) {
      throw altered.get(0);
    }
  }

  /** A failover or a restore can take away a dictionary that this node has gone on writing with. */
  private void restoreLost(DictionaryTables tables, Connection connection, List<Entry> entries)
      throws SQLException {
    for (Active used : active.values()) {
      if (entries.stream().noneMatch(entry -> entry.id().equals(used.dictionary().id()))) {
        tables.store(connection, used.dictionary());
      }
    }
  }

  private Optional<Dictionary> fetch(
      DictionaryTables tables, Connection connection, String id, List<Fault> altered)
      throws SQLException {
    Dictionary known = id.matches("[0-9a-f]{8}") ? inMemory(HexFormat.fromHexDigits(id)) : null;
    try {
      return known != null ? Optional.of(known) : tables.find(connection, id).map(cache::add);
    } catch (Fault e) {
      altered.add(e); // One bad dictionary does not keep the other profiles from theirs.
      return Optional.empty();
    }
  }

  @Override
  public void close() {
    if (store != null) {
      store.close();
    }
    cache.clear();
    bundledById.values().forEach(dictionary -> dictionary.zstd().close());
  }
}
