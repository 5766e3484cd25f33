package io.blobpress.cli.terminal;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The FILE that a command reads: standard input if it is left out, or is {@code -}. */
public final class Input {
  public static final String HELP = "Standard input if left out.";

  private final @Nullable Path file;
  private final InputStream standardInput;

  public Input(@Nullable Path file, Session session) {
    this.file = file == null || file.toString().equals("-") ? null : file;
    this.standardInput = session.in();
  }

  public InputStream open() throws IOException {
    if (file != null && Files.isDirectory(file)) {
      throw new Failure(file + " is a folder; name a file");
    }
    return file == null ? standardInput : Files.newInputStream(file);
  }

  /** Returns the whole input, which is one value. */
  public byte[] read(int limit) {
    try (InputStream in = open()) {
      byte[] bytes = size() > limit ? null : in.readNBytes(limit);
      if (bytes == null || (bytes.length == limit && in.read() >= 0)) {
        throw new Failure(
            "%s is over %s bytes, the limit for one value; keep it as a stream, with 'blobpress put'"
                .formatted(this, Units.count(limit)));
      }
      return bytes;
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** The bytes that there are to read; 0 if that is not known. */
  public long size() throws IOException {
    return file != null && isRegularFile() ? Files.size(file) : 0;
  }

  public boolean isRegularFile() {
    return file != null && Files.isRegularFile(file);
  }

  /** The name without its folders, if the input is a file. */
  public @Nullable String fileName() {
    return file != null && isRegularFile() ? file.getFileName().toString() : null;
  }

  public Failure failure(IOException e) {
    String reason =
        e instanceof NoSuchFileException
            ? "there is no such file; check the path"
            : e instanceof AccessDeniedException
                ? "permission to read the file was denied"
                : "reading failed: " + e.getMessage();
    return new Failure(this + ": " + reason, e);
  }

  @Override
  public String toString() {
    return file == null ? "standard input" : file.toString();
  }
}
