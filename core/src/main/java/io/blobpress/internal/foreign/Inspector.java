package io.blobpress.internal.foreign;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.blobpress.error.Diagnosis.Problem;
import io.blobpress.format.Format;
import io.blobpress.format.ValueInfo;
import io.blobpress.internal.Fault;
import io.blobpress.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tells what a value looks like, whatever a profile reads, and without decompressing it. */
public final class Inspector {
  private Inspector() {}

  /** Returns what the headers of a value with a known signature say. */
  public static ValueInfo inspect(byte[] stored) {
    ValueInfo info = describe(stored);
    if (info == null) {
      throw Fault.of(
          Fault.Kind.UNKNOWN_FORMAT,
          "value of %,d bytes is not a Blobpress envelope, and has no other format's signature; %s",
          stored.length,
          Text.isOrdinary(stored, 0, UTF_8)
              ? "it looks like plain text"
              : "it may be plain bytes or raw deflate");
    }
    return info;
  }

  /** The format of a value with a known signature, even if the rest of its header is damaged. */
  public static Optional<Format> formatOf(byte[] stored) {
    try {
      return Optional.ofNullable(describe(stored)).map(ValueInfo::format);
    } catch (Fault damaged) {
      // A weak signature and a bad header are more likely chance than damage.
      Base64Text text = Base64Text.parse(stored);
      byte[] bare = text == null ? stored : text.bytes();
      return matching(bare).stream()
          .filter(format -> format.signature(bare) == Signature.STRONG)
          .map(format -> format.format)
          .findFirst();
    }
  }

  private static @Nullable ValueInfo describe(byte[] stored) {
    List<StoredFormat> matching = matching(stored);
    if (!matching.isEmpty()) {
      return describe(matching, stored);
    }
    Base64Text text = Base64Text.parse(stored);
    if (text == null || matching(text).isEmpty()) {
      return null;
    }
    ValueInfo inner = describe(matching(text), text.bytes());
    return new ValueInfo(
        inner.format(),
        true,
        inner.codec(),
        stored.length,
        inner.originalSize(),
        inner.dictionaryId(),
        inner.fileName());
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

  private static List<StoredFormat> matching(byte[] stored) {
    return Formats.matching(Formats.ALL.values(), stored).stream()
        .filter(
            format ->
                format.signature(stored) == Signature.STRONG || !Text.isOrdinary(stored, 0, UTF_8))
        .toList();
  }

  private static List<StoredFormat> matching(Base64Text text) {
    return Formats.matching(Formats.ALL.values(), text.bytes()).stream()
        .filter(format -> text.isUnlikelyByChance(format.signature(text.bytes())))
        .toList();
  }

  /** The fault that names a value's likely format and its setting; null if it has no signature. */
  static @Nullable Fault lookAlike(byte[] stored) {
    ValueInfo info;
    try {
      info = describe(stored);
    } catch (Fault e) {
      return null;
    }
    return info == null
        ? null
        : notEnabled(
            (info.base64() ? "Base64 of " : "") + info.format(), info.format(), info.base64());
  }

  /** The fault for a value without a signature. */
  static Fault unsigned(byte[] stored, boolean isText) {
    if (isText) {
      String look = stored.length > 0 ? "plain text" : "another program's empty value (0 bytes)";
      return notEnabled(look, Format.PLAIN, false);
    }
    return Fault.of(
            Fault.Kind.UNKNOWN_FORMAT,
            "value of %,d bytes is not a Blobpress envelope, and has no other format's signature",
            stored.length)
        .advise(
            Problem.NO_SIGNATURE,
            "if it is uncompressed, %s; if it is raw deflate, %s"
                .formatted(setting(Format.PLAIN, false), setting(Format.DEFLATE, false)));
  }

  private static Fault notEnabled(String look, Format format, boolean base64) {
    String[] names =
        Stream.of(format == Format.BLOBPRESS ? null : format.toString(), base64 ? "base64" : null)
            .filter(Objects::nonNull)
            .toArray(String[]::new);
    return Fault.of(
            Fault.Kind.UNKNOWN_FORMAT,
            "value is not a Blobpress envelope but looks like %s, which is not among the formats read",
            look)
        .advise(Problem.FORMAT_NOT_READ, setting(format, base64), names);
  }

  private static String setting(Format format, boolean base64) {
    String read = format == Format.BLOBPRESS ? "" : "read(Format." + format.name() + ")";
    return "add "
        + read
        + (base64 ? (read.isEmpty() ? "" : ".") + "readBase64()" : "")
        + " to the profile";
  }
}
