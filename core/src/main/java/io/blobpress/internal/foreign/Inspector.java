package io.blobpress.internal.foreign;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.blobpress.error.Diagnosis.Problem;
import io.blobpress.format.Format;
import io.blobpress.format.ValueInfo;
import io.blobpress.format.Wrapper;
import io.blobpress.internal.Fault;
import io.blobpress.internal.text.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tells what a value looks like, whatever a profile reads, and without decompressing it. */
public final class Inspector {
  private static final Layers BASE64 = Layers.NONE.with(Wrapper.BASE64);

  private static final Layers WRAPPERS =
      new Layers(EnumSet.allOf(Wrapper.class), new byte[0], null);
  private static final int MAX_PREFIX = 32;

  /** Enough of a value for every signature that is strong. */
  private static final int HEAD = 24;

  private Inspector() {}

  /** Returns what the headers of a value with a known signature say, bare or in Base64. */
  public static ValueInfo inspect(byte[] stored) {
    for (Unwrapped form : BASE64.unwrap(stored)) {
      List<StoredFormat> matching = matching(form);
      if (!matching.isEmpty()) {
        ValueInfo inner = describe(matching, form.bytes());
        return new ValueInfo(
            inner.format(),
            !form.isBare(),
            inner.codec(),
            stored.length,
            inner.originalSize(),
            inner.dictionaryId(),
            inner.fileName());
      }
    }
    // Callers take a ValueInfo that is not Base64 for a bare value, so other wrappers get none.
    Fault wrapped = lookAlike(stored, Layers.NONE);
    if (wrapped == null) {
      wrapped = afterPrefix(stored);
    }
    throw wrapped != null
        ? wrapped
        : Fault.of(
            Fault.Kind.UNKNOWN_FORMAT,
            "value of %,d bytes is not a Blobpress envelope, and has no other format's signature; %s",
            stored.length,
            Text.isOrdinary(stored, 0, UTF_8)
                ? "it looks like plain text"
                : "it may be plain bytes or raw deflate, snappy, brotli or length-lz4");
  }

  /** The format of a value with a known signature, even if the rest of its header is damaged. */
  public static Optional<Format> formatOf(byte[] stored) {
    for (Unwrapped form : BASE64.unwrap(stored)) {
      List<StoredFormat> matching = matching(form);
      if (!matching.isEmpty()) {
        try {
          return Optional.of(describe(matching, form.bytes()).format());
        } catch (Fault damaged) {
          // A weak signature and a bad header are more likely chance than damage.
          return matching.stream()
              .filter(format -> format.signature(form.bytes()) == Signature.STRONG)
              .map(format -> format.format)
              .findFirst();
        }
      }
    }
    return Optional.empty();
  }

  /** Whether a value has a format's signature, bare, inside any wrapper or after a prefix. */
  public static boolean hasSignature(byte[] stored) {
    return formatOf(stored).isPresent()
        || lookAlike(stored, Layers.NONE) != null
        || afterPrefix(stored) != null;
  }

  /** A length prefix can equal another format's magic, so a header that fails is not final. */
  private static ValueInfo describe(List<StoredFormat> matching, byte[] stored) {
    List<Fault> faults = new ArrayList<>();
    for (StoredFormat format : matching) {
      try {
        if (faults.isEmpty() || format.signature(stored).isAbove(Signature.WEAK)) {
          return format.describe(stored);
        }
      } catch (Fault e) {
        faults.add(e);
      }
    }
    throw faults.get(0);
  }

  private static List<StoredFormat> matching(Unwrapped form) {
    byte[] bytes = form.bytes();
    return Formats.matching(Formats.ALL.values(), bytes).stream()
        .filter(
            format ->
                form.wrapper() != null
                    ? form.isUnlikelyByChance(format.signature(bytes))
                    : format.signature(bytes) == Signature.STRONG
                        || !Text.isOrdinary(bytes, 0, UTF_8))
        .filter(format -> format.isNameFor(bytes))
        .toList();
  }

