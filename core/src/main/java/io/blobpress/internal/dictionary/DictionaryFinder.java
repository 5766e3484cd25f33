package io.blobpress.internal.dictionary;

import io.blobpress.error.Diagnosis.Problem;
import io.blobpress.internal.Fault;
import io.blobpress.internal.codec.ContentId;
import io.blobpress.internal.sql.Sql;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLTimeoutException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** Finds a dictionary by its id: in memory, else on the reader's connection, else in the pool. */
public final class DictionaryFinder {
  /** A reader may hold the pool's last connection itself, so it does not wait long for another. */
  private static final Duration LOOKUP_TIMEOUT = Duration.ofSeconds(10);

  /** Later readers outwait the first, whose failure may free the connection that they all need. */
  private static final Duration LATER_LOOKUP_TIMEOUT = Duration.ofSeconds(15);

  /** The wait when the reader's own connection has already said that there is no such id. */
  private static final Duration SECOND_LOOK_TIMEOUT = Duration.ofSeconds(2);

  private final @Nullable DictionaryStore store;
  private final DictionaryCache cache;
  private final List<String> bundleNames;
  private final Map<Integer, Dictionary> bundled = new HashMap<>();
  private final AtomicInteger waiting = new AtomicInteger();

  DictionaryFinder(@Nullable DictionaryStore store, DictionaryCache cache, List<Export> exports) {
    this.store = store;
    this.cache = cache;
    this.bundleNames = exports.stream().map(Export::source).toList();
    exports.stream()
        .flatMap(export -> export.dictionaries().stream())
        .forEach(dictionary -> bundled.putIfAbsent(dictionary.model().id(), dictionary.copy()));
  }

  public Dictionary require(int id, @Nullable Connection callers) {
    Dictionary known = inMemory(id);
    return known != null ? known : load(id, callers);
  }

  public @Nullable Dictionary inMemory(int id) {
    Dictionary cached = cache.get(id);
    return cached != null ? cached : bundled.get(id);
  }

  private Dictionary load(int number, @Nullable Connection callers) {
    String id = ContentId.hex(number);
    if (store == null) {
      throw missing(
          id, "give the builder the database that holds it with dictionaries(dataSource)", null);
    }
    boolean absentForCaller = false;
    SQLException callersFailure = null;
    if (callers != null) {
      try {
        Optional<Dictionary> found = store.find(callers, id);
        if (found.isPresent()) {
          return cache.add(found.get());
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
      return fromPool(store, number, absentForCaller).orElseThrow(() -> missing(id, advice, null));
    } catch (SQLException e) {
      if (absentForCaller) {
        throw missing(
            id, advice + " (a second look through the pool failed: " + Sql.summary(e) + ")", e);
      }
      boolean timeout = e instanceof SQLTimeoutException;
      SQLException cause = callersFailure != null && timeout ? callersFailure : e;
      throw missing(
          id,
          "the look-up failed: "
              + Sql.summary(cause)
              + (timeout && callers == null
                  ? " Call decode(bytes, connection), or give the dictionaries a pool of their own"
                  : ""),
          cause);
    }
  }

  private Optional<Dictionary> fromPool(DictionaryStore from, int id, boolean secondLook)
      throws SQLException {
    Duration timeout = waiting.getAndIncrement() == 0 ? LOOKUP_TIMEOUT : LATER_LOOKUP_TIMEOUT;
    try {
      return from.call(
          secondLook ? SECOND_LOOK_TIMEOUT.minus(from.starvedFor()) : timeout,
          () -> {
            Dictionary loadedMeanwhile = inMemory(id);
            return loadedMeanwhile != null
                ? Optional.of(loadedMeanwhile)
                : from.transaction(
                        (tables, connection) -> tables.find(connection, ContentId.hex(id)))
                    .map(cache::add);
          });
    } finally {
      waiting.decrementAndGet();
    }
  }

  private Fault missing(String id, String advice, @Nullable Throwable cause) {
    List<String> places = new ArrayList<>(bundleNames);
    if (store != null) {
      places.add(store.describe());
    }
    String where =
        places.isEmpty()
            ? "and no place for dictionaries is set"
            : "which was not found in " + String.join(" or ", places);
    return new Fault(Fault.Kind.DICTIONARY, "value needs dictionary " + id + ", " + where, cause)
        .advise(Problem.MISSING_DICTIONARY, advice, id);
  }

  void close() {
    cache.close();
    bundled.values().forEach(dictionary -> dictionary.model().close());
  }
}
