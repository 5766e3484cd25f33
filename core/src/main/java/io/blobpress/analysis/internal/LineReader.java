package io.blobpress.analysis.internal;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.blobpress.BlobpressException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Splits a Unicode file into lines. A {@code BufferedReader} decodes ahead, and so could not say
 * which line holds a bad byte.
 */
public final class LineReader {
  public static final int MAX_LINE = 256 * 1024 * 1024;
  private static final int BUFFER = 16 * 1024;

  private final InputStream in;
  private final Path file;
  private final ByteBuffer bytes = ByteBuffer.allocate(BUFFER).flip();
  private final CharBuffer chars = CharBuffer.allocate(BUFFER).flip();
  private @Nullable CharsetDecoder decoder;
  private boolean endOfInput;
  private boolean afterCarriageReturn;
  private long line;
  private long firstByte;

  public LineReader(InputStream in, Path file) {
    this.in = in;
    this.file = file;
  }

  /** Reads a part of a file, which starts with a whole line at {@code firstByte}. */
  public LineReader(InputStream part, Path file, Charset charset, long firstByte) {
    this(part, file);
    this.decoder = charset.newDecoder();
    this.firstByte = firstByte;
  }

  /** Returns the file's encoding. */
  public Charset charset() {
    return decoder().charset();
  }

  boolean startsFile() {
    return firstByte == 0;
  }

  /** Returns the next line without its ending, or null after the last. */
  @Nullable String next() {
    line++;
    StringBuilder text = new StringBuilder();
    while (chars.hasRemaining() || decodeMore()) {
      char[] array = chars.array();
      if (afterCarriageReturn && array[chars.position()] == '\n') {
        chars.get();
      }
      afterCarriageReturn = false;
      int start = chars.position();
      for (int i = start; i < chars.limit(); i++) {
        if (array[i] == '\n' || array[i] == '\r') {
          afterCarriageReturn = array[i] == '\r';
          chars.position(i + 1);
          return text.append(array, start, i - start).toString();
        }
        if (array[i] == 0) {
          throw problem(
              "it holds a zero byte, so the file is binary or mixes encodings, as after"
                  + " PowerShell's >>; save all of it as UTF-8");
        }
      }
      text.append(array, start, chars.remaining());
      chars.position(chars.limit());
      if (text.length() > MAX_LINE) {
        throw tooLong();
      }
    }
    return text.isEmpty() ? null : text.toString();
  }

  /** Returns an exception about the line last asked for. */
  BlobpressException problem(String reason) {
    return new BlobpressException(reason, null)
        .at(file + ", line " + Math.max(1, line) + (startsFile() ? "" : " from byte " + firstByte));
  }

  public BlobpressException tooLong() {
    return problem("it is longer than 256 MiB; put each value on a line of its own");
  }

  private CharsetDecoder decoder() {
    if (decoder == null) {
      readMore();
      decoder = detect().newDecoder();
    }
    return decoder;
  }

  private boolean decodeMore() {
    chars.clear();
    while (true) {
      boolean invalid = decoder().decode(bytes, chars, endOfInput).isError();
      // Text before a bad byte goes out first; the next call meets the byte again.
      if (chars.position() > 0 || (endOfInput && !invalid)) {
        return chars.flip().hasRemaining();
      }
      if (invalid) {
        throw problem(
            "it is not valid "
                + charset()
                + ", so the file is cut, binary or in a code page such as windows-1252;"
                + " save it as UTF-8");
      }
      readMore();
    }
  }

  private void readMore() {
    bytes.compact();
    try {
      int count = in.readNBytes(bytes.array(), bytes.position(), bytes.remaining());
      endOfInput = count < bytes.remaining();
      bytes.position(bytes.position() + count).flip();
    } catch (IOException e) {
      throw JsonLines.unreadable(file, e);
    }
  }

  /** JSON starts with ASCII, so without a byte-order mark the zero bytes tell the encoding. */
  private Charset detect() {
    int head = 0;
    for (int i = 0; i < 4; i++) {
      head = head << 8 | (i < bytes.limit() ? bytes.get(i) & 0xFF : 0xFF);
    }
    if (head >>> 16 == 0x1F8B || head == 0x504B0304 || head == 0x28B52FFD) {
      throw problem("the file is compressed; unpack it first");
    }
    if (head == 0xFFFE0000 || (head & 0x80FFFFFF) == 0) {
      return Charset.forName("UTF-32LE");
    }
    if (head == 0x0000FEFF || (head & 0xFFFFFF80) == 0) {
      return Charset.forName("UTF-32BE");
    }
    if (head >>> 16 == 0xFFFE || (head & 0x80FF0000) == 0) {
      return UTF_16LE;
    }
    return head >>> 16 == 0xFEFF || (head & 0xFF800000) == 0 ? UTF_16BE : UTF_8;
  }
}
