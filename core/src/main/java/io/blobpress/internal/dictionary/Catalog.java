package io.blobpress.internal.dictionary;

import io.blobpress.internal.Fault;
import io.blobpress.internal.codec.TrainedModel;
import io.blobpress.internal.sql.Dialect;
import io.blobpress.internal.sql.Transaction;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.SQLSyntaxErrorException;
import java.sql.SQLTimeoutException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** What users and the trainer do to the dictionary tables. */
public final class Catalog {
  /** Every dictionary, newest first, and the profiles' choices. */
  public record Listing(List<Entry> entries, List<Activation> activations) {}

  /** How long a caller waits to become the one writer, since it may be that writer itself. */
  static final Duration LOCK_WAIT = Duration.ofSeconds(5);

  private static final Duration BACKGROUND_LOCK_WAIT = Duration.ofHours(1);
  private static final long PAUSE_MILLIS = 10;

  private final Registry registry;
  private final Place place;
  private final Duration lockWait;

  /** For work that was meant for {@code place}, and must reach no other tables. */
  public Catalog(Registry registry, Place place) {
    this(registry, place, LOCK_WAIT);
  }

  private Catalog(Registry registry, Place place, Duration lockWait) {
    this.lockWait = lockWait;
    this.registry = registry;
    this.place = place;
  }

  /**
   * The catalog for the calling thread. The work runs on the store's own, which a routing data
   * source may lead to another tenant's tables.
   */
  public static Catalog forCaller(Registry registry) throws SQLException {
    DictionaryStore store = registry.store();
    Place home = store.findHome();
    if (!store.isSeparate() && !leadsTo(home, store, store.dataSource())) {
      throw elsewhere();
    }
    return new Catalog(registry, home);
  }

  /** This catalog for a thread that no one waits for, and that can outwait a long transaction. */
  public Catalog inBackground() {
    return new Catalog(registry, place, BACKGROUND_LOCK_WAIT);
  }

  private static Fault elsewhere() {
    return Fault.of(
        Fault.Kind.DICTIONARY,
        "the data source for dictionaries leads to more than one database or schema, and one's"
            + " content must not reach another's tables; build one Blobpress for each, on a data"
            + " source that is fixed to it");
  }

  /** Whether a data source's rows may be made into a dictionary here. */
  public boolean mayLearnFrom(DataSource rows) throws SQLException {
    return registry.store().isSeparate() || leadsTo(place, registry.store(), rows);
  }

  private static boolean leadsTo(Place home, DictionaryStore store, DataSource source)
      throws SQLException {
    try (Connection connection = source.getConnection()) {
      return Transaction.guarded(connection, store::placeOf).isSame(home);
    } catch (SQLSyntaxErrorException | SQLFeatureNotSupportedException noTablesThere) {
      return false;
    }
  }

  private <T> T query(DictionaryStore.Work<T> work) throws SQLException {
    return run(() -> registry.store().transaction(here(work)));
  }

  /** Commits {@code work} and refreshes. */
  private <T> T change(DictionaryStore.Work<T> work) throws SQLException {
    return run(() -> refreshed(registry.store().write(Duration.ZERO, here(work))));
  }

  private <T> T queryAndRefresh(DictionaryStore.Work<T> work) throws SQLException {
    return run(() -> refreshed(registry.store().transaction(here(work))));
  }

  /** A failure of the refresh is only reported. */
  private <T> T refreshed(T result) {
    registry.refresher().refreshOrReport();
    return result;
  }

  private <T> DictionaryStore.Work<T> here(DictionaryStore.Work<T> work) {
    return (tables, connection) -> {
      if (!registry.store().isAt(place)) {
        throw elsewhere();
      }
      return work.run(tables, connection);
    };
  }

