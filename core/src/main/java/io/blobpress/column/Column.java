package io.blobpress.column;

import static io.blobpress.TrainingResult.Outcome.TOO_FEW_SAMPLES;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.blobpress.Blobpress;
import io.blobpress.BlobpressException;
import io.blobpress.DatabaseException;
import io.blobpress.DictionaryException;
import io.blobpress.Profile;
import io.blobpress.TrainingResult;
import io.blobpress.column.internal.keys.KeyedColumn;
import io.blobpress.column.internal.keys.KeyedTable;
import io.blobpress.column.internal.keys.Lender;
import io.blobpress.column.internal.keys.RowKey;
import io.blobpress.column.internal.sampling.EqualRanges;
import io.blobpress.column.internal.sampling.TrainingSet;
import io.blobpress.column.internal.sampling.ValueSampler;
import io.blobpress.internal.sql.Identifier;
import io.blobpress.internal.sql.SqlFunction;
import io.blobpress.internal.sql.Table;
import io.blobpress.internal.sql.TableColumn;
import io.blobpress.internal.sql.Transaction;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLSyntaxErrorException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.function.Function;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * One column of stored values in H2, PostgreSQL, MariaDB, MySQL or SQLite, and the work that can be
 * done on all of it. It is immutable and thread-safe.
 *
 * <pre>{@code
 * Column column = Column.of(press, dataSource, "events", "payload", "id");
 * System.out.println(column.train().result().explanation());
 * JobReport report =
 *     column
 *         .recompress()
 *         .rowsPerSecond(5_000)
 *         .onFailure(failure -> System.err.println(failure.error().getMessage()))
 *         .run();
 * }</pre>
 *
 * <p>Its work borrows one connection at a time for each worker, for one short transaction of its
 * own. A failure of the database is a {@link DatabaseException}. Only {@link #recompress()} and
 * {@link #train()} write; the rest works on a read-only connection. The first of those two logs a
 * warning if the column is in a unique index, or its table in a publication that lacks the
 * dictionary tables.
 */
public final class Column {
  private static final int MOST_PARTS = 10_000;

  private final KeyedColumn column;

  /** Shared with the copies that {@link #withProfile} makes. */
  private final AtomicBoolean warned;

  private final TextColumns text;

  /** Why the rows cannot be walked, if the table has no key for that. */
  private final @Nullable SQLException noKey;

  private Column(
      KeyedColumn column, AtomicBoolean warned, TextColumns text, @Nullable SQLException noKey) {
    this.column = column;
    this.text = text;
    this.noKey = noKey;
    this.warned = warned;
  }

  /**
   * Finds a binary, text or JSON column, or one of PostgreSQL's types {@code xml} and {@code oid},
   * which can only be read. The values of the latter are its large objects. Its profile is the one
   * named as the table is written here, without the schema.
   *
   * @param table {@code TABLE} or {@code SCHEMA.TABLE}. Names match in any case, unless they are in
   *     double quotes.
   * @param keyColumns the columns of a unique index in its order; none for the primary key
   * @throws DatabaseException if the table or a column is missing, or the key is not unique
   * @throws IllegalArgumentException if a name is malformed, or the column is part of the key
   */
  public static Column of(
      Blobpress press,
      DataSource dataSource,
      String table,
      String valueColumn,
      String... keyColumns) {
    Column found = find(press, dataSource, table, valueColumn, keyColumns);
    found.requireKey();
    return found;
  }

  /**
   * Like {@link #of}, for a table or view that may have no usable primary key. Without one, {@link
   * #sample()} and {@link #train()} still work, and the jobs are refused.
   */
  public static Column forSampling(
      Blobpress press, DataSource dataSource, String table, String valueColumn) {
    return find(press, dataSource, table, valueColumn);
  }

  private static Column find(
      Blobpress press,
      DataSource dataSource,
      String table,
      String valueColumn,
      String... keyColumns) {
    Profile profile = press.profile(Identifier.withoutSchema(table));
    SqlFunction<Connection, Column> find =
        connection -> {
          Table found = Table.resolve(connection, table);
          TableColumn value = found.sourceColumn(valueColumn);
          TextColumns text =
              new TextColumns(found.dialect().latin1Columns(connection, found), null);
          KeyedTable keyed;
          SQLException noKey = null;
          try {
            keyed = KeyedTable.resolve(connection, found, List.of(keyColumns));
          } catch (SQLSyntaxErrorException e) {
            if (keyColumns.length > 0) {
              throw e;
            }
            keyed = KeyedTable.withoutKey(found);
            noKey = e;
          }
          if (keyed.key().stream().anyMatch(part -> part.column().equals(value))) {
            throw new IllegalArgumentException(
                "column "
                    + value.name()
                    + " is part of the key; name another key or another column");
          }
          KeyedColumn column =
              new KeyedColumn(press, profile, dataSource, Lender.of(dataSource), keyed, value);
          return new Column(column, new AtomicBoolean(), text, noKey);
        };
    try {
      return Transaction.run(dataSource, find);
    } catch (SQLException e) {
      throw new DatabaseException(e);
    }
  }

  /** Returns this column with another profile of the same {@link Blobpress}. */
  public Column withProfile(Profile newProfile) {
    return new Column(
        column.withProfile(requireNonNull(newProfile, "profile")), warned, text, noKey);
  }

  /**
   * Returns this column, with the meaning of numbers in it settled; or of those in its {@link
   * Recompression#source source}, in a job that has one. Until then, work on a text column that
   * holds the number of an existing large object is refused. Other types are not affected.
   *
   * @throws IllegalArgumentException for {@code FOLLOW} on another database than PostgreSQL
   */
  public Column withLargeObjects(LargeObjects meaning) {
    if (requireNonNull(meaning, "meaning") == LargeObjects.FOLLOW
        && !column.table().dialect().numbersLargeObjects()) {
      throw new IllegalArgumentException(
          "only PostgreSQL has large objects to follow; leave that setting out");
    }
    return new Column(column, warned, new TextColumns(text.latin1(), meaning), noKey);
  }

  /** Returns the profile that values are read and written by. */
  public Profile profile() {
    return column.profile();
  }

  /** Returns whether the column is text, JSON or XML, and so cannot hold compressed bytes. */
  public boolean holdsText() {
    return column.value().holdsText() || column.value().isXml();
  }

  /** Returns whether the column only points to its values, and so cannot be rewritten in place. */
  public boolean holdsLargeObjects() {
    return text.toRead(column.value()).kind() == TableColumn.Kind.LARGE_OBJECT;
  }

  /** Returns whether the table has the unique key that the jobs need. */
  public boolean hasKey() {
    return noKey == null;
  }

  /**
   * Reads a key as {@link Key#toString()} writes it. The first values of a composite key are enough
   * to bound a range.
   *
   * @throws IllegalArgumentException if the text does not fit the key's columns
   */
  public Key parseKey(String text) {
    requireKey();
    return new Key(column.table().check(RowKey.parse(text, column.table().key().size()), false));
  }

  /**
   * Cuts the table into ranges with about equal numbers of rows, for jobs in several processes.
   * Within one process, {@link ColumnJob#workers} is simpler.
   *
   * <p>The ranges are in key order, and every possible key is in exactly one of them, so they also
   * cover rows that are inserted later. The database passes once over the key's index, in short
   * queries.
   *
   * @param parts from 1 to 10,000. A table with fewer rows gives fewer ranges, and at least one.
   */
  public List<KeyRange> split(int parts) {
    if (parts < 1 || parts > MOST_PARTS) {
      throw new IllegalArgumentException("parts must be from 1 to 10,000, but is " + parts);
    }
    requireKey();
    List<KeyRange> ranges = new ArrayList<>();
    Key after = null;
    for (RowKey cut : new EqualRanges(column, parts).cuts()) {
      Key upTo = new Key(cut);
      ranges.add(new KeyRange(after, upTo));
      after = upTo;
    }
    ranges.add(new KeyRange(after, null));
    return List.copyOf(ranges);
  }

  /**
   * Draws stored values from across the whole table: at most 20,000 rows and 32 MiB, in a time that
   * does not grow with the table. Without a key, only PostgreSQL keeps to that time.
   */
  public ColumnSample sample() {
    List<byte[]> values = new ArrayList<>();
    ValueSampler.Totals totals = new ValueSampler(toSample()).sample(values);
    Table table = column.table().table();
    long tableBytes = column.transaction(on -> table.dialect().bytesOnDisk(on, table));
    return new ColumnSample(
        List.copyOf(values),
        totals.sampledRows(),
        totals.oversizedRows(),
        totals.rows(),
        totals.values(),
        totals.storedBytes(),
        totals.diskBytes(),
        tableBytes == 0 ? OptionalLong.empty() : OptionalLong.of(tableBytes));
  }

  /**
   * Trains a dictionary for the profile on values from across the whole table, and publishes it if
   * it is better than the present choice. Values that the profile cannot read are left out.
   *
   * @throws BlobpressException if there are values and the profile can read none of them
   * @throws DictionaryException if there is no database for dictionaries
   */
  public ColumnTraining train() {
    warnOfSchema();
    if (!column.sharesDictionaries()) {
      String why = column.table().table().otherDictionariesWarning();
      TrainingResult none =
          new TrainingResult(profile().name(), TOO_FEW_SAMPLES, why, Optional.empty(), 0, 0, 0, 0);
      return new ColumnTraining(none, 0, Optional.empty());
    }
    List<RowFailure> failures = new ArrayList<>();
    TrainingSet values =
        new TrainingSet(
            toSample(), (key, error) -> failures.add(new RowFailure(new Key(key), error)));
    return new ColumnTraining(values.train(), values.unreadable(), failures.stream().findFirst());
  }

  /**
   * Returns a job that rewrites the column in the profile's current settings while it is in use.
   */
  public Recompression recompress() {
    requireKey();
    return new Recompression(column, text, this::warnOfSchema);
  }

  /** Returns a job that decodes every value, and reports the keys of those that fail. */
  public Scan verify() {
    return scan((key, original) -> {}, false);
  }

  /**
   * Like {@link #verify()}, and hands over the original bytes of each row in key order, or null for
   * SQL NULL. No connection is held meanwhile. An exception from {@code action} ends the job.
   */
  public Scan scan(BiConsumer<Key, byte @Nullable []> action) {
    return scan(requireNonNull(action, "action"), true);
  }

  private Scan scan(BiConsumer<Key, byte @Nullable []> action, boolean handsOver) {
    requireKey();
    KeyedColumn read = text.toRead(column);
    return new Scan(read, text, Scan.Reader.of(read.profile()::decode, action), handsOver);
  }

  /**
   * Like {@link #scan}, and hands over each value as {@link Profile#decodeText} reads it. A value
   * that is not valid text fails.
   */
  public Scan scanText(BiConsumer<Key, @Nullable String> action) {
    requireNonNull(action, "action");
    requireKey();
    KeyedColumn read = text.toRead(column);
    // A plain value of a text column is UTF-8 by now, whatever the profile's charset.
    boolean isText = holdsText() && !holdsLargeObjects();
    Function<byte[], String> decode =
        stored ->
            isText && Arrays.equals(read.profile().decode(stored), stored)
                ? new String(stored, UTF_8)
                : read.profile().decodeText(stored);
    return new Scan(read, text, Scan.Reader.of(decode, action), true);
  }

  /** Returns {@code table.column}. */
  @Override
  public String toString() {
    return column.toString();
  }

  KeyedColumn keyed() {
    return column;
  }

  private void requireKey() {
    if (noKey != null) {
      throw new DatabaseException(noKey);
    }
  }

  private KeyedColumn toSample() {
    text.checkSample(column);
    return text.toRead(column);
  }

  /** Warns, once, of what in the database a dictionary would break. */
  private void warnOfSchema() {
    if (warned.get()) {
      return;
    }
    Table table = column.table().table();
    List<String> warnings =
        column.transaction(
            connection -> {
              List<String> found =
                  new ArrayList<>(table.dialect().replicationWarnings(connection, table));
              table.uniqueValueWarning(connection, column.value()).ifPresent(found::add);
              if (!column.press().dictionaries().serves(connection, table.schema())) {
                found.add(table.otherDictionariesWarning());
              }
              return found;
            });
    if (!warned.getAndSet(true)) {
      warnings.forEach(
          text -> System.getLogger("io.blobpress").log(System.Logger.Level.WARNING, text));
    }
  }
}
