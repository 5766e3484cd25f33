package io.blobpress.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.blobpress.internal.Fault;
import io.blobpress.internal.Fault.Kind;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;

/** Text to bytes and back, failing wherever the JDK would put in {@code ?} or U+FFFD. */
public final class Text {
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
          Kind.SERIALIZATION,
          "value is not valid %s at byte %,d; read it as bytes, or name its charset in the profile",
          charset,
          input.position());
    }
  }
}