  /**
   * Where there is one writer, this tries until the lock is free. In between it holds no lock, no
   * connection and not the store's thread, any of which the present writer may need to finish.
   */
  private <T> T run(Callable<T> task) throws SQLException {
    Dialect dialect = place.tables().dialect();
    long began = System.nanoTime();
    while (true) {
      try {
        return registry.store().call(DictionaryStore.TIMEOUT, task);
      } catch (SQLException e) {
        if (!dialect.hasOneWriter() || !dialect.isLockTimeout(e)) {
          throw e;
        }
        if (System.nanoTime() - began > lockWait.toNanos()) {
          throw new SQLTimeoutException(
              "the dictionaries were not changed: the database has one writer at a time, and another"
                  + " transaction stays open. If it is the caller's own, commit it first",
              e);
        }
      }
      try {
        Thread.sleep(PAUSE_MILLIS);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new SQLException("interrupted while waiting for the dictionary tables", e);
      }
    }
  }

  public Listing list() throws SQLException {
    return query(
        (tables, connection) -> {
          List<Activation> activations = tables.activations(connection);
          return new Listing(tables.entries(connection), activations);
        });
  }

  /**
   * Trains, and publishes the result if it is better and no other node has published meanwhile.
   *
   * @param delay how long nodes wait before they write with it
   */
  public Verdict train(
      String profile, Trainer trainer, List<byte[]> samples, long totalBytes, Duration delay)
      throws SQLException {
    Optional<String> inTable =
        queryAndRefresh((tables, connection) -> tables.activeId(connection, profile));
    ActiveDictionary before = registry.profile(profile).newest();
    Verdict verdict =
        trainer.train(samples, before == null ? null : before.dictionary().model(), totalBytes);
    TrainedModel trained = verdict.dictionary();
    if (verdict.kind() != Verdict.Kind.BETTER || trained == null) {
      return verdict;
    }
    Dictionary dictionary =
        new Dictionary(Entry.of(trained, profile, verdict.ratio(), verdict.sampleBytes()), trained);
    // The table can name a dictionary that is altered, and so not in use. That one is replaced too.
    String expected = before == null ? inTable.orElse(null) : before.dictionary().id();
    try {
      return change(
          (tables, connection) -> {
            tables.store(connection, dictionary);
            if (!tables.move(
                connection, profile, expected, dictionary.id(), Instant.now().plus(delay))) {
              throw new LostRace();
            }
            return verdict;
          });
    } catch (LostRace e) {
      return queryAndRefresh((tables, connection) -> verdict.overtaken());
    }
  }

  /** Makes a profile write with a stored dictionary; with none, if {@code id} is null. */
  public void activate(String profile, @Nullable String id) throws SQLException {
    change(
        (tables, connection) -> {
          if (id == null) {
            tables.deactivate(connection, profile);
            return false;
          }
          if (tables.find(connection, id).isEmpty()) {
            throw Fault.of(
                Fault.Kind.DICTIONARY,
                "there is no dictionary %s in table %s; list the dictionaries for their ids",
                id,
                tables.dictionaries());
          }
          tables.activate(connection, profile, id);
          return true;
        });
  }

  public Export export() throws SQLException {
    return query(
        (tables, connection) -> {
          Map<String, String> active = new TreeMap<>();
          tables
              .activations(connection)
              .forEach(activation -> active.put(activation.profile(), activation.id()));
          List<Dictionary> dictionaries = new ArrayList<>();
          for (Entry entry : tables.entries(connection)) {
            tables.find(connection, entry.id()).ifPresent(dictionaries::add);
          }
          return new Export(dictionaries, active, "table " + tables.dictionaries());
        });
  }

  /**
   * Stores what is missing, and activates for profiles that have nothing active. Returns the count
   * stored.
   */
  public int importAll(Export export) throws SQLException {
    return change(
        (tables, connection) -> {
          int stored = 0;
          for (Dictionary dictionary : export.dictionaries()) {
            stored += tables.store(connection, dictionary) ? 1 : 0;
          }
          for (Map.Entry<String, String> choice : export.active().entrySet()) {
            tables.move(connection, choice.getKey(), null, choice.getValue(), Instant.now());
          }
          return stored;
        });
  }

  /** Rolls back the publishing of a dictionary that was judged against an outdated choice. */
  private static final class LostRace extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }
}
