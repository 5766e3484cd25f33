package io.blobpress.analysis;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.blobpress.Blobpress;
import io.blobpress.BlobpressException;
import io.blobpress.CodecUnavailableException;
import io.blobpress.Profile;
import io.blobpress.analysis.Analysis.FormatCount;
import io.blobpress.analysis.Analysis.Sizes;
import io.blobpress.format.Format;
import io.blobpress.format.ValueInfo;
import io.blobpress.internal.text.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Finds the formats of a sample's values, and their originals. */
final class DecodedSample {
  private static final int DEFLATE_PROBES = 200;

  private record Kind(Format format, boolean base64) {}

  private final Blobpress press;
  private final Profile signed;
  private final Profile deflate;
  private final Sample sample;
  private final Map<Kind, Integer> kinds = new LinkedHashMap<>();
  private final List<byte[]> originals = new ArrayList<>();
  private long seenBytes;
  private long measuredBytes;
  private long originalBytes;
  private int oversizedRows;
  private int unreadableRows;
  private @Nullable String unreadableReason;

  /** Takes a profile that has the dictionaries of any envelopes in the sample. */
  DecodedSample(Sample sample, Blobpress press, Profile profile) {
    Format[] allButDeflate =
        EnumSet.complementOf(EnumSet.of(Format.DEFLATE)).toArray(Format[]::new);
    this.sample = sample;
    this.press = press;
    this.signed = reading(profile, allButDeflate);
    this.deflate = reading(profile, Format.DEFLATE);
    boolean deflated = holdsRawDeflate();
    for (int i = 0; i < sample.values().size() && hasRoom(); i++) {
      add(sample.values().get(i), deflated);
    }
  }

  /** The format that a profile writes is read as well, so that is set too. */
  private static Profile reading(Profile profile, Format... formats) {
    return profile.with(settings -> settings.writeBase64(Format.BLOBPRESS).read(formats));
  }

  /** A small sample can expand to any size, and an oversized original takes time if not memory. */
  private boolean hasRoom() {
    return originalBytes < Sample.MAX_BYTES && oversizedRows < 32;
  }

  private void add(byte[] stored, boolean deflated) {
    seenBytes += stored.length;
    byte[] original;
    Kind kind = new Kind(Format.PLAIN, false);
    try {
      original = signed.decode(stored);
      if (!Arrays.equals(original, stored)) {
        ValueInfo info = press.inspect(stored);
        kind = new Kind(info.format(), info.base64());
      } else if (deflated && inflate(stored).isPresent()) {
        original = deflate.decode(stored);
        kind = new Kind(Format.DEFLATE, isBase64(stored));
      }
    } catch (CodecUnavailableException e) {
      throw e;
    } catch (BlobpressException e) {
      if (unreadableRows++ == 0) {
        unreadableReason = e.reason();
      }
      return;
    }
    kinds.merge(kind, 1, Integer::sum);
    if (original.length > Sample.MAX_VALUE) {
      oversizedRows++;
    } else {
      originals.add(original);
      measuredBytes += stored.length;
      originalBytes += original.length;
    }
  }

  /** It has no signature, so one value may inflate by chance. One in ten do not. */
  private boolean holdsRawDeflate() {
    List<byte[]> probes = sample.values().stream().limit(DEFLATE_PROBES).toList();
    long inflating = probes.stream().filter(value -> inflate(value).isPresent()).count();
    return inflating >= Math.max(3, probes.size() / 10);
  }

  private Optional<byte[]> inflate(byte[] stored) {
    try {
      return Arrays.equals(signed.decode(stored), stored)
          ? Optional.of(deflate.decode(stored)).filter(original -> original.length > 0)
          : Optional.empty();
    } catch (BlobpressException e) {
      return Optional.empty();
    }
  }

  private static boolean isBase64(byte[] stored) {
    return new String(stored, UTF_8).matches("[A-Za-z0-9+/=\\s]++");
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
        .map(
            kind ->
                new FormatCount(kind.getKey().format(), kind.getKey().base64(), kind.getValue()))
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
