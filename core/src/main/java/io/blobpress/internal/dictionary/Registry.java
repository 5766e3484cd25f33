package io.blobpress.internal.dictionary;

import io.blobpress.format.Codec;
import io.blobpress.internal.Fault;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The parts that make up one node's view of the dictionaries, from their start to their close. */
public final class Registry implements AutoCloseable {
  private final @Nullable DictionaryStore store;
  private final DictionaryFinder finder;
  private final WriteGuard guard;
  private final Consumer<Exception> onFailure;
  private final @Nullable Refresher refresher;
  private final Map<Choice, ProfileDictionary> profiles = new ConcurrentHashMap<>();

  public Registry(
      @Nullable DictionaryStore store,
      List<Export> bundled,
      long cacheBytes,
      Consumer<Exception> onFailure) {
    DictionaryCache cache = new DictionaryCache(cacheBytes);
    Repair repair = new Repair(store);
    this.store = store;
    this.onFailure = onFailure;
    this.finder = new DictionaryFinder(store, cache, bundled);
    this.guard = new WriteGuard(store, repair);
    this.refresher = store == null ? null : new Refresher(store, this, cache, repair, onFailure);
    // With a database, a row may use only what its tables hold.
    for (Export export : store == null ? bundled : List.<Export>of()) {
      export
          .active()
          .forEach(
              (choice, id) -> {
                Dictionary dictionary = finder.require(HexFormat.fromHexDigits(id), null);
                profile(choice).set(new ActiveDictionary(dictionary, Instant.EPOCH), null);
              });
    }
  }

  /** Loads the tables now, and again at every interval. A failure leaves the view as it was. */
  public void start(Duration interval) {
    start(interval, Lease.RENEWAL);
  }

  void start(Duration interval, Duration renewal) {
    if (store != null && refresher != null) {
      guard.limitBy(new Lease(store, refresher::refreshOrReport, interval, renewal));
      try {
        refresh();
      } catch (SQLException | RuntimeException e) {
        onFailure.accept(e);
      }
      store.every(interval, refresher::refreshOrReport);
    }
  }

  /** A profile's phrase model, or for any other codec its zstd dictionary. */
  public ProfileDictionary profile(String name, Codec codec) {
    ProfileDictionary zstd =
        profiles.computeIfAbsent(new Choice(name, Codec.ZSTD), unused -> new ProfileDictionary());
    return codec == Codec.PHRASE
        ? profiles.computeIfAbsent(new Choice(name, codec), unused -> new ProfileDictionary(zstd))
        : zstd;
  }

  ProfileDictionary profile(Choice choice) {
    return profile(choice.profile(), choice.codec());
  }

  Map<Choice, ProfileDictionary> profiles() {
    return profiles;
  }

  public DictionaryFinder finder() {
    return finder;
  }

  public WriteGuard guard() {
    return guard;
  }

  /** Brings the view up to date, and waits for it. */
  public void refresh() throws SQLException {
    store()
        .call(
            DictionaryStore.TIMEOUT,
            () -> {
              refresher().refresh();
              return true;
            });
  }

  DictionaryStore store() {
    return require(store);
  }

  Refresher refresher() {
    return require(refresher);
  }

  private static <T> T require(@Nullable T partOfTheDatabase) {
    if (partOfTheDatabase == null) {
      throw Fault.of(
          Fault.Kind.DICTIONARY,
          "there is no database to keep dictionaries in; call dictionaries(dataSource) on the builder");
    }
    return partOfTheDatabase;
  }

  @Override
  public void close() {
    if (store != null && refresher != null) {
      store.close(refresher::finish);
    }
    finder.close();
  }
}
