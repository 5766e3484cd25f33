package io.blobpress.column;

import static java.util.Objects.requireNonNull;

import io.blobpress.BlobpressException;
import io.blobpress.DatabaseException;
import io.blobpress.DictionaryException;
import io.blobpress.column.internal.keys.KeyedColumn;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Removes a dictionary, and with it the fragments of rows that it holds, while the application
 * runs. It stops the dictionary's use, waits for the nodes and their transactions, moves the rows
 * that need it, searches the whole database for any that is left, and only then deletes it. It
 * works for phrase models too.
 *
 * <p>It keeps no state: after a kill or a refusal every row is readable, and it can be run again.
 * Backups and exports from before still hold the dictionary, and their rows still need it.
 */
public final class Retirement {
  private final String id;
  private final Duration nodeRefresh;
  private final List<Column> columns;
  private Duration transactionTimeout = Duration.ofMinutes(5);
  private double rowsPerSecond = Double.POSITIVE_INFINITY;
  private Consumer<String> onStep = step -> {};

  private Retirement(String id, Duration nodeRefresh, List<Column> columns) {
    this.id = id;
    this.nodeRefresh = nodeRefresh;
    this.columns = columns;
  }

  /**
   * Prepares to retire a dictionary.
   *
   * @param nodeRefresh the longest {@code dictionaryRefresh} of any node that writes rows
   * @param columns those that used it. Its rows are rewritten by each column's profile.
   * @throws IllegalArgumentException if there are no columns, or they are not of one {@code
   *     Blobpress} and one data source
   */
  public static Retirement of(String dictionaryId, Duration nodeRefresh, List<Column> columns) {
    if (!dictionaryId.matches("\\p{XDigit}{8}")) {
      throw new IllegalArgumentException(
          "a dictionary id is eight hex digits; list the dictionaries for their ids");
    }
    if (columns.stream()
            .map(Column::keyed)
            .map(each -> List.of(each.press(), each.dataSource()))
            .distinct()
            .count()
        != 1) {
      throw new IllegalArgumentException(
          "name the columns that used the dictionary, all of one Blobpress and one data source");
    }
    return new Retirement(dictionaryId.toLowerCase(Locale.ROOT), nodeRefresh, List.copyOf(columns));
  }

  /**
   * Sets how long it waits for open transactions to end before it refuses; 5 minutes by default.
   */
  public Retirement transactionTimeout(Duration timeout) {
    transactionTimeout = requireNonNull(timeout, "timeout");
    return this;
  }

  /** Limits the rows read in a second while rows are moved. */
  public Retirement rowsPerSecond(double rows) {
    rowsPerSecond = rows;
    return this;
  }

  /** Sets what is told of each step as it begins, in a sentence. */
  public Retirement onStep(Consumer<String> listener) {
    onStep = requireNonNull(listener, "listener");
    return this;
  }

  /**
   * Does it all on this thread, which takes five refresh intervals or more.
   *
   * @return the rows that were moved
   * @throws DictionaryException if there is no such dictionary, it is not sure that no row needs
   *     it, a node has stored it again, or the thread was interrupted
   * @throws DatabaseException if the database fails, or keeps a table, a row or a transaction from
   *     this user
   */
  public long run() {
    List<Recompression> jobs = columns.stream().map(this::job).toList();
    for (Column column : columns) {
      if (!column.keyed().sharesDictionaries()) {
        throw kept(column + " is in a schema or database with other dictionaries", null);
      }
    }
    KeyedColumn any = columns.get(0).keyed();
    AtomicLong moved = new AtomicLong();
    any.press()
        .dictionaries()
        .retire(
            id,
            any.dataSource(),
            nodeRefresh,
            transactionTimeout,
            onStep,
            () -> moved.set(move(jobs)));
    return moved.get();
  }

  /** A value that passed for plain would be packed again, and its header hidden from the search. */
  private Recompression job(Column column) {
    return column
        .withProfile(column.profile().with(settings -> settings.read()))
        .recompress()
        .onlyRowsOf(id)
        .rowsPerSecond(rowsPerSecond);
  }

  private long move(List<Recompression> jobs) {
    long moved = 0;
    for (int i = 0; i < jobs.size(); i++) {
      onStep.accept("Moving the rows of " + columns.get(i) + ".");
      JobReport report = jobs.get(i).run();
      moved += report.rewritten();
      if (!report.failures().isEmpty()) {
        BlobpressException first = report.failures().get(0).error();
        throw kept(
            "%s of the rows could not be moved. The first is %s"
                .formatted(report.failed(), first.getMessage()),
            first);
      }
    }
    return moved;
  }

  private DictionaryException kept(String reason, @Nullable Throwable cause) {
    return new DictionaryException("dictionary " + id + " is kept, since " + reason, cause);
  }
}
