package io.blobpress.internal.dictionary;

import io.blobpress.error.Diagnosis.Problem;
import io.blobpress.format.Codec;
import io.blobpress.internal.Fault;
import io.blobpress.internal.sql.Dialect;
import io.blobpress.internal.sql.LibraryTables;
import io.blobpress.internal.sql.Sql;
import io.blobpress.internal.sql.Table;
import io.blobpress.internal.sql.Transaction;
import java.lang.System.Logger.Level;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One schema's dictionary tables. Released nodes take every row of the first two for zstd's, so
 * phrase models have two of their own. Those are sought at each use, because a migration may add
 * them at any time, or never.
 */
public record DictionaryTables(
    Dialect dialect, String schema, String dictionaries, String profiles) {
  static final String NAME = LibraryTables.DICTIONARIES;

  /** H2's state for a missing grant. The others use the standard's class 42. */
  private static final String NOT_ENOUGH_RIGHTS = "90096";

  static DictionaryTables locate(Connection connection, @Nullable String schema)
      throws SQLException {
    Table dictionaries = new LibraryTables(schema).require(connection, NAME);
    Table profiles =
        new LibraryTables(dictionaries.schema()).require(connection, "blobpress_profiles");
    return new DictionaryTables(
        dictionaries.dialect(), dictionaries.schema(), dictionaries.sql(), profiles.sql());
  }

  private CodecTables zstd() {
    return new CodecTables(dialect, Codec.ZSTD, dictionaries, profiles);
  }

  /** Finding a table reads its columns, and so fails without a grant. */
  private Optional<CodecTables> models(Connection connection) throws SQLException {
    LibraryTables library = new LibraryTables(schema);
    Optional<Table> models = library.find(connection, LibraryTables.MODELS);
    return models.isEmpty()
        ? Optional.empty()
        : library
            .find(connection, "blobpress_profile_models")
            .map(
                choices ->
                    new CodecTables(dialect, Codec.PHRASE, models.get().sql(), choices.sql()));
  }

  /** One codec's tables; if they are missing, it fails with what to migrate. */
  CodecTables of(Connection connection, Codec codec) throws SQLException {
    return codec == Codec.ZSTD ? zstd() : models(connection).orElseThrow(this::notMigrated);
  }

  private Fault notMigrated() {
    return Fault.of(
            Fault.Kind.DICTIONARY,
            "the library's table %s.%s is missing or not granted, and phrase models need it and the"
                + " rest of V3__models.sql",
            schema,
            LibraryTables.MODELS)
        .advise(
            Problem.MISSING_TABLES,
            "run BlobpressMigrations, or add that script to the migrations that made the other tables");
  }

  /** The tables that exist, zstd's first. */
  List<CodecTables> all(Connection connection) throws SQLException {
    return models(connection).map(models -> List.of(zstd(), models)).orElse(List.of(zstd()));
  }

  /** Like {@link #all}, without tables that were migrated but not yet granted to this user. */
  List<CodecTables> readable(Connection connection) throws SQLException {
    try {
      return Transaction.guarded(connection, this::all);
    } catch (SQLException e) {
      String state = String.valueOf(e.getSQLState());
      if (state.startsWith("42") || state.equals(NOT_ENOUGH_RIGHTS)) {
        return List.of(zstd());
      }
      throw e;
    }
  }

  Catalog.Listing list(Connection connection) throws SQLException {
    return list(connection, readable(connection));
  }

  static Catalog.Listing list(Connection connection, List<CodecTables> of) throws SQLException {
    List<Activation> activations = new ArrayList<>();
    List<Entry> entries = new ArrayList<>();
    for (CodecTables tables : of) {
      // In this order, every activation has its entry at any isolation level.
      activations.addAll(tables.activations(connection));
      entries.addAll(tables.entries(connection));
    }
    entries.sort(Comparator.comparing(Entry::createdAt).reversed());
    return new Catalog.Listing(entries, activations);
  }

  boolean holds(Connection connection, Entry entry) throws SQLException {
    Optional<CodecTables> tables =
        entry.codec() == Codec.ZSTD ? Optional.of(zstd()) : models(connection);
    return tables.isPresent() && tables.get().holds(connection, entry);
  }

  Optional<Dictionary> find(Connection connection, String id) throws SQLException {
    Optional<Dictionary> found = zstd().find(connection, id);
    Optional<CodecTables> models = found.isPresent() ? Optional.empty() : models(connection);
    return models.isPresent() ? models.get().find(connection, id) : found;
  }

  /** See {@link CodecTables#store}. */
  boolean store(Connection connection, Dictionary dictionary) throws SQLException {
    Entry entry = dictionary.entry();
    for (CodecTables other : readable(connection)) {
      if (other.codec() != entry.codec()) {
        other.requireFree(connection, entry);
      }
    }
    boolean written = of(connection, entry.codec()).store(connection, dictionary);
    if (written) {
      cacheForSqlFunctions(connection, entry.id());
    }
    return written;
  }

  /** The functions are only slower without, so a failure must not cost the dictionary. */
  private void cacheForSqlFunctions(Connection connection, String id) {
    try {
      Transaction.guarded(
          connection,
          same -> {
            dialect.cacheForSqlFunctions(same, schema, id);
            return id;
          });
    } catch (SQLException e) {
      System.getLogger("io.blobpress")
          .log(
              Level.WARNING,
              "Dictionary {0} was not cached for the SQL functions: {1}. To cache it, install them again.",
              id,
              Sql.summary(e));
    }
  }
}
