package io.blobpress;

import io.blobpress.BlobpressListener.Operation;
import io.blobpress.format.Codec;
import io.blobpress.internal.Fault;
import io.blobpress.internal.dictionary.AutoTraining;
import io.blobpress.internal.dictionary.Destination;
import io.blobpress.internal.envelope.TextMark;
import io.blobpress.internal.pipeline.Conversion;
import io.blobpress.internal.pipeline.Pipeline;
import io.blobpress.internal.pipeline.Resources;
import io.blobpress.internal.pipeline.Settings;
import io.blobpress.internal.pipeline.ValueRecompressor;
import io.blobpress.internal.sql.Cell;
import io.blobpress.internal.text.ForeignText;
import io.blobpress.serializer.Serializer;
import java.lang.reflect.Type;
import java.nio.charset.Charset;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A named set of settings, with its own dictionaries and statistics; as a rule, one for each
 * column. It is immutable and thread-safe. Any profile reads any envelope.
 *
 * <pre>{@code
 * CompressedType<List<Item>> type = press.profile("carts").type(new TypeRef<List<Item>>() {});
 * }</pre>
 */
public final class Profile {
  private final String name;
  private final ProfileBuilder source;
  private final Settings settings;
  private final Resources resources;
  private final Pipeline pipeline;
  private final ProfileEvents events;
  private final @Nullable AutoTraining autoTraining;
  private final Map<Type, CompressedType<?>> types = new ConcurrentHashMap<>();
  private final CompressedType<byte[]> bytes;
  private final CompressedType<String> text;

  Profile(
      String name,
      ProfileBuilder source,
      Resources resources,
      ProfileEvents events,
      @Nullable AutoTraining autoTraining) {
    this.name = name;
    this.source = source;
    this.settings = source.build();
    this.resources = resources;
    this.pipeline = new Pipeline(name, settings, resources);
    this.events = events;
    this.autoTraining = autoTraining;
    this.bytes = type(byte[].class);
    this.text = type(String.class);
  }

  /** Returns the name that this profile's dictionaries and statistics are kept under. */
  public String name() {
    return name;
  }

  /**
   * Returns the stored form of some bytes.
   *
   * @throws ValueTooLargeException if the value is over the size limit
   * @throws CodecUnavailableException if the codec's native library does not load
   */
  public byte[] encode(byte[] value) {
    return bytes.encode(value);
  }

  /**
   * Returns the original bytes of a stored value, with exactly one layer removed.
   *
   * @throws CorruptValueException if the value is cut, padded or damaged
   * @throws UnknownFormatException if it is in no format that the profile reads
   * @throws DictionaryException if its dictionary is missing or altered
   * @throws ValueTooLargeException if the value is over the size limit
   */
  public byte[] decode(byte[] stored) {
    return bytes.decode(stored);
  }

  /**
   * Returns the stored form of a text.
   *
   * @throws SerializationException if it holds half a surrogate pair
   * @throws ValueTooLargeException if the value is over the size limit
   * @throws CodecUnavailableException if the codec's native library does not load
   */
  public byte[] encodeText(String value) {
    return text.encode(value);
  }

  /**
   * Returns the text of a stored value.
   *
   * @throws SerializationException if the bytes are not valid text
   * @throws BlobpressException as {@link #decode} does
   */
  public String decodeText(byte[] stored) {
    return text.decode(stored);
  }

  /**
   * Returns the text of a stored value whose original bytes are in this charset, whatever the
   * profile or the envelope says. A byte-order mark outranks the charset.
   *
   * @throws SerializationException if the bytes are not valid text
   */
  public String decodeText(byte[] stored, Charset charset) {
    try {
      return new ForeignText(charset).decode(decode(stored), TextMark.FOREIGN);
    } catch (Fault e) {
      throw events.failed(Operation.DECODE, BlobpressException.of(e));
    }
  }

  /** Returns a typed encoder for a class, {@code String}, {@code byte[]} or {@code ByteBuffer}. */
  @SuppressWarnings("unchecked")
  public <T> CompressedType<T> type(Class<T> type) {
    return (CompressedType<T>) typeOf(type);
  }

  /** Returns a typed encoder for a generic type. */
  @SuppressWarnings("unchecked")
  public <T> CompressedType<T> type(TypeRef<T> type) {
    return (CompressedType<T>) typeOf(type.type());
  }

  /** Returns an encoder for a type known by reflection. Pass it only values of that type. */
  @SuppressWarnings("unchecked")
  public CompressedType<Object> type(Type type) {
    return (CompressedType<Object>) typeOf(type);
  }

  private CompressedType<?> typeOf(Type type) {
    return types.computeIfAbsent(
        type,
        key ->
            new CompressedType<>(
                settings,
                pipeline,
                Conversion.of(key, settings, pipeline),
                events,
                autoTraining,
                resources.envelopes().maxValueSize()));
  }

  /**
   * Returns a stored value in this profile's current format, codec and dictionary, checked against
   * the old one; or nothing if it is in them already.
   *
   * @throws BlobpressException as {@link #decode} and {@link #encode} do
   */
  public Optional<byte[]> recompress(byte[] stored) {
    try {
      return new ValueRecompressor(settings, pipeline)
          .recompress(new Cell(stored, settings.textColumn()), null);
    } catch (Fault e) {
      throw events.failed(Operation.ENCODE, BlobpressException.of(e));
    }
  }

  /**
   * Like {@link #recompress(byte[])}, for a binary, text or JSON column. SQL NULL gives nothing.
   *
   * @throws SQLException if the driver cannot read the column
   */
  public Optional<byte[]> recompress(ResultSet row, int column) throws SQLException {
    try {
      Cell cell = Cell.read(row, column, resources.envelopes().maxValueSize());
      Connection connection = Cell.connectionOf(row);
      return cell == null
          ? Optional.empty()
          : new ValueRecompressor(settings, pipeline)
              .recompress(
                  cell,
                  connection == null
                      ? null
                      : new Destination(connection, row.getStatement(), false));
    } catch (Fault e) {
      throw events.failed(Operation.ENCODE, BlobpressException.of(e).at(Cell.locate(row, column)));
    }
  }

  /**
   * Returns this profile with some settings changed, for one job. The copy shares its name,
   * dictionaries and statistics, and does not train automatically.
   *
   * @throws IllegalArgumentException if the settings conflict, or ask for automatic training
   */
  public Profile with(Consumer<ProfileBuilder> changes) {
    ProfileBuilder changed = source.derive(changes);
    if (changed.asksForAutoTraining()) {
      throw new IllegalArgumentException("autoTrain can only be set on the Blobpress builder");
    }
    return new Profile(name, changed, resources, events, null);
  }

  /** Returns the codec that this profile is set to write with, or that of its foreign format. */
  public Codec codec() {
    return settings.compression().codec();
  }

  /** Returns the serializer that this profile's objects go through. */
  public Serializer serializer() {
    return settings.serializer();
  }

  /** Returns a snapshot of this profile's counters. */
  public ProfileStats stats() {
    return events.snapshot();
  }

  Settings settings() {
    return settings;
  }

  ProfileEvents events() {
    return events;
  }
}