  /** The fault that names a value's likely format and its setting; null if it has no signature. */
  static @Nullable Fault lookAlike(byte[] stored, Layers read) {
    for (Unwrapped form :
        new Layers(EnumSet.allOf(Wrapper.class), read.prefix(), null).unwrap(stored)) {
      List<StoredFormat> matching = matching(form);
      if (!matching.isEmpty()) {
        try {
          Format format = describe(matching, form.bytes()).format();
          return notEnabled(form.describe(format), format, form.wrapper());
        } catch (Fault e) {
          return null;
        }
      }
    }
    return null;
  }

  /** The fault that names a format which starts after a few other bytes; null if none does. */
  private static @Nullable Fault afterPrefix(byte[] stored) {
    for (Unwrapped form : WRAPPERS.unwrap(stored)) {
      byte[] bytes = form.bytes();
      if (form.looksLikeWords() || Text.isOrdinary(bytes, 0, UTF_8)) {
        continue;
      }
      for (int size = 1; size <= Math.min(MAX_PREFIX, bytes.length - HEAD); size++) {
        Format format = formatAt(bytes, size);
        if (format != null) {
          return Fault.of(
                  Fault.Kind.UNKNOWN_FORMAT,
                  "value is not a Blobpress envelope but looks like %s after a prefix of %d byte%s",
                  form.describe(format),
                  size,
                  size == 1 ? "" : "s")
              .advise(
                  Problem.PREFIX_NOT_READ,
                  setting(format, form.wrapper()) + ", and readPrefix with those bytes");
        }
      }
    }
    return null;
  }

  /** Among so many offsets a signature can occur by chance, so its header must be sound too. */
  private static @Nullable Format formatAt(byte[] bytes, int offset) {
    byte[] head = Arrays.copyOfRange(bytes, offset, offset + HEAD);
    for (StoredFormat format : Formats.ALL.values()) {
      if (format.signature(head) == Signature.STRONG) {
        try {
          return format.describe(Arrays.copyOfRange(bytes, offset, bytes.length)).format();
        } catch (Fault byChance) {
          // Another format or offset may still fit.
        }
      }
    }
    return null;
  }

  /** The fault for a value without a signature at its start. */
  static Fault unsigned(byte[] stored, boolean isText) {
    Fault prefixed = afterPrefix(stored);
    if (prefixed != null) {
      return prefixed;
    }
    if (isText) {
      String look = stored.length > 0 ? "plain text" : "another program's empty value (0 bytes)";
      return notEnabled(look, Format.PLAIN, null);
    }
    return Fault.of(
            Fault.Kind.UNKNOWN_FORMAT,
            "value of %,d bytes is not a Blobpress envelope, and has no other format's signature",
            stored.length)
        .advise(
            Problem.NO_SIGNATURE,
            "if it is uncompressed, %s; if it is raw deflate, %s; likewise for snappy, brotli and length-lz4"
                .formatted(setting(Format.PLAIN, null), setting(Format.DEFLATE, null)));
  }

  static Fault notEnabled(String look, Format format, @Nullable Wrapper wrapper) {
    String[] names =
        Stream.of(format == Format.BLOBPRESS ? null : format, wrapper)
            .filter(Objects::nonNull)
            .map(Object::toString)
            .toArray(String[]::new);
    return Fault.of(
            Fault.Kind.UNKNOWN_FORMAT,
            "value is not a Blobpress envelope but looks like %s, which is not among the formats read",
            look)
        .advise(
            Problem.FORMAT_NOT_READ,
            setting(format, wrapper)
                + (Formats.isReadable(format) ? "" : "; " + Formats.missingReader(format)),
            names);
  }

  static String setting(Format format, @Nullable Wrapper wrapper) {
    List<String> calls = new ArrayList<>();
    if (format != Format.BLOBPRESS) {
      calls.add("read(Format." + format.name() + ")");
    }
    if (wrapper != null) {
      calls.add(
          wrapper == Wrapper.BASE64
              ? "readBase64()"
              : "readWrapped(Wrapper." + wrapper.name() + ")");
    }
    return "add " + String.join(".", calls) + " to the profile";
  }
}
