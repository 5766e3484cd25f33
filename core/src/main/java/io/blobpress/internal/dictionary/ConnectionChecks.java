package io.blobpress.internal.dictionary;

import io.blobpress.internal.Fault;
import io.blobpress.internal.sql.Dialect;
import io.blobpress.internal.sql.LibraryTables;
import io.blobpress.internal.sql.SqlFunction;
import io.blobpress.internal.sql.Transaction;
import java.lang.ref.WeakReference;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Remembers, for each physical connection that rows are written on, which dictionary tables it
 * leads to and which dictionaries they hold. A yes stands until {@link #forget}; a no is asked
 * again after {@link #askAgain}, and so is a yes from another database, which no refresh watches.
 */
final class ConnectionChecks {
  private static final long ACTIVE_FOR_MILLIS = 1_000;

  private final DictionaryStore store;
  private final Map<Object, Session> sessions = Collections.synchronizedMap(new WeakHashMap<>());
  private volatile Object round = new Object();

  ConnectionChecks(DictionaryStore store) {
    this.store = store;
  }

  /** What is known of the database that a connection is in at this moment. */
  Findings of(Destination to) {
    try {
      return sessions
          .computeIfAbsent(Dialect.physical(to.connection()), physical -> new Session())
          .findings(to);
    } catch (SQLException e) {
      return new Findings(null);
    }
  }

  void askAgain() {
    round = new Object();
  }

  void forget() {
    sessions.clear();
  }

  /** Runs a look-up inside the caller's transaction, and takes a failure for a no. */
  private static <T> Optional<T> ask(Connection connection, SqlFunction<Connection, T> question) {
    try {
      return Optional.of(Transaction.guarded(connection, question));
    } catch (SQLException e) {
      if (String.valueOf(e.getSQLState()).startsWith("40")) {
        throw new Fault(
            Fault.Kind.DICTIONARY,
            "the database rolled the transaction back while a dictionary was looked up; run it again",
            e);
      }
      return Optional.empty();
    }
  }

  /**
   * Where there is one writer, a look-up would turn a transaction that starts with its write into
   * one that has read, which cannot wait for the lock. If this fails, that write will say why.
   */
  private static void lockBeforeAsking(Destination to) {
    try {
      if (to.writesNext() && !to.connection().getAutoCommit()) {
        new LibraryTables(null).lockForWriting(to.connection(), DictionaryTables.NAME);
      }
    } catch (SQLException notNow) {
      // The look-up needs no lock.
    }
  }

  /** One physical connection. It must not refer to it strongly, or it would never be dropped. */
  private final class Session {
    private final Map<String, Findings> bySchema = new HashMap<>();
    private @Nullable Dialect dialect;
    private boolean schemaMatters;
    private WeakReference<@Nullable Statement> askedFor = new WeakReference<>(null);
    private String schema = "";

    Findings findings(Destination to) throws SQLException {
      String key = schema(to.connection(), to.statement());
      Findings known = bySchema.get(key);
      if (known == null || (known.place == null && known.askedIn != round)) {
        lockBeforeAsking(to);
        known = new Findings(ask(to.connection(), store::placeOfRows).orElse(null));
        bySchema.put(key, known);
      }
      return known;
    }

    /** A pool may give one connection to several tenants in turn, each in a schema of its own. */
    private String schema(Connection connection, @Nullable Statement statement)
        throws SQLException {
      if (dialect == null) {
        Dialect found = Dialect.of(connection);
        schemaMatters =
            !found.currentSchemaIsQueried(connection)
                || found.librarySchema().isEmpty() // Each schema is a database of its own.
                || ask(connection, c -> LibraryTables.isInSeveralSchemas(c, DictionaryTables.NAME))
                    .orElse(true);
        dialect = found;
      }
      if (schemaMatters && (statement == null || askedFor.get() != statement)) {
        schema = String.valueOf(dialect.currentSchema(connection));
        if (dialect.currentSchemaIsQueried(connection)) {
          askedFor = new WeakReference<>(statement);
        }
      }
      return schema;
    }
  }

  /** What one connection has told of one schema. */
  final class Findings {
    private final @Nullable Place place;
    private final Map<String, Boolean> held = new HashMap<>();
    private final Map<String, Long> seenActiveAt = new HashMap<>();
    private Object askedIn = round;

    private Findings(@Nullable Place place) {
      this.place = place;
    }

    /** The dictionary tables there, if there are any. */
    @Nullable Place place() {
      return place;
    }

    boolean holds(Dictionary dictionary, Destination to, boolean atHome) {
      if (!atHome && askedIn != round) {
        held.clear();
      }
      Boolean known = held.get(dictionary.id());
      if (known != null && (known || askedIn == round)) {
        return known;
      }
      lockBeforeAsking(to);
      return holdsNow(dictionary.entry(), to.connection());
    }

    /** For a node whose view is outdated: whether some profile still writes with it. */
    boolean isActive(Entry entry, Destination to) {
      long now = System.currentTimeMillis();
      if (Math.abs(now - seenActiveAt.getOrDefault(entry.id(), 0L)) < ACTIVE_FOR_MILLIS) {
        return true;
      }
      lockBeforeAsking(to);
      boolean active =
          place != null
              && ask(
                      to.connection(),
                      c -> place.tables().of(c, entry.codec()).isActive(c, entry.id()))
                  .orElse(false);
      seenActiveAt.put(entry.id(), active ? now : 0);
      return active;
    }

    boolean holdsNow(Entry entry, Connection connection) {
      if (place == null) {
        return false;
      }
      if (askedIn != round) {
        held.values().removeIf(yes -> !yes);
        askedIn = round;
      }
      boolean holds = ask(connection, c -> place.tables().holds(c, entry)).orElse(false);
      held.put(entry.id(), holds);
      return holds;
    }
  }
}
