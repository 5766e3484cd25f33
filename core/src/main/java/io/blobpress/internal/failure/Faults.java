package io.blobpress.internal.failure;

import io.blobpress.BlobpressException;
import io.blobpress.CodecUnavailableException;
import io.blobpress.CorruptValueException;
import io.blobpress.DictionaryException;
import io.blobpress.SerializationException;
import io.blobpress.UnknownFormatException;
import io.blobpress.ValueTooLargeException;
import io.blobpress.internal.Fault;

/** Turns a {@link Fault} into the exception of its kind, as the root package does for itself. */
public final class Faults {
  private Faults() {}

  public static BlobpressException toException(Fault fault) {
    String reason = fault.getMessage();
    BlobpressException exception =
        switch (fault.kind()) {
          case CORRUPT, CUT -> new CorruptValueException(reason, fault.getCause());
          case UNKNOWN_FORMAT -> new UnknownFormatException(reason, fault.getCause());
          case TOO_LARGE -> new ValueTooLargeException(reason, fault.getCause());
          case SERIALIZATION -> new SerializationException(reason, fault.getCause());
          case DICTIONARY -> new DictionaryException(reason, fault.getCause());
          case CODEC_UNAVAILABLE -> new CodecUnavailableException(reason, fault.getCause());
        };
    return exception.diagnosed(fault.diagnosis());
  }
}
