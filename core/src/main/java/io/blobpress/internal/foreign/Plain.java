package io.blobpress.internal.foreign;

import io.blobpress.format.Codec;
import io.blobpress.format.Format;
import io.blobpress.internal.codec.Codecs;

/** The original bytes with nothing around them. */
final class Plain extends StoredFormat implements StoredFormat.Writable {
  Plain() {
    super(Format.PLAIN, Codec.STORED);
  }

  @Override
  protected byte[] read(byte[] stored, ReadContext context) {
    context.checkSize(stored.length);
    return stored.clone();
  }

  @Override
  public byte[] write(byte[] original, int level, Codecs codecs) {
    return original.clone();
  }
}
