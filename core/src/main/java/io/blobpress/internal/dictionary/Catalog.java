package io.blobpress.internal.dictionary;

import static java.util.Objects.requireNonNull;

import io.blobpress.format.Codec;
import io.blobpress.internal.Fault;
import io.blobpress.internal.codec.TrainedModel;
import io.blobpress.internal.envelope.Compression;
import io.blobpress.internal.envelope.Envelopes;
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
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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

  /** This catalog, waiting so long to become the one writer. */
  Catalog waiting(Duration wait) {
    return new Catalog(registry, place, wait);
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

  <T> T query(DictionaryStore.Work<T> work) throws SQLException {
    return run(() -> registry.store().transaction(here(work)));
  }

  /** Commits {@code work} and refreshes. */
  <T> T change(DictionaryStore.Work<T> work) throws SQLException {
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

  /** Whether the tables for phrase models are there, and granted to this user. */
  public boolean keepsModels() throws SQLException {
    return query((tables, connection) -> tables.readable(connection).size() > 1);
  }

  public Listing list() throws SQLException {
    return query((tables, connection) -> tables.list(connection));
  }

  /**
   * Trains for a codec, and publishes the result if it is better and no other node has published
   * meanwhile.
   *
   * @param delay how long nodes wait before they write with it
   */
  public Verdict train(
      String profile,
      Envelopes envelopes,
      Compression compression,
      Reservoir samples,
      long totalBytes,
      Duration delay)
      throws SQLException {
    boolean phrase = compression.codec() == Codec.PHRASE;
    Present model = phrase ? present(new Choice(profile, Codec.PHRASE)) : null;
    Present dictionary = present(new Choice(profile, Codec.ZSTD));
    Verdict verdict =
        model == null
            ? new Trainer(envelopes, compression)
                .train(samples.samples(), dictionary.model(), totalBytes)
            : new ModelTrainer(envelopes, compression)
                .train(samples, dictionary.model(), model.model(), totalBytes);
    TrainedModel trained = verdict.dictionary();
    if (verdict.kind() != Verdict.Kind.BETTER || trained == null) {
      return verdict;
    }
    try {
      return change(
          (tables, connection) -> {
            Instant since = Instant.now().plus(delay);
            boolean isModel = trained.kind().codec() == Codec.PHRASE;
            Verdict zstd = isModel ? verdict.fallback() : verdict;
            if (zstd != null) {
              dictionary.replace(tables, connection, zstd, since);
            }
            if (model != null && isModel) {
              model.replace(tables, connection, verdict, since);
            } else if (model != null) {
              model.retire(tables, connection);
            }
            return verdict;
          });
    } catch (LostRace e) {
      return queryAndRefresh((tables, connection) -> verdict.overtaken());
    }
  }

  private Present present(Choice choice) throws SQLException {
    Optional<String> inTable =
        queryAndRefresh(
            (tables, connection) ->
                tables.of(connection, choice.codec()).activeId(connection, choice.profile()));
    ActiveDictionary newest = registry.profile(choice).newest();
    // The table can name a dictionary that is altered, and so not in use. That one is replaced too.
    return newest == null
        ? new Present(choice, inTable.orElse(null), null)
        : new Present(choice, newest.dictionary().id(), newest.dictionary().model());
  }

  /** A choice as it was when a training began. Changing it fails if another node has done so. */
  private record Present(Choice choice, @Nullable String id, @Nullable TrainedModel model) {
    void replace(DictionaryTables tables, Connection connection, Verdict verdict, Instant since)
        throws SQLException {
      TrainedModel trained = requireNonNull(verdict.dictionary());
      Entry entry = Entry.of(trained, choice.profile(), verdict.ratio(), verdict.sampleBytes());
      tables.store(connection, new Dictionary(entry, trained));
      CodecTables own = tables.of(connection, choice.codec());
      if (!own.move(connection, choice.profile(), id, entry.id(), since)) {
        throw new LostRace();
      }
    }

    void retire(DictionaryTables tables, Connection connection) throws SQLException {
      CodecTables own = tables.of(connection, choice.codec());
      if (!own.activeId(connection, choice.profile()).equals(Optional.ofNullable(id))) {
        throw new LostRace();
      }
      own.deactivate(connection, choice.profile());
    }
  }

  /**
   * Makes a profile write with a stored dictionary; with none, if {@code id} is null. A zstd
   * dictionary takes the place of a phrase model, and stays as the fallback of a later one.
   */
  public void activate(String profile, @Nullable String id) throws SQLException {
    change(
        (tables, connection) -> {
          Codec codec = id == null ? null : codecOf(tables, connection, id);
          for (CodecTables each : tables.readable(connection)) {
            if (id != null && each.codec() == codec) {
              each.activate(connection, profile, id);
            } else if (codec != Codec.PHRASE && each.activeId(connection, profile).isPresent()) {
              each.deactivate(connection, profile);
            }
          }
          return true;
        });
  }

  private static Codec codecOf(DictionaryTables tables, Connection connection, String id)
      throws SQLException {
    return tables
        .find(connection, id)
        .orElseThrow(
            () ->
                Fault.of(
                    Fault.Kind.DICTIONARY,
                    "there is no dictionary %s in table %s; list the dictionaries for their ids",
                    id,
                    tables.dictionaries()))
        .entry()
        .codec();
  }

  /** Fails on a table that this user may not read, since the export would look whole without it. */
  public Export export() throws SQLException {
    return query(
        (tables, connection) -> {
          Listing listing = DictionaryTables.list(connection, tables.all(connection));
          Map<Choice, String> active = new LinkedHashMap<>();
          listing.activations().forEach(each -> active.put(each.choice(), each.id()));
          List<Dictionary> dictionaries = new ArrayList<>();
          for (Entry entry : listing.entries()) {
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
          List<String> settled =
              tables.list(connection).activations().stream().map(Activation::profile).toList();
          for (Map.Entry<Choice, String> active : export.active().entrySet()) {
            Choice choice = active.getKey();
            if (!settled.contains(choice.profile())) {
              tables
                  .of(connection, choice.codec())
                  .move(connection, choice.profile(), null, active.getValue(), Instant.now());
            }
          }
          return stored;
        });
  }

  /** Rolls back the publishing of a dictionary that was judged against an outdated choice. */
  private static final class LostRace extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }
}
