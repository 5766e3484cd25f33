package io.blobpress.stream;

import static java.util.Objects.requireNonNull;

import io.blobpress.BlobpressException;
import io.blobpress.SerializationException;
import io.blobpress.TypeRef;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Type;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Creates or replaces one stream. It is immutable: {@link #fileName} and {@link #contentType}
 * return a changed copy.
 *
 * <p>Each write is all or nothing: if it throws, the earlier content stays and no chunk is left. Of
 * writes to one name at once, the last to finish wins. An {@code IOException} is always the
 * source's or the caller's own; the store's failures are {@link BlobpressException}s.
 */
public final class StreamWriter {
  private final StoreContext context;
  private final Label label;

  StreamWriter(StoreContext context, Label label) {
    this.context = context;
    this.label = label;
  }

  /** Returns a writer that records an original file name of up to 1,024 characters, or none. */
  public StreamWriter fileName(@Nullable String fileName) {
    return new StreamWriter(context, label.withFileName(fileName));
  }

  /** Returns a writer that records a content type of up to 255 characters, or none. */
  public StreamWriter contentType(@Nullable String contentType) {
    return new StreamWriter(context, label.withContentType(contentType));
  }

  /** Stores all that is left in {@code source}, and leaves it open. */
  public StoredStream write(InputStream source) throws IOException {
    return write(requireNonNull(source, "source")::transferTo);
  }

  /** Stores a file, and records its name unless {@link #fileName} gave another. */
  public StoredStream write(Path file) throws IOException {
    Path name = file.getFileName();
    StreamWriter named =
        label.fileName() == null && name != null ? fileName(name.toString()) : this;
    // Closed inside the write, so that no failure can follow the commit.
    return named.write(
        out -> {
          try (InputStream source = Files.newInputStream(file)) {
            source.transferTo(out);
          }
        });
  }

  /**
   * Stores what {@code content} writes, if and when it returns normally. Closing the stream that it
   * is given publishes nothing. It can read other streams of this store on the same thread without
   * a second connection.
   */
  public <X extends Exception> StoredStream write(StreamContent<X> content) throws IOException, X {
    requireNonNull(content, "content");
    try (StreamUpload upload = StreamUpload.begin(context, label)) {
      try (Connections.Scope reads = context.connections().readOn(upload.connection())) {
        content.writeTo(upload.output());
      } catch (Exception e) {
        upload.throwIfFailed();
        throw e;
      }
      return upload.commit();
    }
  }

  /**
   * Serializes an object straight into the stream with the profile's serializer.
   *
   * @throws SerializationException if it cannot be written, or its start cannot be read back
   */
  public <T> StoredStream writeObject(T value, Class<T> type) {
    return serialize(value, type);
  }

  /** Like {@link #writeObject(Object, Class)}, for a generic type. */
  public <T> StoredStream writeObject(T value, TypeRef<T> type) {
    return serialize(value, type.type());
  }

  /**
   * Starts a write for code that cannot be put into a {@link StreamContent}. The upload holds a
   * connection until it is committed or closed.
   *
   * @throws IllegalStateException on a caller's connection, where a commit of the caller's could
   *     keep the chunks of an upload that was never finished
   */
  public StreamUpload begin() {
    if (context.connections() instanceof Connections.Lent) {
      throw new IllegalStateException(
          "an upload needs a transaction of its own; on your own connection use write(out -> ...),"
              + " or create the store on a DataSource");
    }
    return StreamUpload.begin(context, label);
  }

  private StoredStream serialize(Object value, Type type) {
    requireNonNull(value, "value is null; delete the stream instead");
    ObjectCodec objects = new ObjectCodec(context.codec().serializer(), type, label);
    try {
      return write(out -> objects.write(value, out));
    } catch (IOException e) {
      throw objects.cannotWrite(e);
    }
  }
}
