package io.blobpress.internal;

import static java.util.Objects.requireNonNull;

import io.blobpress.error.Diagnosis;
import io.blobpress.error.Diagnosis.Problem;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A failure below the public API, which turns it into the {@code BlobpressException} of its kind.
 * The message says what was found and what to do, and never quotes stored content.
 */
public final class Fault extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** One for each public exception, and {@code CUT} for a corrupt value that ends too early. */
  public enum Kind {
    CORRUPT,
    CUT,
    UNKNOWN_FORMAT,
    TOO_LARGE,
    SERIALIZATION,
    DICTIONARY,
    CODEC_UNAVAILABLE
  }

  private final Kind kind;
  private @Nullable Diagnosis diagnosis;

  public Fault(Kind kind, String message, @Nullable Throwable cause) {
    // No stack trace: the public exception takes one, and format detection throws these often.
    super(message, cause, false, false);
    this.kind = kind;
  }

  /** A fault whose message is formatted the same in every locale. */
  @SuppressWarnings("AnnotateFormatMethod") // The annotation would be one more dependency.
  public static Fault of(Kind kind, String format, @Nullable Object... arguments) {
    return new Fault(kind, String.format(Locale.ROOT, format, arguments), null);
  }

  /** Takes this fault's message as the finding of a problem, and adds advice for a Java program. */
  public Fault advise(Problem problem, String advice, String... names) {
    Fault advised = new Fault(kind, getMessage() + "; " + advice, getCause());
    advised.diagnosis = new Diagnosis(problem, getMessage(), List.of(names));
    return advised;
  }

  public static Fault cut(long storedSize) {
    return of(
        Kind.CUT,
        "value ends after %,d bytes; was the column too small when it was written?",
        storedSize);
  }

  public static Fault damaged(String finding) {
    return of(
        Kind.CORRUPT, "value is damaged: %s; restore it from a backup or write it again", finding);
  }

  @SuppressWarnings("AnnotateFormatMethod")
  public static Fault damaged(String format, Object... arguments) {
    return damaged(String.format(Locale.ROOT, format, arguments));
  }

  public static Fault trailingBytes(long count) {
    return of(
        Kind.CORRUPT,
        "value is damaged: %,d extra bytes follow its end; does a fixed-width column pad it?",
        count);
  }

  public static Fault tooLarge(long size, int limit) {
    return of(Kind.TOO_LARGE, "value of at least %,d bytes is over the limit of %,d", size, limit)
        .advise(
            Problem.OVER_SIZE_LIMIT,
            "raise maxValueSize on the builder, or keep values of this size in a StreamStore");
  }

  public @Nullable Diagnosis diagnosis() {
    return diagnosis;
  }

  public Kind kind() {
    return kind;
  }

  @Override
  public String getMessage() {
    return requireNonNull(super.getMessage());
  }
}
