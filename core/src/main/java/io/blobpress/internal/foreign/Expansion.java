package io.blobpress.internal.foreign;

import io.blobpress.format.Format;
import io.blobpress.internal.Fault;
import io.blobpress.internal.codec.DeflateCodec;
import io.blobpress.internal.codec.Output;
import io.blobpress.internal.codec.ZstdDictionary;
import io.blobpress.internal.envelope.Envelopes;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.zip.Checksum;

/** What expanding a value takes: codecs, the size limit and dictionaries. */
record Expansion(Envelopes envelopes, IntFunction<ZstdDictionary> dictionaries) {
  DeflateCodec deflate() {
    return envelopes.codecs().deflate();
  }

  Output newOutput(byte[] stored) {
    return new Output(stored.length, envelopes.maxValueSize());
  }

  static void checkLength(Format format, long stated, long actual) {
    if (stated != actual) {
      throw Fault.damaged(
          String.format(
              Locale.ROOT,
              "its %s length field states %,d bytes, but its content has %,d",
              format,
              stated,
              actual));
    }
  }

  static void checkSum(Format format, long stated, Checksum actual) {
    if (stated != actual.getValue()) {
      throw Fault.damaged(
          "its %s checksum is %08x, but its content gives %08x"
              .formatted(format, stated, actual.getValue()));
    }
  }

  static Fault unfinished(Format format, byte[] stored) {
    return Fault.of(
        Fault.Kind.CORRUPT,
        "value ends after %,d bytes, inside its %s stream; was the column too small, or did the"
            + " writer take the bytes before it closed the stream?",
        stored.length,
        format);
  }
}
