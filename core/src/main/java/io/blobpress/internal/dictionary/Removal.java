package io.blobpress.internal.dictionary;

import static java.util.stream.Collectors.joining;

import io.blobpress.internal.Fault;
import io.blobpress.internal.foreign.DictionaryMention;
import io.blobpress.internal.sql.Sql;
import io.blobpress.internal.sql.Transaction;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import javax.sql.DataSource;

/**
 * The steps that retire a dictionary. Every row is readable after each of them, and none keeps any
 * state, so a run that was killed or refused can be repeated.
 */
public final class Removal {
  /** InnoDB renews its list of transactions only when nobody has asked for a tenth of a second. */
  private static final Duration POLL = Duration.ofMillis(200);

  private final DictionaryStore store;
  private final Catalog catalog;
  private final String id;
  private final DataSource rows;
  private final Duration nodeRefresh;
  private final Duration transactionTimeout;
  private final Consumer<String> onStep;
  private final RowSearch search;

  public Removal(
      Registry registry,
      String id,
      DataSource rows,
      Duration nodeRefresh,
      Duration transactionTimeout,
      Consumer<String> onStep)
      throws SQLException {
    this.store = registry.store();
    this.catalog = Catalog.forCaller(registry).waiting(transactionTimeout);
    this.transactionTimeout = transactionTimeout;
    this.id = id;
    this.rows = rows;
    this.nodeRefresh = nodeRefresh;
    this.onStep = onStep;
    this.search = new RowSearch(store, rows, new DictionaryMention(id));
  }

  public void run(Runnable moveRows) throws SQLException {
    Entry entry = requirePossible();
    catalog.change(
        (tables, connection) -> {
          tables.dialect().commitDurably(connection);
          return tables.of(connection, entry.codec()).deactivateEverywhere(connection, id);
        });
    awaitNodes();
    awaitTransactions();
    moveRows.run();
    awaitTransactions(); // An older snapshot still sees the rows as they were.
    requireNoRows("Searching every table for rows that need it.");
    Optional<Dictionary> spare = spare();
    delete(entry);
    try {
      onStep.accept(
          "Deleted it. Watching for "
              + seconds(nodeRefresh.multipliedBy(2))
              + " that no node stores it again.");
      pause(nodeRefresh.multipliedBy(2));
      requireNoRows("Searching once more, for rows that came late.");
    } catch (SQLException | RuntimeException notSure) {
      putBack(spare, notSure);
      throw notSure;
    }
    if (entry(listing()).isPresent()) {
      throw failure(
          "was stored again by a node that still used it, or by an import. No row is lost; restart"
              + " that node or give its refresh interval, and run again");
    }
  }

  /** What can be refused at once is, before anything has changed. */
  private Entry requirePossible() throws SQLException {
    Entry entry =
        entry(listing())
            .orElseThrow(
                () ->
                    failure(
                        "is not stored; if an earlier run got as far as deleting it, it is retired"));
    if (store.isSeparate() || !catalog.mayLearnFrom(rows)) {
      throw failure(
          "is kept, since the rows are in another database than the dictionaries, and so may be in more");
    }
    openTransactions();
    Transaction.run(rows, search::tables);
    return entry;
  }

  /**
   * A node needs one refresh to stop, and a second to see that its last rows had their dictionary,
   * or it would store it again. The third interval is for slow refreshes and unequal clocks. A node
   * that finds a successor whose time has not come goes on with what it has until then.
   */
  private void awaitNodes() throws SQLException {
    Instant stopped = Instant.now();
    Duration enough = nodeRefresh.multipliedBy(3);
    Map<Choice, Instant> usedUntil = new HashMap<>();
    while (true) {
      Catalog.Listing listing = listing();
      Instant now = Instant.now();
      for (Activation each : listing.activations()) {
        requireOther(each);
        if (each.since().isAfter(now.plus(enough))) {
          throw failure(
              ("is kept, since profile %s changes its dictionary only in %s, so some node refreshes"
                      + " less often than was said; run again with that node's interval")
                  .formatted(each.profile(), seconds(Duration.between(now, each.since()))));
        }
        Instant until = usedUntil.getOrDefault(each.choice(), stopped);
        boolean publishedInTime =
            listing.entries().stream()
                .anyMatch(
                    entry ->
                        entry.id().equals(each.id())
                            && entry.createdAt().isBefore(until.plus(enough)));
        if (publishedInTime && each.since().isAfter(until)) {
          usedUntil.put(each.choice(), each.since());
        }
      }
      Instant last = usedUntil.isEmpty() ? stopped : Collections.max(usedUntil.values());
      Duration left = Duration.between(now, last.plus(enough));
      if (left.toMillis() <= 0) {
        return;
      }
      onStep.accept("Waiting " + seconds(left) + " for the nodes to stop writing with it.");
      pause(left.plusMillis(1));
    }
  }

