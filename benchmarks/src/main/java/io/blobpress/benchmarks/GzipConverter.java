package io.blobpress.benchmarks;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;

/**
 * The converter that applications write by hand: the JDK's gzip streams, closed after each value.
 */
public final class GzipConverter {
  /** Larger than the default of 512, so that a row takes one native call. */
  private static final int BUFFER = 4096;

  private GzipConverter() {}

  public static byte[] compress(byte[] value) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(value.length / 2 + 32);
    try (GZIPOutputStream gzip = new GZIPOutputStream(bytes, Math.min(BUFFER, value.length + 64))) {
      gzip.write(value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  public static byte[] expand(byte[] stored) {
    try (GZIPInputStream gzip =
        new GZIPInputStream(new ByteArrayInputStream(stored), Math.min(BUFFER, stored.length))) {
      return gzip.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
