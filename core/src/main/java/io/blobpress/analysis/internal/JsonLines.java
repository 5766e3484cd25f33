package io.blobpress.analysis.internal;

import io.blobpress.BlobpressException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * Reads row values from a JSON Lines file. A line that is a JSON string stands for its decoded
 * text; any other line is the value itself. Values are UTF-8, whatever the file's encoding.
 *
 * <p>The file may be UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, with any line
 * endings, blank lines, white space around JSON, and no last newline. Whatever else would need a
 * guess, such as a legacy code page, is a {@link BlobpressException} with the cause and the line.
 */
public final class JsonLines {
  private JsonLines() {}

  /** Returns every value of a file, in order. */
  public static List<byte[]> readAll(Path file) {
    try (Stream<byte[]> values = stream(file)) {
      return values.toList();
    }
  }

  /** Returns the values of a file, read as they are needed. The caller closes the stream. */
  public static Stream<byte[]> stream(Path file) {
    InputStream in = open(file);
    ValueReader reader = new ValueReader(new LineReader(in, file));
    return Stream.iterate(new byte[0], Objects::nonNull, previous -> reader.next())
        .skip(1)
        .onClose(
            () -> {
              try {
                in.close();
              } catch (IOException e) {
                throw unreadable(file, e);
              }
            });
  }

  public static InputStream open(Path file) {
    try {
      return Files.newInputStream(file);
    } catch (IOException e) {
      throw unreadable(file, e);
    }
  }

  public static BlobpressException unreadable(Path file, IOException cause) {
    String reason;
    if (cause instanceof NoSuchFileException) {
      reason = "there is no such file; check the path";
    } else if (Files.isDirectory(file)) {
      reason = "this is a folder; name a JSON Lines file in it";
    } else if (cause instanceof AccessDeniedException) {
      reason = "permission to read the file was denied";
    } else {
      reason = "the file cannot be read: " + cause.getMessage();
    }
    return new BlobpressException(reason, cause).at(file.toString());
  }
}
