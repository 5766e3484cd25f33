package io.blobpress.internal.foreign;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.blobpress.format.Format;
import io.blobpress.internal.Fault;
import io.blobpress.internal.codec.TrainedModel;
import io.blobpress.internal.text.Text;
import java.util.Base64;
import java.util.function.IntFunction;

/** Writes one foreign format, and only values that the profile's reader gives back. */
public record FormatWriter(
    FormatReader reader, Format format, int level, boolean base64, boolean textColumn) {
  /** Returns the stored form; {@code dictionaries} serve only to try reading it. */
  public byte[] write(byte[] original, IntFunction<TrainedModel> dictionaries) {
    reader.envelopes.checkSize(original.length);
    byte[] bare =
        ((StoredFormat.Writable) Formats.get(format))
            .write(original, level, reader.envelopes.codecs());
    byte[] stored = base64 ? Base64.getEncoder().encode(bare) : bare;
    if (format == Format.PLAIN && textColumn) {
      Text.decode(stored, 0, UTF_8); // Binding it as a string would replace what is not UTF-8.
    }
    if (format == Format.PLAIN || format == Format.DEFLATE) {
      checkReadsBack(stored, dictionaries);
    }
    return stored;
  }

  /** A value without a signature may happen to look like another format. */
  private void checkReadsBack(byte[] stored, IntFunction<TrainedModel> dictionaries) {
    Unpacked found;
    try {
      found = reader.read(stored, textColumn, dictionaries);
    } catch (Fault e) {
      throw refusal("reading it would fail (" + e.getMessage() + ")");
    }
    if (!found.isStoredAs(format, base64)) {
      throw refusal(
          found.isCustom()
              ? "it would be read back through the profile's prefix or decoder"
              : "it would be read back as "
                  + new Unwrapped(stored, found.wrapper(), false, 0, false, false)
                      .describe(found.format()));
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
