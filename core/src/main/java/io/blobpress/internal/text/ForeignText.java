package io.blobpress.internal.text;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.blobpress.internal.Fault;
import io.blobpress.internal.envelope.TextMark;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The text rules of values that other programs wrote, or will read. */
public final class ForeignText {
  private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");
  private static final String BOM = "\uFEFF";

  /** The charsets that a byte-order mark can name. UTF-32LE's starts with UTF-16LE's. */
  private static final List<Mark> MARKS =
      Stream.of(UTF_8, Charset.forName("UTF-32LE"), Charset.forName("UTF-32BE"), UTF_16LE, UTF_16BE)
          .map(charset -> new Mark(charset, ByteBuffer.wrap(BOM.getBytes(charset))))
          .toList();

  private record Mark(Charset charset, ByteBuffer bytes) {
    int size() {
      return bytes.limit();
    }
  }

  private final Charset charset;

  /** For a profile whose foreign text without a byte-order mark is in {@code charset}. */
  public ForeignText(Charset charset) {
    this.charset = charset;
  }

  /** The mark that makes an envelope read as this profile reads a foreign value. */
  public TextMark mark() {
    if (charset.equals(UTF_16LE)) {
      return TextMark.FOREIGN_UTF_16LE;
    }
    return charset.equals(WINDOWS_1252) ? TextMark.FOREIGN_WINDOWS_1252 : TextMark.FOREIGN;
  }

  /** Whether the bytes are UTF-8 text from first to last, so that they need no conversion. */
  public boolean isPlainUtf8(byte[] bytes, TextMark mark) {
    return mark == TextMark.EXACT || (charsetOf(mark).equals(UTF_8) && markOf(bytes) == null);
  }

  /** Whether the bytes are {@linkplain Text#isOrdinary ordinary text} as a foreign value. */
  public boolean isOrdinary(byte[] bytes) {
    Mark found = markOf(bytes);
    return Text.isOrdinary(bytes, 0, found == null ? charset : found.charset());
  }

  /** Whether the bytes give the same text under either mark. */
  public boolean readsAlike(byte[] bytes, TextMark one, TextMark other) {
    return markOf(bytes) == null
        ? charsetOf(one).equals(charsetOf(other))
        : (one == TextMark.EXACT) == (other == TextMark.EXACT);
  }

  /** Whether the bytes start with U+FEFF in UTF-8. */
  public static boolean hasUtf8Mark(byte[] bytes) {
    return bytes.length >= 3
        && bytes[0] == (byte) 0xEF
        && bytes[1] == (byte) 0xBB
        && bytes[2] == (byte) 0xBF;
  }

  public String decode(byte[] bytes, TextMark mark) {
    Mark found = mark == TextMark.EXACT ? null : markOf(bytes);
    return found == null
        ? Text.decode(bytes, 0, charsetOf(mark))
        : Text.decode(bytes, found.size(), found.charset());
  }

  /** Bytes in the profile's charset that {@link #decode} turns back into exactly this text. */
  public byte[] encode(String text) {
    byte[] bytes = Text.encode(text, charset);
    if (text.startsWith(BOM) && markOf(bytes) != null) {
      bytes = Text.encode(BOM + text, charset); // A reader drops the first one.
    }
    if ((markOf(bytes) != null || !charset.equals(UTF_8))
        && !decode(bytes, TextMark.FOREIGN).equals(text)) {
      throw Fault.of(
          Fault.Kind.SERIALIZATION,
          "text would not read back the same from %s; write it as an envelope or in UTF-8",
          charset);
    }
    return bytes;
  }

  private Charset charsetOf(TextMark mark) {
    return switch (mark) {
      case EXACT -> UTF_8;
      case FOREIGN -> charset;
      case FOREIGN_UTF_16LE -> UTF_16LE;
      case FOREIGN_WINDOWS_1252 -> WINDOWS_1252;
    };
  }

  private static @Nullable Mark markOf(byte[] bytes) {
    for (Mark mark : MARKS) {
      if (bytes.length >= mark.size()
          && ByteBuffer.wrap(bytes, 0, mark.size()).equals(mark.bytes())) {
        return mark;
      }
    }
    return null;
  }
}
