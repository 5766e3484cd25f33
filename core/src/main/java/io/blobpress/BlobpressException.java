package io.blobpress;

import static java.util.Objects.requireNonNull;

import io.blobpress.internal.Fault;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The root of the library's exceptions. A message says where, what was found and what to do. It
 * never quotes stored content or a password.
 */
public class BlobpressException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final String reason;
  private volatile @Nullable String location;

  /** Creates an exception whose message names the cause and the way out. */
  public BlobpressException(String reason, @Nullable Throwable cause) {
    super(reason, cause);
    this.reason = reason;
  }

  static BlobpressException of(Fault fault) {
    String reason = fault.getMessage();
    Throwable cause = fault.getCause();
    return switch (fault.kind()) {
      case CORRUPT, CUT -> new CorruptValueException(reason, cause);
      case UNKNOWN_FORMAT -> new UnknownFormatException(reason, cause);
      case TOO_LARGE -> new ValueTooLargeException(reason, cause);
      case SERIALIZATION -> new SerializationException(reason, cause);
      case DICTIONARY -> new DictionaryException(reason, cause);
      case CODEC_UNAVAILABLE -> new CodecUnavailableException(reason, cause);
    };
  }

  /**
   * Sets the place that the message starts with, such as {@code events.payload, key 42}, and
   * returns this.
   */
  public final BlobpressException at(String newLocation) {
    location = requireNonNull(newLocation);
    return this;
  }

  /** Returns the column, and the key if it is known, of the value that failed. */
  public final Optional<String> location() {
    return Optional.ofNullable(location);
  }

  /** Returns the message without its location. */
  public final String reason() {
    return reason;
  }

  @Override
  public final String getMessage() {
    return location == null ? reason : location + ": " + reason;
  }
}
