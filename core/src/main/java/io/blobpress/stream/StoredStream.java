package io.blobpress.stream;

import io.blobpress.CorruptValueException;
import io.blobpress.SerializationException;
import io.blobpress.TypeRef;
import java.io.InputStream;
import java.lang.reflect.Type;
import java.nio.channels.SeekableByteChannel;
import java.time.Instant;
import java.util.Locale;
import java.util.Optional;

/**
 * One version of a stream: it describes the content and opens it. It is immutable and holds no
 * connection.
 *
 * <p>Reading gives exactly the content that this describes, or fails: with a {@link
 * StreamChangedException} if the stream has since been replaced or deleted, and with a {@link
 * CorruptValueException} if a chunk is missing, misplaced or damaged. Input streams and channels
 * throw these as the cause of an {@code IOException}.
 */
public final class StoredStream {
  private final StoreContext context;
  private final StreamTables tables;
  private final StreamRow row;

  StoredStream(StoreContext context, StreamTables tables, StreamRow row) {
    this.context = context;
    this.tables = tables;
    this.row = row;
  }

  /** Returns the name that the stream is stored under. */
  public String name() {
    return row.label().name();
  }

  /** Returns a text that is different for every write, and so can serve as an HTTP ETag. */
  public String version() {
    return row.layout().id();
  }

  /**
   * Returns the original file name. It is the writer's text: escape it, and trust it as no path.
   */
  public Optional<String> fileName() {
    return Optional.ofNullable(row.label().fileName());
  }

  /** Returns the content type that the writer gave. */
  public Optional<String> contentType() {
    return Optional.ofNullable(row.label().contentType());
  }

  /** Returns when the write finished, by the writer's clock. */
  public Instant writtenAt() {
    return row.writtenAt();
  }

  /** Returns the bytes of the content. */
  public long originalSize() {
    return row.layout().size();
  }

  /** Returns the bytes of all chunks as they were stored. */
  public long storedSize() {
    return row.storedSize();
  }

  /** Opens the whole content. Skipping fetches nothing. */
  public InputStream newInputStream() {
    return new ChunkInput(newReader(), 0, originalSize());
  }

  /**
   * Opens {@code length} bytes from {@code offset}, or fewer if the content ends first. No chunk
   * outside the range is fetched.
   *
   * @throws IllegalArgumentException if either is negative, or the offset is past the end
   */
  public InputStream newInputStream(long offset, long length) {
    ChunkReader reader = newReader();
    if (offset < 0 || length < 0 || offset > originalSize()) {
      throw new IllegalArgumentException(
          String.format(
              Locale.ROOT,
              "%s: the offset must be from 0 to %,d and the length not negative, but they are %,d and %,d",
              row.label().location(),
              originalSize(),
              offset,
              length));
    }
    return new ChunkInput(reader, offset, offset + Math.min(length, originalSize() - offset));
  }

  /**
   * Opens a read-only channel. A read fills its buffer unless the content ends first, and fetches
   * only the chunks that this needs.
   */
  public SeekableByteChannel newChannel() {
    return new ChunkChannel(newReader(), originalSize());
  }

  /**
   * Deserializes an object straight from the stream with the profile's serializer.
   *
   * @throws SerializationException if the content is intact but is not of this type
   */
  @SuppressWarnings("unchecked")
  public <T> T readObject(Class<T> type) {
    return (T) deserialize(type);
  }

  /** Like {@link #readObject(Class)}, for a generic type. */
  @SuppressWarnings("unchecked")
  public <T> T readObject(TypeRef<T> type) {
    return (T) deserialize(type.type());
  }

  @Override
  public String toString() {
    return row.label().location() + " of " + originalSize() + " bytes, stored in " + storedSize();
  }

  private Object deserialize(Type type) {
    return new ObjectCodec(context.codec().serializer(), type, row.label())
        .read(new ChunkInput(newReader(), 0, originalSize()));
  }

  private ChunkReader newReader() {
    if (!row.isIntact()) {
      throw new CorruptValueException(
              "its row in blobpress_streams is damaged; restore it from a backup or write the stream again",
              null)
          .at(row.label().location());
    }
    return new ChunkReader(context, tables, row);
  }
}
