package io.blobpress;

import static java.util.Objects.requireNonNull;

import io.blobpress.BlobpressListener.Operation;
import io.blobpress.BlobpressListener.Outcome;
import io.blobpress.format.Codec;
import io.blobpress.format.Format;
import io.blobpress.internal.Fault;
import io.blobpress.internal.dictionary.AutoTraining;
import io.blobpress.internal.dictionary.Destination;
import io.blobpress.internal.envelope.TextMark;
import io.blobpress.internal.foreign.Unpacked;
import io.blobpress.internal.pipeline.Conversion;
import io.blobpress.internal.pipeline.Pipeline;
import io.blobpress.internal.pipeline.Settings;
import io.blobpress.internal.sql.Cell;
import io.blobpress.internal.sql.StoredParameter;
import io.blobpress.internal.text.ForeignText;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Values of one Java type in one profile: to their stored form and back, and into and out of plain
 * JDBC. It is thread-safe; get it from {@link Profile#type(Class)} and keep it.
 *
 * <pre>{@code
 * try (PreparedStatement insert =
 *     connection.prepareStatement("INSERT INTO carts (id, items) VALUES (1, ?)")) {
 *   type.set(insert, 1, items);
 *   insert.executeUpdate();
 * }
 * }</pre>
 *
 * <p>{@code byte[]} and {@code ByteBuffer} are stored as they are, {@code String} as text, and all
 * else through the profile's serializer. Every failure is a {@link BlobpressException}.
 *
 * @param <T> the Java type
 */
public final class CompressedType<T> {
  private final Settings settings;
  private final Pipeline pipeline;
  private final Conversion<T> conversion;
  private final ProfileEvents events;
  private final @Nullable AutoTraining autoTraining;
  private final int maxValueSize;

  CompressedType(
      Settings settings,
      Pipeline pipeline,
      Conversion<T> conversion,
      ProfileEvents events,
      @Nullable AutoTraining autoTraining,
      int maxValueSize) {
    this.settings = settings;
    this.pipeline = pipeline;
    this.conversion = conversion;
    this.events = events;
    this.autoTraining = autoTraining;
    this.maxValueSize = maxValueSize;
  }

  /**
   * Returns the stored form of a value, for a row in the database that holds the dictionaries. A
   * caller that has the row's connection should pass it to {@link #encode(Object, Connection)}. A
   * {@code ByteBuffer}'s position is not moved.
   *
   * @throws SerializationException if the value cannot be serialized, or would come back changed
   * @throws ValueTooLargeException if it is over the size limit
   */
  public byte[] encode(T value) {
    return write(value, null, null);
  }

  /**
   * Returns the stored form of a value that will be written on {@code connection}. It uses a
   * dictionary only if that connection's database holds it.
   *
   * @throws BlobpressException as {@link #encode(Object)} does
   */
  public byte[] encode(T value, Connection connection) {
    return write(value, null, new Destination(requireNonNull(connection, "connection"), null));
  }

  /**
   * Like {@link #encode(Object, Connection)}, for a value that was read from {@code replaced} and
   * takes its place. Properties of the old value that {@code T} does not know are kept.
   *
   * @throws BlobpressException as {@link #encode(Object)} does
   */
  public byte[] encodeReplacing(T value, byte[] replaced, Connection connection) {
    return write(
        value,
        requireNonNull(replaced, "replaced"),
        new Destination(requireNonNull(connection, "connection"), null));
  }

  private byte[] write(T value, byte @Nullable [] replaced, @Nullable Destination to) {
    requireNonNull(value, "value is null; store SQL NULL instead, as set() does");
    try {
      byte[] original =
          replaced == null
              ? conversion.toBytes(value)
              : conversion.toBytesReplacing(
                  value,
                  pipeline.unpack(replaced, settings.textColumn(), requireNonNull(to)::connection),
                  settings.textColumn());
      Pipeline.Packed packed = pipeline.pack(original, mark(original), to);
      byte[] stored = packed.stored();
      events.encoded(original.length, stored.length, outcome(original, packed));
      if (autoTraining != null) {
        pipeline.sample(autoTraining, original, stored, to);
      }
      return stored;
    } catch (Fault e) {
      throw events.failed(Operation.ENCODE, BlobpressException.of(e));
    }
  }

  /**
   * Returns the value of a stored form. A dictionary that is not in memory is loaded through the
   * pool; a caller that holds a connection should pass it to {@link #decode(byte[], Connection)}.
   *
   * @throws SerializationException if the value is intact but not of this type
   * @throws BlobpressException as {@link Profile#decode} does
   */
  public T decode(byte[] stored) {
    return decodeBytes(stored, null);
  }

  /**
   * Returns the value of a stored form, loading any dictionary that it needs on {@code connection}.
   *
   * @throws BlobpressException as {@link #decode(byte[])} does
   */
  public T decode(byte[] stored, Connection connection) {
    return decodeBytes(stored, () -> connection);
  }

  /**
   * Sets a statement's parameter to the stored form of {@code value}, or to SQL NULL for null.
   *
   * @throws BlobpressException as {@link #encode(Object)} does
   * @throws SQLException if the driver fails
   */
  public void set(PreparedStatement statement, int index, @Nullable T value) throws SQLException {
    byte[] stored =
        value == null
            ? null
            : write(value, null, new Destination(statement.getConnection(), statement));
    new StoredParameter(stored, bindsText()).bind(statement, index);
  }

  /** Returns whether {@link #set} binds a string, for a text or JSON column, and not bytes. */
  public boolean bindsText() {
    return settings.bindsText();
  }

  /**
   * Returns the value in the column with this label, or null for SQL NULL.
   *
   * @throws BlobpressException as {@link #decode(byte[])} does
   * @throws SQLException if the driver fails
   */
  public @Nullable T get(ResultSet row, String column) throws SQLException {
    return get(row, row.findColumn(column));
  }

  /**
   * Returns the value in a binary, text or JSON column, or null for SQL NULL. A failure names the
   * column.
   *
   * @throws BlobpressException as {@link #decode(byte[])} does
   * @throws SQLException if the driver fails
   */
  public @Nullable T get(ResultSet row, int column) throws SQLException {
    try {
      Cell cell = Cell.read(row, column, maxValueSize);
      return cell == null ? null : read(cell.bytes(), cell.text(), () -> Cell.connectionOf(row));
    } catch (Fault e) {
      throw events.failed(Operation.DECODE, BlobpressException.of(e).at(Cell.locate(row, column)));
    }
  }

  private Outcome outcome(byte[] original, Pipeline.Packed packed) {
    if (packed.withheld()) {
      return Outcome.DICTIONARY_NOT_IN_DATABASE;
    }
    if (packed.compressed()) {
      return packed.withDictionary() ? Outcome.COMPRESSED_WITH_DICTIONARY : Outcome.COMPRESSED;
    }
    if (settings.compression().codec() == Codec.STORED) {
      return Outcome.COMPRESSION_OFF;
    }
    return original.length < settings.compression().minSize()
        ? Outcome.TOO_SMALL
        : Outcome.INCOMPRESSIBLE;
  }

  /**
   * Returns the bytes that a value has before it is compressed, in a new array. A framework can
   * compare them to see whether a value has changed, and copy a value with {@link
   * #fromOriginalBytes}. Nothing is compressed, sampled or counted.
   *
   * @throws SerializationException if the value cannot be stored
   */
  public byte[] toOriginalBytes(T value) {
    try {
      byte[] original = conversion.toBytes(requireNonNull(value, "value"));
      return value instanceof byte[] ? original.clone() : original;
    } catch (Fault e) {
      throw BlobpressException.of(e);
    }
  }

  /**
   * Returns a new value from the bytes that {@link #toOriginalBytes} gave.
   *
   * @throws SerializationException if they are not a value of this type
   */
  public T fromOriginalBytes(byte[] original) {
    try {
      // Text from a text column is UTF-8, whatever the profile's charset.
      Unpacked plain = new Unpacked(original.clone(), Format.PLAIN, null, false, null);
      return conversion.fromBytes(plain, pipeline.writesExactUtf8());
    } catch (Fault e) {
      throw BlobpressException.of(e);
    }
  }

  /**
   * In a text, a leading U+FEFF is a character; in bytes, it is a file's byte-order mark. Telling
   * the two apart lets recompression keep the one's text and the other's bytes.
   */
  private TextMark mark(byte[] original) {
    return ForeignText.hasUtf8Mark(original) && !conversion.isText()
        ? TextMark.FOREIGN
        : TextMark.EXACT;
  }

  private T decodeBytes(byte[] stored, @Nullable Supplier<@Nullable Connection> connection) {
    requireNonNull(stored, "stored value is null; check for SQL NULL first, as get() does");
    try {
      return read(stored, settings.textColumn(), connection);
    } catch (Fault e) {
      throw events.failed(Operation.DECODE, BlobpressException.of(e));
    }
  }

  private T read(
      byte[] stored, boolean fromTextColumn, @Nullable Supplier<@Nullable Connection> connection) {
    Unpacked unpacked = pipeline.unpack(stored, fromTextColumn, connection);
    T value = conversion.fromBytes(unpacked, fromTextColumn);
    events.decoded(unpacked.bytes().length, stored.length);
    return value;
  }
}
