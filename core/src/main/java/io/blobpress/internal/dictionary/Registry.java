package io.blobpress.internal.dictionary;

import static java.util.Objects.requireNonNull;

import io.blobpress.internal.Fault;
import io.blobpress.internal.Fault.Kind;
import io.blobpress.internal.codec.ZstdDictionary;
import io.blobpress.internal.sql.Sql;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLTimeoutException;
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
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One node's view of the dictionaries: the one each profile writes with, and any by its id.
 *
 * <p>The view changes on the store's thread only, and only to what the tables have committed.
 */
public final class Registry implements AutoCloseable {
  /** A reader may hold the pool's last connection itself, so it does not wait long for another. */
  private static final Duration LOOKUP_TIMEOUT = Duration.ofSeconds(10);

  /** The same, when the reader's own connection has already said that there is no such id. */
  private static final Duration SECOND_LOOK_TIMEOUT = Duration.ofSeconds(2);

  private static final Duration REFRESH_TIMEOUT = Duration.ofSeconds(60);

  /** A profile's dictionary for writing. */
  public record Active(Dictionary dictionary, Instant since) {}

  private final @Nullable DictionaryStore store;
  private final List<Export> bundled;
  private final Map<Integer, Dictionary> bundledById = new HashMap<>();
  private final DictionaryCache cache;
  private final Set<String> preloaded = new HashSet<>();
  private final Map<String, Dictionary> lost = new HashMap<>();
  private final Map<String, AtomicReference<@Nullable Active>> active = new ConcurrentHashMap<>();
  private volatile Consumer<Exception> onFailure = failure -> {};

  public Registry(@Nullable DictionaryStore store, List<Export> bundled, long cacheBytes) {
    this.store = store;
    this.bundled = bundled;
    this.cache = new DictionaryCache(cacheBytes);
    for (Export export : bundled) {
      export
          .dictionaries()
          .forEach(
              dictionary -> bundledById.putIfAbsent(dictionary.zstd().id(), dictionary.copy()));
      // With a database, a row may use only what its tables hold.
      if (store == null) {
        export
            .active()
            .forEach(
                (profile, id) ->
                    slot(profile)
                        .set(
                            new Active(
                                requireNonNull(bundledById.get(HexFormat.fromHexDigits(id))),
                                Instant.EPOCH)));
      }
    }
  }

  /** Loads the tables now, and again at every interval. A failure leaves the view as it was. */
  public void start(Duration interval, Consumer<Exception> failures) {
    if (store == null) {
      return;
    }
    onFailure = failures;
    try {
      refresh();
    } catch (SQLException | RuntimeException e) {
      failures.accept(e);
    }
    store.every(interval, this::reloadOrReport);
  }

  public @Nullable Active active(String profile) {
    AtomicReference<@Nullable Active> slot = active.get(profile);
    return slot == null ? null : slot.get();
  }

  /**
   * Like {@link #active}, for a caller that asks for every value: it spares the look-up by name.
   */
  public Supplier<@Nullable Active> watch(String profile) {
    return slot(profile)::get;
  }

  private AtomicReference<@Nullable Active> slot(String profile) {
    return active.computeIfAbsent(profile, name -> new AtomicReference<>());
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
    return cached != null ? cached : bundledById.get(id);
  }

  private Dictionary load(String id, @Nullable Connection callers) {
    DictionaryStore tables = store;
    if (tables == null) {
      throw missing(
          id, "give the builder the database that holds it with dictionaries(dataSource)", null);
    }
    boolean absentForCaller = false;
    SQLException callersFailure = null;
    if (callers != null) {
      try {
        Optional<Dictionary> found = tables.find(callers, id);
        if (found.isPresent()) {
          return found.get();
        }
        absentForCaller = true;
      } catch (SQLException e) {
        callersFailure = e;
      }
    }
    // The caller's snapshot may be too old, or its row from another database than the dictionaries.
    String advice =
        "import it from the database where the row was written, unless the row is damaged";
    try {
      return tables
          .call(
              absentForCaller ? SECOND_LOOK_TIMEOUT.minus(tables.starvedFor()) : LOOKUP_TIMEOUT,
              () -> tables.transaction((sql, connection) -> sql.find(connection, id)))
          .orElseThrow(() -> missing(id, advice, null));
    } catch (SQLException e) {
      SQLException cause =
          callersFailure != null && e instanceof SQLTimeoutException ? callersFailure : e;
      throw missing(
          id,
          absentForCaller
              ? advice + " (a second look through the pool failed: " + Sql.summary(e) + ")"
              : "the look-up failed: " + Sql.summary(cause),
          cause);
    }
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
    requireStore()
        .call(
            REFRESH_TIMEOUT,
            () -> {
              reload();
              return true;
            });
  }

