package io.blobpress.column;

import static io.blobpress.TrainingResult.Outcome.TOO_FEW_SAMPLES;
import static java.util.Objects.requireNonNull;

import io.blobpress.Blobpress;
import io.blobpress.BlobpressException;
import io.blobpress.DatabaseException;
import io.blobpress.DictionaryException;
import io.blobpress.Profile;
import io.blobpress.TrainingResult;
import io.blobpress.column.internal.keys.KeyedColumn;
import io.blobpress.column.internal.keys.KeyedTable;
import io.blobpress.column.internal.keys.RowKey;
import io.blobpress.column.internal.sampling.TrainingSet;
import io.blobpress.column.internal.sampling.ValueSampler;
import io.blobpress.internal.sql.Identifier;
import io.blobpress.internal.sql.SqlFunction;
import io.blobpress.internal.sql.Table;
import io.blobpress.internal.sql.TableColumn;
import io.blobpress.internal.sql.Transaction;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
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
 * <p>Its work borrows one connection at a time, for one short transaction of its own. A failure of
 * the database is a {@link DatabaseException}. Only {@link #recompress()} and {@link #train()}
 * write; the rest works on a read-only connection. The first of those two logs a warning if the
 * column is in a unique index, or its table in a publication that lacks the dictionary tables.
 */
public final class Column {
  private final KeyedColumn column;

  /** Shared with the copies that {@link #withProfile} makes. */
  private final AtomicBoolean warned;

  private Column(KeyedColumn column, AtomicBoolean warned) {
    this.column = column;
    this.warned = warned;
  }

  /**
   * Finds a binary, text or JSON column. Its profile is the one named as the table is written here,
   * without the schema.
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
    Profile profile = press.profile(Identifier.withoutSchema(table));
    SqlFunction<Connection, KeyedColumn> find =
        connection -> {
          Table found = Table.resolve(connection, table);
          TableColumn value = found.valueColumn(valueColumn);
          KeyedTable keyed = KeyedTable.resolve(connection, found, List.of(keyColumns));
          if (keyed.key().stream().anyMatch(part -> part.column().equals(value))) {
            throw new IllegalArgumentException(
                "column "
                    + value.name()
                    + " is part of the key; name another key or another column");
          }
          return new KeyedColumn(press, profile, dataSource, keyed, value);
        };
    try {
      return new Column(Transaction.run(dataSource, find), new AtomicBoolean());
    } catch (SQLException e) {
      throw new DatabaseException(e);
    }
  }

  /** Returns this column with another profile of the same {@link Blobpress}. */
  public Column withProfile(Profile newProfile) {
    return new Column(column.withProfile(requireNonNull(newProfile, "profile")), warned);
  }

  /** Returns the profile that values are read and written by. */
  public Profile profile() {
    return column.profile();
  }

  /** Returns whether the column is text or JSON, and so cannot hold compressed bytes. */
  public boolean holdsText() {
    return column.value().holdsText();
  }

  /**
   * Reads a key as {@link Key#toString()} writes it. The first values of a composite key are enough
   * to bound a range.
   *
   * @throws IllegalArgumentException if the text does not fit the key's columns
   */
  public Key parseKey(String text) {
    return new Key(column.table().check(RowKey.parse(text, column.table().key().size()), false));
  }

  /**
   * Draws stored values from across the whole table: at most 20,000 rows and 32 MiB, in a time that
   * does not grow with the table.
   */
  public ColumnSample sample() {
    List<byte[]> values = new ArrayList<>();
    ValueSampler.Totals totals = new ValueSampler(column).sample(values);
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
        new TrainingSet(column, (key, error) -> failures.add(new RowFailure(new Key(key), error)));
    return new ColumnTraining(values.train(), values.unreadable(), failures.stream().findFirst());
  }

  /**
   * Returns a job that rewrites the column in the profile's current settings while it is in use.
   */
  public Recompression recompress() {
    return new Recompression(column, this::warnOfSchema);
  }

  /** Returns a job that decodes every value, and reports the keys of those that fail. */
  public Scan verify() {
    return scan((key, original) -> {});
  }

  /**
   * Like {@link #verify()}, and hands over the original bytes of each row in key order, or null for
   * SQL NULL. No connection is held meanwhile. An exception from {@code action} ends the job.
   */
  public Scan scan(BiConsumer<Key, byte @Nullable []> action) {
    return new Scan(column, requireNonNull(action, "action"));
  }

  /** Returns {@code table.column}. */
  @Override
  public String toString() {
    return column.toString();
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