  private void requireOther(Activation activation) {
    if (activation.id().equals(id)) {
      throw failure(
          "is kept, since it was activated again meanwhile, for profile " + activation.profile());
    }
  }

  private void awaitTransactions() throws SQLException {
    Set<String> open = openTransactions();
    if (!open.isEmpty()) {
      onStep.accept("Waiting for the transactions that are open now to end.");
    }
    long began = System.nanoTime();
    while (!open.isEmpty()) {
      open.retainAll(openTransactions());
      if (!open.isEmpty()
          && Duration.ofNanos(System.nanoTime() - began).compareTo(transactionTimeout) > 0) {
        throw failure(
            "is kept, since a transaction that may use it is still open (%s); run again when it has ended"
                .formatted(open.iterator().next()));
      }
    }
  }

  private Set<String> openTransactions() throws SQLException {
    pause(POLL);
    DictionaryTables tables = store.findHome().tables();
    return new HashSet<>(
        Transaction.run(rows, on -> tables.dialect().openTransactions(on, tables.dictionaries())));
  }

  private void requireNoRows(String step) throws SQLException {
    onStep.accept(step);
    pause(Duration.ZERO);
    Map<String, Long> left = search.run();
    if (!left.isEmpty()) {
      throw failure(
          "is kept, since rows still need it: %s. Name each of these columns, restart any node that still writes with it, and run again"
              .formatted(
                  left.entrySet().stream()
                      .map(each -> each.getValue() + " in " + each.getKey())
                      .collect(joining(", "))));
    }
  }

  /** A copy to put back. One that was altered is of no use to any row. */
  private Optional<Dictionary> spare() throws SQLException {
    return catalog.query(
        (tables, connection) -> {
          try {
            return tables.find(connection, id);
          } catch (Fault altered) {
            return Optional.empty();
          }
        });
  }

  /**
   * The foreign key of the profiles' table, or SQLite's one lock, stops a concurrent activation.
   */
  private void delete(Entry entry) throws SQLException {
    pause(Duration.ZERO);
    catalog.change(
        (tables, connection) -> {
          CodecTables own = tables.of(connection, entry.codec());
          own.activations(connection).forEach(this::requireOther);
          tables.dialect().commitDurably(connection);
          return Sql.update(connection, "DELETE FROM " + own.dictionaries() + " WHERE id = ?", id);
        });
  }

  private void putBack(Optional<Dictionary> spare, Exception reason) {
    boolean interrupted = Thread.interrupted();
    try {
      if (spare.isPresent()) {
        catalog
            .inBackground()
            .change((tables, connection) -> tables.store(connection, spare.get()));
      }
    } catch (SQLException | RuntimeException e) {
      e.addSuppressed(reason);
      throw new Fault(
          Fault.Kind.DICTIONARY,
          "dictionary "
              + id
              + " is deleted, but the check for late rows failed and it could not be put back;"
              + " verify the columns, and import it from a backup if a row needs it",
          e);
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /** Fails on a table that this user may not read, where the usual listing leaves it out. */
  private Catalog.Listing listing() throws SQLException {
    return catalog.query(
        (tables, connection) -> DictionaryTables.list(connection, tables.all(connection)));
  }

  private Optional<Entry> entry(Catalog.Listing listing) {
    return listing.entries().stream().filter(each -> each.id().equals(id)).findAny();
  }

  private void pause(Duration time) {
    try {
      Thread.sleep(time.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw failure("is kept, since the thread was interrupted; run again");
    }
  }

  private static String seconds(Duration time) {
    return (time.toMillis() + 999) / 1000 + " s";
  }

  private Fault failure(String state) {
    return Fault.of(Fault.Kind.DICTIONARY, "dictionary %s %s", id, state);
  }
}
