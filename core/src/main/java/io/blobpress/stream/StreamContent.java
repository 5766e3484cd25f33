package io.blobpress.stream;

import java.io.IOException;
import java.io.OutputStream;

/**
 * Code that produces a stream's bytes.
 *
 * @param <X> what it may throw beside {@code IOException}, such as {@code SQLException}
 */
@FunctionalInterface
public interface StreamContent<X extends Exception> {
  /**
   * Writes the whole content. It may close {@code out} but need not; it must flush or close any
   * buffer that it has put around it.
   */
  void writeTo(OutputStream out) throws IOException, X;
}
