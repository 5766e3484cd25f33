package io.blobpress.column;

import static java.util.Objects.requireNonNull;

import io.blobpress.Blobpress;
import io.blobpress.BlobpressException;
import io.blobpress.DatabaseException;
import io.blobpress.Dictionaries;
import io.blobpress.Profile;
import io.blobpress.SerializationException;
import io.blobpress.ValueTooLargeException;
import io.blobpress.internal.Fault;
import io.blobpress.internal.envelope.Header;
import io.blobpress.internal.sql.Cell;
import io.blobpress.internal.sql.Identifier;
import io.blobpress.internal.sql.SqlFunction;
import io.blobpress.internal.sql.Table;
import io.blobpress.internal.sql.TableColumn;
import io.blobpress.internal.sql.Transaction;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * One column of stored values in H2, PostgreSQL or MariaDB, and the work that can be done on all of
 * it. It is immutable and thread-safe.
 *
 * <p>Its work borrows one connection at a time, for one short transaction of its own. A failure of
 * the database is a {@link DatabaseException}. Only {@link #recompress()} and {@link #train()}
 * write; the rest works on a read-only connection. The first of those two logs a warning if the
 * column is in a unique index, or its table in a publication that lacks the dictionary tables.
 */
public final class Column {
  private final Blobpress press;
  private final Profile profile;
  private final DataSource dataSource;
  private final KeyedTable table;
  private final TableColumn value;
  private final SchemaWarnings warnings;

  private Column(
      Blobpress press,
      Profile profile,
      DataSource dataSource,
      KeyedTable table,
      TableColumn value,
      SchemaWarnings warnings) {
    this.press = press;
    this.profile = profile;
    this.dataSource = dataSource;
    this.table = table;
    this.value = value;
    this.warnings = warnings;
  }

  /**
   * Finds a binary, text or JSON column. Its profile is the one named as the table is written here,
   * without the schema.
   *
   * @param table {@code TABLE} or {@code SCHEMA.TABLE}. Names match in any case, unless they are in
   *     double quotes.
   * @param keyColumns the columns of a unique index in its order; none for the primary key
   * @throws DatabaseException if the table or a column is missing, or the key is not unique
   */
  public static Column of(
      Blobpress press,
      DataSource dataSource,
      String table,
      String valueColumn,
      String... keyColumns) {
    Profile profile = press.profile(Identifier.withoutSchema(table));
    return transaction(
        dataSource,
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
          return new Column(press, profile, dataSource, keyed, value, new SchemaWarnings());
        });
  }

  /** Returns this column with another profile of the same {@link Blobpress}. */
  public Column withProfile(Profile newProfile) {
    return new Column(
        press, requireNonNull(newProfile, "profile"), dataSource, table, value, warnings);
  }

  /** Returns the profile that values are read and written by. */
  public Profile profile() {
    return profile;
  }

  /** Returns whether the column is text or JSON, and so cannot hold compressed bytes. */
  public boolean holdsText() {
    return value.holdsText();
  }

  /**
   * Reads a key as {@link Key#toString()} writes it. The first values of a composite key are enough
   * to bound a range.
   *
   * @throws IllegalArgumentException if the text does not fit the key's columns
   */
  public Key parseKey(String text) {
    return table.check(Key.parse(text, table.key().size()), false);
  }

  /**
   * Draws stored values from across the whole table: at most 20,000 rows and 32 MiB, in a time that
   * does not grow with the table.
   */
  public ColumnSample sample() {
    return new Sampler(this).sample();
  }

  /**
   * Trains a dictionary for the profile on values from across the whole table, and publishes it if
   * it is better than the present choice. Values that the profile cannot read are left out.
   *
   * @throws BlobpressException if there are values and the profile can read none of them
   */
  public ColumnTraining train() {
    warnOfSchema();
    return new TrainingSet(this).train(press.dictionaries());
  }

  /**
   * Returns a job that rewrites the column in the profile's current settings while it is in use.
   */
  public Recompression recompress() {
    return new Recompression(this);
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
    return new Scan(this, requireNonNull(action, "action"));
  }

  /** Returns {@code table.column}. */
  @Override
  public String toString() {
    return table.table().name() + "." + value.name();
  }

  void warnOfSchema() {
    warnings.give(this);
  }

  KeyedTable table() {
    return table;
  }

  TableColumn value() {
    return value;
  }

  Dictionaries dictionaries() {
    return press.dictionaries();
  }

  /** The dictionary that a value which this column's profile wrote needs. */
  Optional<String> dictionaryOf(byte[] stored) {
    boolean base64Envelope = stored.length > 2 && stored[0] == 'w' && stored[1] == 'd';
    try {
      return Header.hasMagic(stored) || base64Envelope
          ? press.inspect(stored).dictionaryId()
          : Optional.empty();
    } catch (BlobpressException plainText) {
      return Optional.empty();
    }
  }

  int maxValueSize() {
    return press.maxValueSize();
  }

  /** Reads a stored value, or null for SQL NULL. */
  byte @Nullable [] stored(ResultSet row, int index) throws SQLException {
    try {
      Cell cell = Cell.read(row, index, maxValueSize());
      return cell == null ? null : cell.bytes();
    } catch (Fault e) {
      throw e.kind() == Fault.Kind.TOO_LARGE
          ? new ValueTooLargeException(e.getMessage(), null).diagnosed(e.diagnosis())
          : new SerializationException(e.getMessage(), null);
    }
  }

  DataSource dataSource() {
    return dataSource;
  }

  <T> T transaction(SqlFunction<Connection, T> work) {
    return transaction(dataSource, work);
  }

  private static <T> T transaction(DataSource dataSource, SqlFunction<Connection, T> work) {
    try {
      return Transaction.run(dataSource, work);
    } catch (SQLException e) {
      throw new DatabaseException(e);
    }
  }
}
