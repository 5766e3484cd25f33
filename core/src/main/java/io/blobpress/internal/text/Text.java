package io.blobpress.internal.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.blobpress.error.Diagnosis.Problem;
import io.blobpress.internal.Fault;
import io.blobpress.internal.Fault.Kind;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.util.Arrays;

/** Text to bytes and back, failing wherever the JDK would put in {@code ?} or U+FFFD. */
public final class Text {
  private static final char ESCAPE = 0x1B;

  private Text() {}

  public static byte[] toUtf8(String text) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (Character.isSurrogate(c)) {
        if (Character.isLowSurrogate(c)
            || i + 1 == text.length()
            || !Character.isLowSurrogate(text.charAt(i + 1))) {
          throw Fault.of(
              Kind.SERIALIZATION,
              "text has half a surrogate pair at index %,d, which UTF-8 cannot hold; was it cut in"
                  + " the middle of a character?",
              i);
        }
        i++;
      }
    }
    return text.getBytes(UTF_8);
  }

  public static byte[] encode(String text, Charset charset) {
    if (charset.equals(UTF_8)) {
      return toUtf8(text);
    }
    CharBuffer characters = CharBuffer.wrap(text);
    try {
      ByteBuffer encoded = charset.newEncoder().encode(characters);
      byte[] bytes = new byte[encoded.remaining()];
      encoded.get(bytes);
      return bytes;
    } catch (CharacterCodingException e) {
      throw Fault.of(
          Kind.SERIALIZATION,
          "text has a character at index %,d that %s cannot hold; give the profile a Unicode charset",
          characters.position(),
          charset);
    }
  }

  /**
   * Whether the bytes from {@code offset} on are text as people and loggers write it: valid, and
   * free of the control and private characters that compressed bytes are full of.
   */
  public static boolean isOrdinary(byte[] bytes, int offset, Charset charset) {
    CharsetDecoder decoder = charset.newDecoder();
    ByteBuffer input = ByteBuffer.wrap(bytes, offset, bytes.length - offset);
    CharBuffer piece = CharBuffer.allocate(256);
    CoderResult result;
    do {
      result = decoder.decode(input, piece.clear(), true);
      for (int i = 0; i < piece.position(); i++) {
        if (!isOrdinary(piece.get(i), charset)) {
          return false;
        }
      }
    } while (result.isOverflow());
    return !result.isError();
  }

  private static boolean isOrdinary(char c, Charset charset) {
    if (Character.isISOControl(c)) {
      return (c >= '\t' && c <= '\r') || c == ESCAPE;
    }
    // Chance seldom spells valid UTF-8 of three bytes, but any character of UTF-16.
    return c < 0xE000 || charset.equals(UTF_8) || Character.getType(c) != Character.PRIVATE_USE;
  }

  /** Whether the bytes are valid UTF-8, whatever characters they spell. */
  public static boolean isUtf8(byte[] bytes) {
    return Arrays.equals(new String(bytes, UTF_8).getBytes(UTF_8), bytes);
  }

  /** A file name in a header: UTF-8 as today's tools write it, or else ISO 8859-1. */
  public static String decodeName(byte[] bytes, int offset, int length) {
    String name = new String(bytes, offset, length, UTF_8);
    return name.indexOf('\uFFFD') < 0 ? name : new String(bytes, offset, length, ISO_8859_1);
  }

  /** Decodes from {@code offset} to the end. */
  public static String decode(byte[] bytes, int offset, Charset charset) {
    String text = new String(bytes, offset, bytes.length - offset, charset);
    if (text.indexOf('\uFFFD') < 0) {
      return text;
    }
    // The replacement character may be the text's own.
    ByteBuffer input = ByteBuffer.wrap(bytes, offset, bytes.length - offset);
    try {
      return charset.newDecoder().decode(input).toString();
    } catch (CharacterCodingException e) {
      throw Fault.of(
              Kind.SERIALIZATION, "value is not valid %s at byte %,d", charset, input.position())
          .advise(Problem.INVALID_TEXT, "read it as bytes, or name its charset in the profile");
    }
  }
}
