package io.blobpress.internal.dictionary;

import io.blobpress.internal.Fault;
import io.blobpress.internal.codec.ZstdDictionary;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What users and the trainer do to the dictionary tables. */
public final class Catalog {
  /** Every dictionary, newest first, and the profiles' choices. */
  public record Listing(List<Entry> entries, List<Activation> activations) {}

  private final Registry registry;

  public Catalog(Registry registry) {
    this.registry = registry;
  }

  public Listing list() throws SQLException {
    return registry.query(
        (tables, connection) -> {
          List<Activation> activations = tables.activations(connection);
          return new Listing(tables.entries(connection), activations);
        });
  }

  /** Trains, and publishes the result if it is better and no other node has published meanwhile. */
  public Verdict train(String profile, Trainer trainer, List<byte[]> samples, long totalBytes)
      throws SQLException {
    Optional<String> inTable =
        registry.change((tables, connection) -> tables.activeId(connection, profile));
    Registry.Active before = registry.active(profile);
    Verdict verdict =
        trainer.train(samples, before == null ? null : before.dictionary().zstd(), totalBytes);
    ZstdDictionary trained = verdict.dictionary();
    if (verdict.kind() != Verdict.Kind.BETTER || trained == null) {
      return verdict;
    }
    Dictionary dictionary =
        new Dictionary(Entry.of(trained, profile, verdict.ratio(), verdict.sampleBytes()), trained);
    // The table can name a dictionary that is altered, and so not in use. That one is replaced too.
    String expected = before == null ? inTable.orElse(null) : before.dictionary().id();
    try {
      return registry.change(
          (tables, connection) -> {
            tables.store(connection, dictionary);
            if (!tables.move(connection, profile, expected, dictionary.id())) {
              throw new LostRace();
            }
            return verdict;
          });
    } catch (LostRace e) {
      return registry.change((tables, connection) -> verdict.overtaken());
    }
  }

  /** Makes a profile write with a stored dictionary; with none, if {@code id} is null. */
  public void activate(String profile, @Nullable String id) throws SQLException {
    registry.change(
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
    return registry.query(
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
    return registry.change(
        (tables, connection) -> {
          int stored = 0;
          for (Dictionary dictionary : export.dictionaries()) {
            stored += tables.store(connection, dictionary) ? 1 : 0;
          }
          for (Map.Entry<String, String> choice : export.active().entrySet()) {
            tables.move(connection, choice.getKey(), null, choice.getValue());
          }
          return stored;
        });
  }

  /** Rolls back the publishing of a dictionary that was judged against an outdated choice. */
  private static final class LostRace extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }
}
