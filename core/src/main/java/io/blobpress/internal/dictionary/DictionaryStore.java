package io.blobpress.internal.dictionary;

import io.blobpress.internal.sql.Sql;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLTimeoutException;
import java.time.Duration;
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
public final class DictionaryStore implements AutoCloseable {
  /** Work on the tables, inside one transaction. */
  interface Work<T> {
    T run(DictionaryTables tables, Connection connection) throws SQLException;
  }

  /** Each lost race means that another node has won, so a few attempts are enough. */
  private static final int MAX_ATTEMPTS = 10;

  private final DataSource dataSource;
  private final @Nullable String schema;
  private final ScheduledThreadPoolExecutor thread =
      new ScheduledThreadPoolExecutor(1, Threads.daemons("blobpress-dictionaries"));
  private volatile @Nullable DictionaryTables tables;
  private volatile @Nullable Long borrowingSince;

  public DictionaryStore(DataSource dataSource, @Nullable String schema) {
    this.dataSource = dataSource;
    this.schema = schema;
    thread.setRemoveOnCancelPolicy(true);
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

  /**
   * Runs {@code work}, and again if it collides with another node's. Only on the store's thread.
   */
  <T> T transaction(Work<T> work) throws SQLException {
    try (Connection borrowed = borrow()) {
      for (int attempt = 1; ; attempt++) {
        try {
          return Sql.transaction(
              borrowed,
              connection -> {
                DictionaryTables located = tables(connection);
                tables = located;
                return work.run(located, connection);
              });
        } catch (SQLException e) {
          DictionaryTables located = tables;
          if (attempt == MAX_ATTEMPTS || located == null || !located.dialect().isConflict(e)) {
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
    return Sql.guarded(callers, connection -> tables(connection).find(connection, id));
  }

  /** For a message that says where a dictionary was sought. */
  String describe() {
    DictionaryTables located = tables;
    return "table " + (located == null ? "blobpress_dictionaries" : located.dictionaries());
  }

  private DictionaryTables tables(Connection connection) throws SQLException {
    DictionaryTables located = tables;
    return located != null ? located : DictionaryTables.locate(connection, schema);
  }

  @Override
  public void close() {
    Threads.stop(thread);
  }
}
