package io.blobpress.format;

import java.util.Optional;

/** Reads a format of the application's own. It is called from many threads. */
@FunctionalInterface
public interface Decoder {
  /**
   * Returns the original bytes, or nothing if the value is not in this format.
   *
   * @param stored a copy of the whole value, with any wrapper and prefix
   * @param maxSize the most bytes that the result may have; check a stated length against it before
   *     allocating
   * @throws Exception if the value is in this format and damaged; the caller then gets a {@code
   *     CorruptValueException} with this cause
   */
  Optional<byte[]> decode(byte[] stored, int maxSize) throws Exception;
}
