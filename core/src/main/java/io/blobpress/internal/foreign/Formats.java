package io.blobpress.internal.foreign;

import static java.util.Objects.requireNonNull;

import io.blobpress.format.Codec;
import io.blobpress.format.Format;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceConfigurationError;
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
            new Lz4Frames(),
            new ZstdFrames(),
            new Zip(),
            new Mysql(),
            new Qt(),
            new Zlib(),
            new Lz4Stream(),
            new OptionalFormat(Format.SNAPPY_STREAM),
            new OptionalFormat(Format.BZIP2),
            new OptionalFormat(Format.XZ),
            new UnfinishedZlib(),
            new LengthLz4(),
            new OptionalFormat(Format.SNAPPY),
            new RawDeflate(),
            new OptionalFormat(Format.BROTLI),
            new Plain())
        .forEach(own -> all.put(own.format, own));
    Iterator<StoredFormat> provided = ServiceLoader.load(StoredFormat.class, loader).iterator();
    // A reader whose library was excluded must not take the other formats down with it.
    for (int failures = 0; failures < all.size(); failures++) {
      try {
        provided.forEachRemaining(found -> all.put(found.format, found));
        break;
      } catch (ServiceConfigurationError | LinkageError e) {
        System.getLogger("io.blobpress")
            .log(System.Logger.Level.WARNING, "a format's reader did not load", e);
      }
    }
    return all;
  }

  static StoredFormat get(Format format) {
    return requireNonNull(ALL.get(format));
  }

  public static boolean isReadable(Format format) {
    return get(format).getClass() != OptionalFormat.class;
  }

  /** What to do about a format that is not {@linkplain #isReadable readable}. */
  public static String missingReader(Format format) {
    return "reading " + format + " needs io.blobpress:blobpress-formats among the dependencies";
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
