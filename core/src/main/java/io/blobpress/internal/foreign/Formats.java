package io.blobpress.internal.foreign;

import static java.util.Objects.requireNonNull;

import io.blobpress.format.Codec;
import io.blobpress.format.Format;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.stream.Stream;

/** Every format: those of this module, and those that others provide as services. */
public final class Formats {
  static final Map<Format, StoredFormat> ALL = load(Formats.class.getClassLoader());

  private Formats() {}

  /** Of two formats with equally good signatures, the earlier one is tried first. */
  static Map<Format, StoredFormat> load(ClassLoader loader) {
    Map<Format, StoredFormat> all = new LinkedHashMap<>();
    // Listed here, so that they still work in a merged jar that has lost its service files.
    Stream.of(
            new EnvelopeFormat(),
            new LengthGzip(),
            new Gzip(),
            new ZstdFrames(),
            new Zip(),
            new Mysql(),
            new Zlib(),
            new RawDeflate(),
            new Plain())
        .forEach(own -> all.put(own.format, own));
    ServiceLoader.load(StoredFormat.class, loader).forEach(found -> all.put(found.format, found));
    return all;
  }

  static StoredFormat get(Format format) {
    return requireNonNull(ALL.get(format));
  }

  public static boolean isWritable(Format format) {
    return format == Format.BLOBPRESS || get(format) instanceof StoredFormat.Writable;
  }

  /** The codec that a writable foreign format takes its levels from. */
  public static Codec codecOf(Format format) {
    return requireNonNull(get(format).codec);
  }

  /** The candidates whose signature a value has, the most probable first. */
  static List<StoredFormat> matching(Iterable<StoredFormat> candidates, byte[] stored) {
    List<StoredFormat> matching = new ArrayList<>(0);
    for (StoredFormat candidate : candidates) {
      if (candidate.signature(stored) != Signature.NONE) {
        matching.add(candidate);
      }
    }
    matching.sort((a, b) -> b.signature(stored).compareTo(a.signature(stored)));
    return matching;
  }
}
