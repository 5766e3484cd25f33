package io.blobpress.internal.foreign;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.blobpress.format.Format;
import io.blobpress.internal.Fault;
import io.blobpress.internal.codec.DeflateCodec;
import io.blobpress.internal.codec.ZstdDictionary;
import io.blobpress.internal.envelope.Envelopes;
import io.blobpress.internal.text.Text;
import java.util.Base64;
import java.util.function.IntFunction;

/** Writes one foreign format, and only values that the profile's reader gives back. */
public final class FormatWriter {
  private final Envelopes envelopes;
  private final FormatReader reader;
  private final Format format;
  private final int level;
  private final boolean base64;
  private final boolean textColumn;

  public FormatWriter(
      Envelopes envelopes,
      FormatReader reader,
      Format format,
      int level,
      boolean base64,
      boolean textColumn) {
    this.envelopes = envelopes;
    this.reader = reader;
    this.format = format;
    this.level = level;
    this.base64 = base64;
    this.textColumn = textColumn;
  }

  /** Returns the stored form; {@code dictionaries} serve only to try reading it. */
  public byte[] write(byte[] original, IntFunction<ZstdDictionary> dictionaries) {
    envelopes.checkSize(original.length);
    byte[] bare = compress(original);
    byte[] stored = base64 ? Base64.getEncoder().encode(bare) : bare;
    if (format == Format.PLAIN && textColumn) {
      Text.decode(stored, 0, UTF_8); // Binding it as a string would replace what is not UTF-8.
    }
    if (format == Format.PLAIN || format == Format.DEFLATE) {
      checkReadsBack(stored, dictionaries);
    }
    return stored;
  }

  private byte[] compress(byte[] original) {
    DeflateCodec deflate = envelopes.codecs().deflate();
    return switch (format) {
      case PLAIN -> original.clone();
      case GZIP -> Gzip.write(original, level, deflate, 0);
      case ZLIB -> Zlib.write(original, level, deflate, 0);
      case DEFLATE -> deflate.deflate(original, level, 0, 0);
      case LENGTH_GZIP -> LengthGzip.write(original, level, deflate);
      case MYSQL -> Mysql.write(original, level, deflate);
      case ZSTD -> envelopes.codecs().zstdFrames().compress(original, level);
      case BLOBPRESS, ZIP -> throw new IllegalStateException(format + " is not written here");
    };
  }

  /** A format without a signature does not keep its value from looking like another. */
  private void checkReadsBack(byte[] stored, IntFunction<ZstdDictionary> dictionaries) {
    Unpacked found;
    try {
      found = reader.read(stored, textColumn, dictionaries);
    } catch (Fault e) {
      throw refusal("reading it would fail (" + e.getMessage() + ")");
    }
    if (found.format() != format || found.base64() != base64) {
      throw refusal(
          "it would be read back as " + (found.base64() ? "Base64 of " : "") + found.format());
    }
  }

  private Fault refusal(String reason) {
    return Fault.of(
        Fault.Kind.UNKNOWN_FORMAT,
        "value cannot be written as %s, because %s; write it as an envelope or in another format"
            + " that has a signature, or stop reading the format that it looks like",
        format,
        reason);
  }
}
