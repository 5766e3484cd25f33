package io.blobpress.internal.foreign;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.blobpress.format.Format;
import io.blobpress.format.ValueInfo;
import io.blobpress.internal.Fault;
import io.blobpress.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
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

  private static @Nullable ValueInfo describe(byte[] stored) {
    List<Container> matching = matching(stored);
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

  /** A length prefix can spell another format's magic, whose header then fails to parse. */
  private static ValueInfo describe(List<Container> matching, byte[] stored) {
    List<Fault> faults = new ArrayList<>();
    for (Container container : matching) {
      try {
        if (faults.isEmpty() || container.signature(stored).isAbove(Signature.WEAK)) {
          return container.describe(stored);
        }
      } catch (Fault e) {
        faults.add(e);
      }
    }
    throw faults.get(0);
  }

  private static List<Container> matching(byte[] stored) {
    return Container.matching(Container.all(), stored).stream()
        .filter(
            container ->
                container.signature(stored) == Signature.STRONG
                    || !Text.isOrdinary(stored, 0, UTF_8))
        .toList();
  }

  private static List<Container> matching(Base64Text text) {
    return Container.matching(Container.all(), text.bytes()).stream()
        .filter(container -> text.bearsOut(container.signature(text.bytes())))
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
    if (stored.length == 0) {
      return notEnabled("another program's empty value (0 bytes)", Format.PLAIN, false);
    }
    if (isText) {
      return notEnabled("plain text", Format.PLAIN, false);
    }
    return Fault.of(
        Fault.Kind.UNKNOWN_FORMAT,
        "value of %,d bytes is not a Blobpress envelope, and has no other format's signature; if it"
            + " is uncompressed, %s; if it is raw deflate, %s",
        stored.length,
        setting(Format.PLAIN, false),
        setting(Format.DEFLATE, false));
  }

  private static Fault notEnabled(String look, Format format, boolean base64) {
    return Fault.of(
        Fault.Kind.UNKNOWN_FORMAT,
        "value is not a Blobpress envelope but looks like %s, which is not among the formats read;"
            + " %s",
        look,
        setting(format, base64));
  }

  private static String setting(Format format, boolean base64) {
    if (format == Format.BLOBPRESS) {
      return "add readBase64() to the profile (--from base64 on the command line)";
    }
    return "add read(Format.%s)%s to the profile (--from %s%s on the command line)"
        .formatted(format.name(), base64 ? ".readBase64()" : "", base64 ? "base64," : "", format);
  }
}
