package io.blobpress.cli.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.BufferedOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.Reader;
import java.nio.CharBuffer;
import java.util.function.LongConsumer;

/** Standard output. Unlike {@code System.out}, it does not go on after a write has failed. */
public final class StandardOutput {
  private static final int BUFFER = 64 * 1024;

  /** The reader went away, as {@code head} does when it has enough. */
  public static final class ClosedPipe extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  private final OutputStream target;
  private final OutputStream buffered;
  private final Terminal terminal;

  StandardOutput(OutputStream target, Terminal terminal) {
    this.target = target;
    this.buffered = new BufferedOutputStream(target, BUFFER);
    this.terminal = terminal;
  }

  /** Writes one line, in which control codes are escaped. */
  public void line(String text) {
    text(Escapes.line(text) + "\n");
  }

  /** Writes an indented JSON document. */
  public void json(JsonNode document) {
    document.toPrettyString().lines().forEach(this::line);
  }

  /** Copies stored content: exactly to a file or a pipe, and escaped to a terminal. */
  public void content(InputStream in, LongConsumer copied) throws IOException {
    if (terminal.showsOutput()) {
      Reader reader = new InputStreamReader(in, UTF_8);
      for (CharBuffer chars = CharBuffer.allocate(BUFFER); reader.read(chars) >= 0; chars.clear()) {
        show(chars.flip().toString());
      }
      return;
    }
    byte[] block = new byte[BUFFER];
    long total = 0;
    for (int count = in.read(block); count >= 0; count = in.read(block)) {
      write(block, count);
      total += count;
      copied.accept(total);
    }
  }

  /** Like {@link #content(InputStream, LongConsumer)}, for one value. */
  public void content(byte[] value) {
    if (terminal.showsOutput()) {
      String text = new String(value, UTF_8);
      show(text.endsWith("\n") ? text : text + "\n");
    } else {
      write(value, value.length);
    }
  }

  public void flush() {
    try {
      buffered.flush();
    } catch (IOException e) {
      throw failed(e);
    }
  }

  /** Like {@link #flush}, for a command that has a failure of its own to report. */
  public void flushIfPossible() {
    try {
      buffered.flush();
    } catch (IOException e) {
      // Reporting this would hide the command's own failure.
    }
  }

  private void show(String content) {
    text(Escapes.lines(content.replace("\r\n", "\n")));
  }

  private void text(String text) {
    byte[] bytes = text.getBytes(UTF_8);
    write(bytes, bytes.length);
  }

  private void write(byte[] bytes, int count) {
    try {
      buffered.write(bytes, 0, count);
    } catch (IOException e) {
      throw failed(e);
    }
  }

  private RuntimeException failed(IOException e) {
    return String.valueOf(e.getMessage()).contains("pipe") || cannotSeek()
        ? new ClosedPipe()
        : new Failure("the output is incomplete, because writing it failed: " + e.getMessage(), e);
  }

  /** "Broken pipe" may be in another language, so a pipe is also told by being unable to seek. */
  private boolean cannotSeek() {
    try {
      return target instanceof FileOutputStream file && file.getChannel().position() < 0;
    } catch (IOException e) {
      return true;
    }
  }
}
