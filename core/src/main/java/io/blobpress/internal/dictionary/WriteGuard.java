package io.blobpress.internal.dictionary;

import java.lang.System.Logger.Level;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a dictionary out of rows whose database lacks it, and another database's rows out of the
 * samples. Where the row's connection is not known, it is taken to lead to the dictionaries until
 * some write shows that this program has more than one database.
 */
public final class WriteGuard {
  private static final System.Logger LOG = System.getLogger("io.blobpress");

  private final @Nullable DictionaryStore store;
  private final @Nullable ConnectionChecks checks;
  private final Repair repair;
  private final AtomicBoolean warned = new AtomicBoolean();
  private volatile @Nullable Place homeWhenAnotherWasSeen;
  private volatile @Nullable Lease lease;

  WriteGuard(@Nullable DictionaryStore store, Repair repair) {
    this.store = store;
    this.checks = store == null || store.isSeparate() ? null : new ConnectionChecks(store);
    this.repair = repair;
  }

  /** No retirement works on a separate database, and its outage must not make rows larger. */
  void limitBy(Lease newLease) {
    lease = checks == null ? null : newLease;
  }

  /**
   * To be called before a profile's dictionary is looked up for a write. An outdated view gets a
   * moment to be refreshed, if there is no connection to ask instead.
   */
  public void prepare(@Nullable Destination to) {
    Lease limit = lease;
    if (limit != null && to == null) {
      limit.awaitRenewal();
    }
  }

  /** Whether a value that is about to be written may use a dictionary. */
  public boolean allows(Dictionary dictionary, @Nullable Destination to) {
    Lease limit = lease;
    boolean allowed = allows(dictionary, to, limit != null && limit.hasExpired());
    if (limit != null) {
      limit.wrote();
    }
    return allowed;
  }

  private boolean allows(Dictionary dictionary, @Nullable Destination to, boolean outdated) {
    if (checks == null || to == null) {
      if (outdated || hasSeenAnotherDatabase()) {
        return refuse(dictionary);
      }
      repair.used(dictionary, false);
      return true;
    }
    ConnectionChecks.Findings findings = checks.of(to);
    boolean atHome = isHome(findings.place());
    if (!findings.holds(dictionary, to, atHome)
        || (outdated && !findings.isActive(dictionary.entry(), to))) {
      return refuse(dictionary);
    }
    if (atHome) {
      repair.used(dictionary, true);
    }
    return true;
  }

  /** Asks the database now, whatever it said before. Later writes go by the answer. */
  public boolean confirms(Dictionary dictionary, Connection connection) {
    if (checks == null
        || checks
            .of(new Destination(connection, null, false))
            .holdsNow(dictionary.entry(), connection)) {
      return true;
    }
    checks.forget();
    return false;
  }

  /** Whether rows of a table in this schema may use the dictionaries. */
  public boolean serves(Connection connection, String schema) throws SQLException {
    return store == null || store.isSeparate() || store.serves(connection, schema);
  }

  /** Shows automatic training a value, unless it may be another database's. */
  public void sample(
      AutoTraining training, byte[] original, int storedSize, @Nullable Destination to) {
    Place home = store == null ? null : store.home();
    if ((checks == null || to == null)
        ? !hasSeenAnotherDatabase()
        : isHome(checks.of(to).place())) {
      training.observe(original, storedSize, home);
    }
  }

  /** Takes note of a refresh, which found the tables moved or a dictionary gone, or did not. */
  void refreshed(long began, boolean changed) {
    Lease limit = lease;
    if (limit != null) {
      limit.renewed(began);
    }
    if (checks != null) {
      checks.askAgain();
      if (changed) {
        checks.forget();
      }
    }
  }

  private boolean isHome(@Nullable Place place) {
    Place home = store == null ? null : store.home();
    if (home != null && place != null && place.isSame(home)) {
      return true;
    }
    if (!hasSeenAnotherDatabase()) {
      homeWhenAnotherWasSeen = home;
    }
    return false;
  }

  /** After a failover the new server looks like another database, but only until a refresh. */
  private boolean hasSeenAnotherDatabase() {
    Place then = homeWhenAnotherWasSeen;
    return then != null && store != null && then.equals(store.home());
  }

  private boolean refuse(Dictionary dictionary) {
    if (!warned.get() && !warned.getAndSet(true)) {
      LOG.log(
          Level.WARNING,
          "Values are written without dictionary {0} where their database is not known to hold it,"
              + " or while the dictionaries cannot be refreshed."
              + " They are larger, and nothing is lost. After a failover or a restore, train again."
              + " For tenants, build one Blobpress for each. If the dictionaries are in another"
              + " database on purpose, call dictionariesInSeparateDatabase() on the builder.",
          dictionary.id());
    }
    return false;
  }
}
