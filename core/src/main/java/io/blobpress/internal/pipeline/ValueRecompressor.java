package io.blobpress.internal.pipeline;

import io.blobpress.format.Format;
import io.blobpress.internal.Fault;
import io.blobpress.internal.dictionary.Destination;
import io.blobpress.internal.envelope.TextMark;
import io.blobpress.internal.foreign.Unpacked;
import io.blobpress.internal.sql.Cell;
import io.blobpress.internal.text.ForeignText;
import java.sql.Connection;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Moves one stored value into a profile's current settings. It throws {@link Fault}. */
public record ValueRecompressor(Settings settings, Pipeline pipeline) {
  /** Returns the checked new stored form, or nothing if the value is current. */
  public Optional<byte[]> recompress(Cell cell, @Nullable Destination to) {
    Supplier<@Nullable Connection> connection = to == null ? null : to::connection;
    Unpacked old = pipeline.unpack(cell.bytes(), cell.text(), connection);
    TextMark mark = pipeline.mark(old, cell.text());
    boolean sameFormat = old.isStoredAs(settings.format(), settings.writesBase64());
    byte[] original = old.bytes();
    if (settings.format() != Format.BLOBPRESS) {
      if (needsTranscoding(original, mark)) {
        original = pipeline.fromText(pipeline.toText(old, cell.text()));
      } else if (sameFormat) {
        return Optional.empty();
      }
    }
    byte[] stored = pipeline.pack(original, mark, to).stored();
    Unpacked check = pipeline.unpack(stored, settings.textColumn(), connection);
    if (!Arrays.equals(check.bytes(), original)) {
      throw Fault.of(
          Fault.Kind.CORRUPT,
          "the recompressed value did not read back the same; the old one is kept");
    }
    // No header holds the level, so with all else equal only a smaller result is a change.
    boolean current =
        sameFormat
            && Objects.equals(check.header(), old.header())
            && old.header() != null
            && stored.length >= cell.bytes().length;
    return current || Arrays.equals(stored, cell.bytes()) ? Optional.empty() : Optional.of(stored);
  }

  /**
   * A foreign format has no text mark, so text in another charset than the profile's would read
   * differently there. A value that nothing shows to be text keeps its bytes.
   */
  private boolean needsTranscoding(byte[] original, TextMark mark) {
    boolean isText =
        settings.charset() != null
            || settings.storesPlainText()
            || (mark == TextMark.EXACT
                ? ForeignText.hasUtf8Mark(original)
                : mark != TextMark.FOREIGN);
    return isText && !pipeline.readsAlikeAsForeign(original, mark);
  }
}
