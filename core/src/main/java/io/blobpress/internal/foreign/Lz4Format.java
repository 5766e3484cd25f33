package io.blobpress.internal.foreign;

import io.blobpress.format.Codec;
import io.blobpress.format.Format;
import org.jspecify.annotations.Nullable;

/** A format of LZ4 blocks. It is walked twice: to check and measure it, and then to expand it. */
abstract class Lz4Format extends StoredFormat {
  Lz4Format(Format format, byte[] magic) {
    super(format, Codec.LZ4, magic);
  }

  /** Returns the size of the content; with {@code original}, also writes and verifies it. */
  abstract long walk(byte[] stored, byte @Nullable [] original);

  @Override
  protected byte[] read(byte[] stored, ReadContext context) {
    long size = walk(stored, null);
    context.checkSize(size);
    byte[] original = new byte[(int) size];
    walk(stored, original);
    return original;
  }
}
