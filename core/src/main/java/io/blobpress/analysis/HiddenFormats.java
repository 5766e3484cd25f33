package io.blobpress.analysis;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.blobpress.format.Format;
import io.blobpress.format.Wrapper;
import io.blobpress.internal.Fault;
import io.blobpress.internal.envelope.Envelopes;
import io.blobpress.internal.foreign.FormatReader;
import io.blobpress.internal.foreign.Formats;
import io.blobpress.internal.foreign.Layers;
import io.blobpress.internal.foreign.Unpacked;
import io.blobpress.internal.foreign.Unwrapped;
import io.blobpress.internal.text.ForeignText;
import io.blobpress.internal.text.Text;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Finds the layouts that no signature at a value's start gives away: wrappers, a constant prefix,
 * and formats without a signature. One value may read as such a format by chance, so it counts only
 * if three of the probed values do, or a tenth of them where chance is likelier.
 */
final class HiddenFormats {
  private static final int PROBES = 200;
  private static final int MAX_PREFIX = 32;
  private static final int MIN_ROWS = 3;
  private static final int MIN_TELLING_SIZE = 16;
  private static final Layers WRAPPERS =
      new Layers(EnumSet.allOf(Wrapper.class), new byte[0], null);

  /** A value that was read. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Found(Layout layout, byte[] original) {}

  private final Envelopes envelopes;
  private final Set<Layout> frequent = new HashSet<>();
  private final FormatReader reader;

  /** Takes the first values of a sample, and tells which of them no signature explains. */
  HiddenFormats(Envelopes envelopes, List<byte[]> values, Predicate<byte[]> isUnexplained) {
    this.envelopes = envelopes;
    int needed = Math.max(MIN_ROWS, Math.min(PROBES, values.size()) / 10);
    List<byte[]> probes = values.stream().limit(PROBES).filter(isUnexplained).toList();
    FormatReader bare = reader(new byte[0], format -> true);
    byte[] prefix =
        findPrefix(probes.stream().filter(value -> read(bare, value).isEmpty()).toList());
    FormatReader all = reader(prefix, format -> true);
    Map<Layout, Integer> counts = new HashMap<>();
    for (byte[] value : probes) {
      Found found = read(all, value).orElse(null);
      if (found != null
          && counts.merge(found.layout(), 1, Integer::sum)
              >= (mayBeChance(found) ? needed : MIN_ROWS)) {
        frequent.add(found.layout());
      }
    }
    this.reader =
        reader(
            prefix,
            format ->
                format.hasSignature()
                    || frequent.stream().anyMatch(layout -> layout.format() == format));
  }

  /** These two state no length, so chance gives them more often, though not with a line of text. */
  private static boolean mayBeChance(Found found) {
    Format format = found.layout().format();
    return (format == Format.DEFLATE || format == Format.BROTLI)
        && (found.original().length < MIN_TELLING_SIZE
            || !Text.isOrdinary(found.original(), 0, UTF_8));
  }

  /** Reads a value that no signature explains. */
  Optional<Found> read(byte[] stored) {
    return read(reader, stored)
        .filter(
            found -> found.layout().format().hasSignature() || frequent.contains(found.layout()));
  }

  private static Optional<Found> read(FormatReader with, byte[] stored) {
    try {
      Unpacked value =
          with.read(
              stored,
              false,
              id -> {
                throw Fault.of(Fault.Kind.DICTIONARY, "a wrapped envelope needs a dictionary");
              });
      String prefix = value.isCustom() ? HexFormat.of().formatHex(with.layers().prefix()) : "";
      return Optional.of(
              new Found(new Layout(value.format(), value.wrapper(), prefix, false), value.bytes()))
          .filter(
              found ->
                  found.original().length > 0
                      || (value.format().hasSignature() && stored.length >= MIN_TELLING_SIZE));
    } catch (Fault e) {
      return Optional.empty();
    }
  }

  /** Returns the shortest start that the most values share and are readable after; or no bytes. */
  private byte[] findPrefix(List<byte[]> unread) {
    Map<ByteBuffer, List<byte[]>> sharing = new LinkedHashMap<>();
    for (byte[] value : unread) {
      for (Unwrapped form : WRAPPERS.unwrap(value)) {
        if (!form.looksLikeWords() && !Text.isOrdinary(form.bytes(), 0, UTF_8)) {
          for (int size = 1; size <= Math.min(MAX_PREFIX, form.bytes().length - 1); size++) {
            sharing
                .computeIfAbsent(
                    ByteBuffer.wrap(Arrays.copyOf(form.bytes(), size)), start -> new ArrayList<>())
                .add(value);
          }
        }
      }
    }
    byte[] best = {};
    int bestRows = MIN_ROWS - 1;
    for (Map.Entry<ByteBuffer, List<byte[]>> start : sharing.entrySet()) {
      List<byte[]> values = start.getValue();
      if (values.size() > bestRows) {
        FormatReader after = reader(start.getKey().array(), format -> true);
        if (values.stream()
                .limit(2L * MIN_ROWS)
                .filter(value -> read(after, value).isPresent())
                .count()
            >= MIN_ROWS) {
          best = start.getKey().array();
          bestRows = values.size();
        }
      }
    }
    return best;
  }

  private FormatReader reader(byte[] prefix, Predicate<Format> isTried) {
    Set<Format> formats = EnumSet.complementOf(EnumSet.of(Format.PLAIN));
    formats.removeIf(format -> !Formats.isReadable(format) || !isTried.test(format));
    return new FormatReader(
        envelopes, formats, WRAPPERS.withPrefix(prefix), new ForeignText(UTF_8), true);
  }
}
