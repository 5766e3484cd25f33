package io.blobpress;

import static java.util.Objects.requireNonNull;

import io.blobpress.error.Diagnosis;
import io.blobpress.internal.Fault;
import java.util.Optional;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * The root of the library's exceptions. A message says where, what was found and what to do. It
 * never quotes stored content or a password.
 */
public class BlobpressException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final String reason;
  private volatile @Nullable String location;
  private volatile @Nullable Diagnosis diagnosis;

  /** Creates an exception whose message names the cause and the way out. */
  public BlobpressException(String reason, @Nullable Throwable cause) {
    super(reason, cause);
    this.reason = reason;
  }

  static BlobpressException of(Fault fault) {
    BiFunction<String, @Nullable Throwable, BlobpressException> constructor =
        switch (fault.kind()) {
          case CORRUPT, CUT -> CorruptValueException::new;
          case UNKNOWN_FORMAT -> UnknownFormatException::new;
          case TOO_LARGE -> ValueTooLargeException::new;
          case SERIALIZATION -> SerializationException::new;
          case DICTIONARY -> DictionaryException::new;
          case CODEC_UNAVAILABLE -> CodecUnavailableException::new;
        };
    return constructor.apply(fault.getMessage(), fault.getCause()).diagnosed(fault.diagnosis());
  }

  /** Sets the reason as data, and returns this. */
  public final BlobpressException diagnosed(@Nullable Diagnosis newDiagnosis) {
    diagnosis = newDiagnosis;
    return this;
  }

  /** Returns the reason as data, if it is one that a setting or a step mends. */
  public final Optional<Diagnosis> diagnosis() {
    return Optional.ofNullable(diagnosis);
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