  /**
   * Commits {@code work}, and then brings the view up to date. A failure of that second step is
   * only reported, since the work stands.
   */
  <T> T change(DictionaryStore.Work<T> work) throws SQLException {
    DictionaryStore tables = requireStore();
    return tables.call(
        REFRESH_TIMEOUT,
        () -> {
          T result = tables.transaction(work);
          reloadOrReport();
          return result;
        });
  }

  <T> T query(DictionaryStore.Work<T> work) throws SQLException {
    DictionaryStore tables = requireStore();
    return tables.call(REFRESH_TIMEOUT, () -> tables.transaction(work));
  }

  private DictionaryStore requireStore() {
    if (store == null) {
      throw Fault.of(
          Kind.DICTIONARY,
          "there is no database to keep dictionaries in; call dictionaries(dataSource) on the builder");
    }
    return store;
  }

  private void reloadOrReport() {
    try {
      reload();
    } catch (SQLException | RuntimeException e) {
      onFailure.accept(e);
    } catch (OutOfMemoryError e) {
      // If it escaped, the executor would drop all later refreshes without a word.
      onFailure.accept(new IllegalStateException("the JVM is out of memory", e));
    }
  }

  private void reload() throws SQLException {
    List<Fault> altered = new ArrayList<>();
    adopt(requireStore().transaction((tables, connection) -> read(tables, connection, altered)));
    restoreLost();
    if (!altered.isEmpty()) {
      throw altered.get(0);
    }
  }

  /** Returns the profiles' choices. A bad dictionary does not keep other profiles from theirs. */
  private Map<String, Active> read(
      DictionaryTables tables, Connection connection, List<Fault> altered) throws SQLException {
    // In this order, every activation has its entry at any isolation level.
    List<Activation> activations = tables.activations(connection);
    Map<String, Entry> entries = new LinkedHashMap<>();
    tables.entries(connection).forEach(entry -> entries.put(entry.id(), entry));
    active.values().stream()
        .map(AtomicReference::get)
        .filter(Objects::nonNull)
        .forEach(used -> lost.put(used.dictionary().id(), used.dictionary()));
    lost.keySet().removeAll(entries.keySet());

    Map<String, Active> choices = new HashMap<>();
    for (Activation activation : activations) {
      Entry entry = entries.get(activation.id());
      try {
        if (entry != null) {
          fetch(tables, connection, entry)
              .ifPresent(
                  found ->
                      choices.put(
                          activation.profile(), new Active(cache.pin(found), activation.since())));
        }
      } catch (Fault e) {
        altered.add(e);
      }
    }
    // Preloaded, so that a reader without a connection of its own seldom has to borrow one.
    for (Entry entry : entries.values()) {
      try {
        if (preloaded.add(entry.id()) && cache.hasRoom(entry.size())) {
          fetch(tables, connection, entry).ifPresent(cache::add);
        }
      } catch (Fault e) {
        onFailure.accept(e); // Only once, as nothing is written with it.
      }
    }
    return choices;
  }

  private Optional<Dictionary> fetch(DictionaryTables tables, Connection connection, Entry entry)
      throws SQLException {
    Dictionary known =
        entry.id().matches("[0-9a-f]{8}") ? inMemory(HexFormat.fromHexDigits(entry.id())) : null;
    if (known == null) {
      return tables.find(connection, entry.id());
    }
    if (!known.entry().digest().equals(entry.digest()) || known.entry().size() != entry.size()) {
      // Other nodes could not read what this one wrote with its own copy.
      throw entry.altered("table " + tables.dictionaries());
    }
    return Optional.of(known);
  }

  private void adopt(Map<String, Active> choices) {
    choices.keySet().forEach(this::slot);
    active.forEach((profile, slot) -> slot.set(choices.get(profile)));
    cache.unpinAllBut(
        choices.values().stream().map(used -> used.dictionary().id()).collect(Collectors.toSet()));
  }

  /** A failover or a restore can take away a dictionary that this node has gone on writing with. */
  private void restoreLost() throws SQLException {
    for (Dictionary dictionary : List.copyOf(lost.values())) {
      requireStore().transaction((tables, connection) -> tables.store(connection, dictionary));
      lost.remove(dictionary.id());
    }
  }

  @Override
  public void close() {
    if (store != null) {
      store.close();
    }
    cache.close();
    bundledById.values().forEach(dictionary -> dictionary.zstd().close());
  }
}
