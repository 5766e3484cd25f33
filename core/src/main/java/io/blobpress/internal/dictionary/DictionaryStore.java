package io.blobpress.internal.dictionary;

import static java.util.Objects.requireNonNull;

import io.blobpress.internal.sql.Dialect;
import io.blobpress.internal.sql.LibraryTables;
import io.blobpress.internal.sql.SqlFunction;
import io.blobpress.internal.sql.Table;
import io.blobpress.internal.sql.Transaction;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLSyntaxErrorException;
import java.sql.SQLTimeoutException;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * The dictionary tables of one data source. Their transactions run on the store's own thread, so a
 * data source that hands each thread its current transaction, as Spring's proxy does, can never tie
 * a dictionary to the fate of a caller's.
 */
public final class DictionaryStore {
  /** Work on the tables, inside one transaction. */
  interface Work<T> {
    T run(DictionaryTables tables, Connection connection) throws SQLException;
  }

  /** Each lost race means that another node has won, so a few attempts are enough. */
  private static final int MAX_ATTEMPTS = 10;

  static final Duration TIMEOUT = Duration.ofSeconds(60);

  private final DataSource dataSource;
  private final boolean separate;
  private final @Nullable String schema;
  private final ScheduledThreadPoolExecutor thread =
      new ScheduledThreadPoolExecutor(1, Threads.daemons("blobpress-dictionaries"));
  private volatile @Nullable Place home;
  private volatile @Nullable Long borrowingSince;

  /** {@code separate} says that rows are in another database on purpose. */
  public DictionaryStore(DataSource dataSource, @Nullable String schema, boolean separate) {
    this.separate = separate;
    this.dataSource = dataSource;
    this.schema = schema;
    thread.setRemoveOnCancelPolicy(true);
    thread.setExecuteExistingDelayedTasksAfterShutdownPolicy(false);
  }

  boolean isSeparate() {
    return separate;
  }

  /** Where the store's own connection led the last time; null before the tables were found. */
  @Nullable Place home() {
    return home;
  }

  /** Whether the store's connections still lead to a place, or to what has taken over from it. */
  boolean isAt(Place earlier) {
    Place now = home;
    return now != null && now.continues(earlier);
  }

  /** Looks where the store's connections lead now. */
  Place findHome() throws SQLException {
    return call(TIMEOUT, () -> transaction((tables, connection) -> requireNonNull(home)));
  }

  DataSource dataSource() {
    return dataSource;
  }

  /** Like {@link #placeOf}, but a tenant's own tables outrank those of a named schema. */
  Place placeOfRows(Connection connection) throws SQLException {
    return schema != null && LibraryTables.isVisible(connection, DictionaryTables.NAME)
        ? Place.of(connection, DictionaryTables.locate(connection, null))
        : placeOf(connection);
  }

  /** False for a schema with other dictionary tables, and for one that is another database. */
  boolean serves(Connection connection, String rowsSchema) throws SQLException {
    Place known = home;
    Optional<Table> own =
        new LibraryTables('"' + rowsSchema.replace("\"", "\"\"") + '"')
            .find(connection, DictionaryTables.NAME);
    return known == null
        || own.map(table -> table.sql().equals(known.tables().dictionaries()))
            .orElse(schema != null || known.tables().dialect().librarySchema().isPresent());
  }

  /** The tables that a connection finds by itself; failing that, the store's in its database. */
  Place placeOf(Connection connection) throws SQLException {
    try {
      return Place.of(connection, DictionaryTables.locate(connection, schema));
    } catch (SQLSyntaxErrorException notFound) {
      Place known = home;
      if (known != null
          && known.tables().dialect().librarySchema().isPresent()
          && known.tables().dialect().equals(Dialect.of(connection))
          && known.isSame(Place.of(connection, known.tables()))) {
        return known;
      }
      throw notFound;
    }
  }

