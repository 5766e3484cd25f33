package io.blobpress.analysis;

import io.blobpress.Blobpress;
import io.blobpress.BlobpressException;
import io.blobpress.CodecUnavailableException;
import io.blobpress.Profile;
import io.blobpress.analysis.Analysis.FormatCount;
import io.blobpress.analysis.Analysis.Sizes;
import io.blobpress.format.Format;
import io.blobpress.format.ValueInfo;
import io.blobpress.format.Wrapper;
import io.blobpress.internal.codec.Codecs;
import io.blobpress.internal.envelope.Envelopes;
import io.blobpress.internal.foreign.Formats;
import io.blobpress.internal.text.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the formats of a sample's values, and their originals. */
final class DecodedSample {
  private final Blobpress press;
  private final Profile signed;
  private final HiddenFormats hidden;
  private final Sample sample;
  private final Map<Layout, Integer> kinds = new LinkedHashMap<>();
  private final List<byte[]> originals = new ArrayList<>();
  private long seenBytes;
  private long measuredBytes;
  private long originalBytes;
  private int oversizedRows;
  private int unreadableRows;
  private @Nullable String unreadableReason;

  /** Takes a profile that has the dictionaries of any envelopes in the sample. */
  DecodedSample(Sample sample, Blobpress press, Profile profile) {
    Set<Format> formats = EnumSet.of(Format.PLAIN);
    Stream.of(Format.values())
        .filter(Format::hasSignature)
        .filter(Formats::isReadable)
        .forEach(formats::add);
    this.sample = sample;
    this.press = press;
    // The format that a profile writes is read as well, so that is set too.
    this.signed = profile.with(settings -> settings.writeBase64(Format.BLOBPRESS).read(formats));
    try (Codecs codecs = new Codecs()) {
      this.hidden =
          new HiddenFormats(
              new Envelopes(codecs, Sample.MAX_BYTES), sample.values(), this::isUnexplained);
      for (int i = 0; i < sample.values().size() && hasRoom(); i++) {
        add(sample.values().get(i));
      }
    }
  }

  /** A small sample can expand to any size, and an oversized original takes time if not memory. */
  private boolean hasRoom() {
    return originalBytes < Sample.MAX_BYTES && oversizedRows < 32;
  }

  private void add(byte[] stored) {
    seenBytes += stored.length;
    HiddenFormats.Found found;
    try {
      found = read(stored);
    } catch (CodecUnavailableException e) {
      throw e;
    } catch (BlobpressException e) {
      addUnreadable(e.reason());
      return;
    }
    kinds.merge(found.layout(), 1, Integer::sum);
    if (!Formats.isReadable(found.layout().format())) {
      addUnreadable(Formats.missingReader(found.layout().format()));
      return;
    }
    byte[] original = found.original();
    if (original.length > Sample.MAX_VALUE) {
      oversizedRows++;
    } else {
      originals.add(original);
      measuredBytes += stored.length;
      originalBytes += original.length;
    }
  }

  private void addUnreadable(String reason) {
    if (unreadableRows++ == 0) {
      unreadableReason = reason;
    }
  }

  private HiddenFormats.Found read(byte[] stored) {
    byte[] original;
    try {
      original = signed.decode(stored);
    } catch (BlobpressException e) {
      return hidden.read(stored).orElseThrow(() -> e);
    }
    if (!Arrays.equals(original, stored)) {
      // The profile's own prefix or decoder may have read a value that has no signature.
      Layout layout =
          named(stored)
              .or(() -> hidden.read(stored).map(HiddenFormats.Found::layout))
              .orElse(Layout.PLAIN);
      return new HiddenFormats.Found(layout, original);
    }
    return hidden
        .read(stored)
        .orElseGet(
            () ->
                new HiddenFormats.Found(
                    named(stored)
                        .filter(layout -> !Formats.isReadable(layout.format()))
                        .orElseGet(() -> Opacity.isOpaque(stored) ? Layout.OPAQUE : Layout.PLAIN),
                    stored));
  }

  private Optional<Layout> named(byte[] stored) {
    try {
      ValueInfo info = press.inspect(stored);
      return Optional.of(
          new Layout(info.format(), info.base64() ? Wrapper.BASE64 : null, "", false));
    } catch (BlobpressException e) {
      return Optional.empty();
    }
  }

  private boolean isUnexplained(byte[] stored) {
    try {
      return Arrays.equals(signed.decode(stored), stored);
    } catch (BlobpressException e) {
      return true;
    }
  }

  /** Whether most values look compressed or encrypted, in no format that is known. */
  boolean isMostlyOpaque() {
    return 2 * kinds.getOrDefault(Layout.OPAQUE, 0)
        > kinds.values().stream().mapToInt(Integer::intValue).sum();
  }

  /** The values to measure, in random order. */
  List<byte[]> originals() {
    return originals;
  }

  /** The original size of all the values that {@link #originals} stand for. */
  long measurableBytes() {
    return Math.round(originalBytes * scale());
  }

  /** The stored size of all other values. */
  long otherBytes() {
    return sample.oversizedBytes() + Math.round((seenBytes - measuredBytes) * scale());
  }

  private double scale() {
    return (double) (sample.storedBytes() - sample.oversizedBytes()) / Math.max(1, seenBytes);
  }

  List<FormatCount> formats() {
    return kinds.entrySet().stream()
        .map(kind -> kind.getKey().count(kind.getValue()))
        .sorted(Comparator.comparingInt(FormatCount::rows).reversed())
        .toList();
  }

  int unreadableRows() {
    return unreadableRows;
  }

  Optional<String> unreadableReason() {
    return Optional.ofNullable(unreadableReason);
  }

  int oversizedRows() {
    return sample.oversizedRows() + oversizedRows;
  }

  boolean isText() {
    return originals.stream().allMatch(Text::isUtf8);
  }

  Sizes sizes() {
    int[] sorted = originals.stream().mapToInt(value -> value.length).sorted().toArray();
    if (sorted.length == 0) {
      return new Sizes(0, 0, 0, 0, 0, 0);
    }
    return new Sizes(
        sorted[0],
        percentile(sorted, 50),
        percentile(sorted, 90),
        percentile(sorted, 99),
        sorted[sorted.length - 1],
        (int) Math.round((double) originalBytes / sorted.length));
  }

  private static int percentile(int[] sorted, int percent) {
    return sorted[(sorted.length * percent - 1) / 100];
  }
}
