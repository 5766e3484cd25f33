package io.blobpress.column;

import io.blobpress.BlobpressException;
import io.blobpress.DatabaseException;
import io.blobpress.Profile;
import io.blobpress.ProfileBuilder;
import io.blobpress.column.internal.keys.KeyedColumn;
import io.blobpress.column.internal.rewriting.BatchRewriter;
import io.blobpress.column.internal.rewriting.RowPlanner;
import io.blobpress.column.internal.rewriting.RowWriter;
import io.blobpress.error.Diagnosis;
import io.blobpress.error.Diagnosis.Problem;
import io.blobpress.internal.foreign.DictionaryMention;
import io.blobpress.internal.sql.Condition;
import io.blobpress.internal.sql.RowSecurity;
import io.blobpress.internal.sql.Table;
import io.blobpress.internal.sql.TableColumn;
import io.blobpress.internal.sql.WriteLimit;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A job that rewrites a live column in its profile's current format, codec and dictionary; from
 * {@link Column#recompress()}.
 *
 * <p>It never overwrites a concurrent write. Each new value is decoded and compared with the old
 * one, and read back from the database before the commit. Rows that are current are not written, so
 * the job can be killed at any moment and run again.
 */
public final class Recompression extends ColumnJob<Recompression> {
  private final Runnable warnOfSchema;
  private final Table table;
  private final TableColumn value;
  private @Nullable TableColumn source;
  private boolean overwrite;
  private boolean neverErase;
  private boolean dryRun;
  private Predicate<byte[]> wanted = stored -> true;
  private Duration lockTimeout = Duration.ofSeconds(30);

  Recompression(KeyedColumn column, TextColumns text, Runnable warnOfSchema) {
    super(column, text);
    this.warnOfSchema = warnOfSchema;
    this.table = column.table().table();
    this.value = column.value();
  }

  /** Writes and locks nothing, and reports what a real run would do. */
  public Recompression dryRun() {
    dryRun = true;
    return this;
  }

  /**
   * Fills the column from another column of the same rows, of any type that {@link Column#of}
   * takes, which is not changed. The profile must read the source's formats; for ordinary text,
   * {@code plain}.
   *
   * <p>A row that has a value already keeps it. If that value is not its source's, the row is
   * reported as failed, unless {@link #overwrite()} is set. So after a complete run without
   * failures, the two columns agree. The run ends with a count of the rows that are still {@link
   * JobReport#unfilled() unfilled}, which is one query over its whole range.
   *
   * @throws DatabaseException if the table has no such column
   */
  public Recompression source(String column) {
    TableColumn found;
    try {
      found = table.sourceColumn(column);
    } catch (SQLException e) {
      throw new DatabaseException(e);
    }
    if (found.equals(value)) {
      throw new IllegalArgumentException(
          "column "
              + value.name()
              + " cannot be its own source; leave the source out to rewrite it in place");
    }
    source = text.toRead(found);
    return this;
  }

  /**
   * Lets the {@link #source} win where the two columns differ, SQL NULL included. This is safe only
   * while every writer still writes the source column. The report, also that of a dry run, counts
   * the values {@link JobReport#replaced() replaced} and {@link JobReport#erased() erased}.
   *
   * @see #neverErase()
   */
  public Recompression overwrite() {
    overwrite = true;
    return this;
  }

  /**
   * Keeps {@link #overwrite()} from setting a value to SQL NULL. A row with a value and no source
   * is then kept and reported as failed, since that value may be the only copy.
   */
  public Recompression neverErase() {
    neverErase = true;
    return this;
  }

  /**
   * Sets how long a batch waits for rows that other transactions have locked, before it reports
   * them as failed and moves on; 30 seconds by default. It holds no lock while it waits.
   */
  public Recompression lockTimeout(Duration timeout) {
    if (timeout.isNegative()) {
      throw new IllegalArgumentException("lockTimeout must not be negative, but is " + timeout);
    }
    lockTimeout = timeout;
    return this;
  }

  /** Leaves alone every value that does not need this dictionary. */
  Recompression onlyRowsOf(String dictionaryId) {
    wanted = new DictionaryMention(dictionaryId);
    return this;
  }

  @Override
  Steps start(KeyedColumn shared, JobCounters counters, long maxBytes, BooleanSupplier stopped) {
    if (overwrite && source == null) {
      throw new IllegalArgumentException(
          "overwrite needs a source column; name one, or leave it out");
    }
    Profile profile =
        column.sharesDictionaries() ? writing() : writing().with(ProfileBuilder::withoutDictionary);
    warnOfSchema.run();
    BatchRewriter rewriter =
        column.transaction(
            connection -> {
              WriteLimit limit = WriteLimit.of(connection, table, value);
              RowPlanner planner =
                  new RowPlanner(
                      column.withProfile(profile),
                      source,
                      overwrite,
                      overwrite && !neverErase,
                      wanted,
                      limit);
              RowWriter writer = dryRun ? null : RowWriter.open(connection, column, limit);
              Optional<RowSecurity> policies =
                  dryRun ? column.table().rowSecurity(connection) : Optional.empty();
              return new BatchRewriter(
                  shared,
                  planner,
                  writer,
                  policies.isEmpty() ? null : policies.get().notUpdatable(connection),
                  maxBytes,
                  lockTimeout,
                  stopped);
            });
    return new Steps(
        rewriter.planner().columns(),
        (rest, rows) -> rewriter.process(rest, rows, counters::add),
        range -> countUnfilled(range, counters));
  }

  /** The count uses neither the order of the keys nor any key that the walk met. */
  private void countUnfilled(Condition range, JobCounters counters) {
    if (source != null) {
      Condition unfilled =
          range.and(Condition.of(value.sql() + " IS NULL AND " + source.sql() + " IS NOT NULL"));
      counters.unfilled(column.transaction(on -> column.table().count(on, unfilled)), dryRun);
    }
  }

  private Profile writing() {
    if (value.kind() == TableColumn.Kind.LARGE_OBJECT) {
      throw new IllegalArgumentException(
          column + ": " + Table.largeObjectAdvice(table.sql(), value.sql()));
    }
    TableColumn read = source == null ? text.toRead(value) : source;
    if (value.isXml() || (source == null && read.isOnlyASource())) {
      throw new IllegalArgumentException(
          "%s holds %s and can only be read; add a binary column and recompress that with this one as its source"
              .formatted(column, value.isXml() ? "XML" : "numbers of large objects"));
    }
    Profile profile = text.toRead(read, column.profile());
    try {
      return value.holdsText() ? profile.with(ProfileBuilder::textColumn) : profile;
    } catch (IllegalArgumentException e) {
      String finding =
          "%s is of type %s and cannot hold compressed bytes"
              .formatted(column, column.value().typeName());
      String message =
          finding
              + "; add a binary column and recompress that with this one as its source, or write Base64";
      throw new IllegalArgumentException(
          message,
          new BlobpressException(message, e)
              .diagnosed(new Diagnosis(Problem.BYTES_FOR_TEXT_COLUMN, finding, List.of())));
    }
  }
}