  /**
   * Runs a task on the store's thread and waits for it. A task that times out is not started later.
   */
  <T> T call(Duration timeout, Callable<T> task) throws SQLException {
    Future<T> result;
    try {
      result = thread.submit(task);
    } catch (RejectedExecutionException e) {
      throw new SQLException("this Blobpress is closed", e);
    }
    try {
      return result.get(timeout.toMillis(), TimeUnit.MILLISECONDS);
    } catch (ExecutionException e) {
      if (e.getCause() instanceof SQLException cause) {
        throw cause;
      }
      throw e.getCause() instanceof RuntimeException cause
          ? cause
          : new IllegalStateException(e.getCause());
    } catch (TimeoutException e) {
      result.cancel(false);
      throw new SQLTimeoutException(
          "the dictionary tables gave no answer in time; is the database down, or are all of the"
              + " pool's connections in use?",
          e);
    } catch (CancellationException e) {
      throw new SQLException("this Blobpress is closed", e);
    } catch (InterruptedException e) {
      result.cancel(false);
      Thread.currentThread().interrupt();
      throw new SQLException("interrupted while waiting for the dictionary tables", e);
    }
  }

  void every(Duration interval, Runnable task) {
    long millis = interval.toMillis();
    var unused = thread.scheduleWithFixedDelay(task, millis, millis, TimeUnit.MILLISECONDS);
  }

  void after(Duration delay, Runnable task) {
    if (!thread.isShutdown()) {
      var unused = thread.schedule(task, delay.toMillis(), TimeUnit.MILLISECONDS);
    }
  }

  /**
   * Runs {@code work}, and again if it collides with another node's. Only on the store's thread.
   */
  <T> T transaction(Work<T> work) throws SQLException {
    return retried(borrowed -> Transaction.run(borrowed, on -> work.run(locate(on), on)));
  }

  /** Like {@link #transaction}, for a write. Where there is one writer, it waits only so long. */
  <T> T write(Duration wait, Work<T> work) throws SQLException {
    SqlFunction<Connection, T> locked =
        connection -> {
          new LibraryTables(schema).lockForWriting(connection, DictionaryTables.NAME);
          return work.run(locate(connection), connection);
        };
    return retried(borrowed -> Transaction.runWaiting(borrowed, wait, locked));
  }

  private <T> T retried(SqlFunction<Connection, T> transaction) throws SQLException {
    try (Connection borrowed = borrow()) {
      for (int attempt = 1; ; attempt++) {
        try {
          return transaction.apply(borrowed);
        } catch (SQLException e) {
          Place known = home;
          if (attempt == MAX_ATTEMPTS || known == null || !known.tables().dialect().isConflict(e)) {
            throw e;
          }
        }
      }
    }
  }

  private Connection borrow() throws SQLException {
    borrowingSince = System.nanoTime();
    try {
      return dataSource.getConnection();
    } finally {
      borrowingSince = null;
    }
  }

  /** How long the store's thread has now been waiting for a connection. */
  Duration starvedFor() {
    Long since = borrowingSince;
    return since == null ? Duration.ZERO : Duration.ofNanos(System.nanoTime() - since);
  }

  /** Looks for a dictionary on a caller's connection, and leaves its transaction as it was. */
  Optional<Dictionary> find(Connection callers, String id) throws SQLException {
    return Transaction.guarded(
        callers,
        connection -> {
          Optional<Dictionary> found = placeOf(connection).tables().find(connection, id);
          return found.isPresent() || schema == null
              ? found
              : placeOfRows(connection).tables().find(connection, id);
        });
  }

  /** For a message that says where a dictionary was sought. */
  String describe() {
    return Objects.toString(home, "table " + DictionaryTables.NAME);
  }

  /** The tables stay the same while the URL does, whatever schema a tenant left a connection in. */
  private DictionaryTables locate(Connection connection) throws SQLException {
    Place known = home;
    DictionaryTables tables =
        known != null && known.url().equals(Place.urlOf(connection))
            ? known.tables()
            : DictionaryTables.locate(connection, schema);
    Place found = Place.of(connection, tables);
    if (!found.equals(known)) {
      home = found;
    }
    return tables;
  }

  /** Runs a last task on the store's thread, and ends that. */
  void close(Runnable last) {
    try {
      thread.execute(last);
    } catch (RejectedExecutionException closedBefore) {
      return;
    }
    Threads.stop(thread);
  }
}
