package io.blobpress.stream;

import static java.util.Objects.requireNonNull;

import io.blobpress.BlobpressException;
import io.blobpress.DatabaseException;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** What the writer of a stream says about it. Checked here, since MariaDB may cut it silently. */
record Label(String name, @Nullable String fileName, @Nullable String contentType) {
  static Label of(String name) {
    check("a stream name", requireNonNull(name, "name"), 512);
    if (name.isEmpty() || name.chars().anyMatch(Character::isISOControl)) {
      throw new IllegalArgumentException(
          "a stream name must not be empty or hold control characters");
    }
    return new Label(name, null, null);
  }

  Label withFileName(@Nullable String text) {
    check("a file name", text, 1024);
    return new Label(name, text, contentType);
  }

  Label withContentType(@Nullable String text) {
    check("a content type", text, 255);
    if (text != null && text.chars().anyMatch(c -> c != '\t' && Character.isISOControl(c))) {
      throw new IllegalArgumentException("a content type must not hold control characters");
    }
    return new Label(name, fileName, text);
  }

  /** The place that messages about this stream start with. */
  String location() {
    return "stream '" + name + "'";
  }

  BlobpressException failure(SQLException cause) {
    return new DatabaseException(cause).at(location());
  }

  private static void check(String what, @Nullable String text, int maxLength) {
    if (text == null) {
      return;
    }
    if (text.length() > maxLength) {
      throw new IllegalArgumentException(
          what + " can have " + maxLength + " characters at most, but has " + text.length());
    }
    if (text.codePoints().anyMatch(c -> c == 0 || Character.getType(c) == Character.SURROGATE)) {
      throw new IllegalArgumentException(
          what + " must not hold NUL or half a surrogate pair, which a database cannot store");
    }
  }
}
