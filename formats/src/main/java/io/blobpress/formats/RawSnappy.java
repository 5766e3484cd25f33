package io.blobpress.formats;

import io.blobpress.format.Format;
import io.blobpress.internal.foreign.Cursor;
import io.blobpress.internal.foreign.OptionalFormat;
import io.blobpress.internal.foreign.ReadContext;

/** One raw Snappy block. */
public final class RawSnappy extends OptionalFormat {
  /** For the service loader. */
  public RawSnappy() {
    super(Format.SNAPPY);
  }

  @Override
  protected byte[] read(byte[] stored, ReadContext context) {
    SnappyBlock block = SnappyBlock.walk(stored, 0);
    new Cursor(stored, block.end()).requireEnd(format);
    return block.expand(stored, context);
  }
}
