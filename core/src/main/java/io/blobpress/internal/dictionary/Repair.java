package io.blobpress.internal.dictionary;

import java.lang.System.Logger.Level;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Stores a dictionary again if it vanished while this node wrote with it, as after a restore under
 * open connections. Rows from before the dictionary was last seen do not count: a failover or a
 * restore that took the dictionary took them too.
 */
final class Repair {
  private static final System.Logger LOG = System.getLogger("io.blobpress");

  /**
   * A dictionary that rows were written with.
   *
   * @param rowsAt where all of those rows went; null if that is not known
   */
  record Need(Dictionary dictionary, @Nullable Place rowsAt) {
    Need with(Need other) {
      return other.rowsAt == null ? other : this;
    }
  }

  private final @Nullable DictionaryStore store;
  private final Map<String, Need> recent = new ConcurrentHashMap<>();
  private final Map<String, Need> open = new HashMap<>();

  Repair(@Nullable DictionaryStore store) {
    this.store = store;
  }

  /** Notes a write, which either is known to go to the dictionaries' database or is not. */
  void used(Dictionary dictionary, boolean atHome) {
    if (store == null) {
      return;
    }
    Need known = recent.get(dictionary.id());
    if (known == null || (!atHome && known.rowsAt() != null)) {
      recent.merge(dictionary.id(), new Need(dictionary, atHome ? store.home() : null), Need::with);
    }
  }

  /** Sets aside the writes so far. They are safe if a look that starts after this finds them. */
  boolean collect() {
    for (String id : List.copyOf(recent.keySet())) {
      open.merge(id, recent.remove(id), Need::with);
    }
    return !open.isEmpty();
  }

  /**
   * Stores what {@link #collect} set aside and the tables lack. Only on the store's thread.
   *
   * @param lastChance whether to do so even during a restore, which then fails and can be repeated
   */
  void run(DictionaryStore tables, Set<String> stored, Set<String> active, boolean lastChance)
      throws SQLException {
    // zstd's first: a backup from before the models' tables must not keep those from being stored.
    List<Need> needs = new ArrayList<>(open.values());
    needs.sort(Comparator.comparing(need -> need.dictionary().entry().codec()));
    for (Need need : needs) {
      String id = need.dictionary().id();
      // Rows in a separate database outlive a failover of this one, however old they are.
      boolean settled =
          stored.contains(id)
              ? !tables.isSeparate() || !active.contains(id)
              : restore(tables, need, lastChance);
      if (settled) {
        open.remove(id);
      }
    }
  }

  private static boolean restore(DictionaryStore store, Need need, boolean lastChance)
      throws SQLException {
    return store.write(
        lastChance ? Catalog.LOCK_WAIT : Duration.ZERO,
        (tables, connection) -> {
          if (need.rowsAt() != null && !store.isAt(need.rowsAt())) {
            return true; // The data source now leads to another database than the rows'.
          }
          String table = tables.of(connection, need.dictionary().entry().codec()).dictionaries();
          if (!lastChance && tables.dialect().isBeingRestored(connection, table)) {
            return false;
          }
          if (tables.store(connection, need.dictionary())) {
            LOG.log(
                Level.WARNING,
                "Dictionary {0} vanished from table {1} while this node wrote rows with it, and is"
                    + " being stored again in case they outlived a failover or a restore. To delete one, retire it.",
                need.dictionary().id(),
                table);
          }
          return true;
        });
  }
}
