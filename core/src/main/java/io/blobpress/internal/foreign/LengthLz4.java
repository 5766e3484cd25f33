package io.blobpress.internal.foreign;

import io.blobpress.format.Codec;
import io.blobpress.format.Format;

/** The original length in four little-endian bytes, then one LZ4 block. */
final class LengthLz4 extends StoredFormat {
  LengthLz4() {
    super(Format.LENGTH_LZ4, Codec.LZ4);
  }

  @Override
  protected byte[] read(byte[] stored, ReadContext context) {
    long stated = new Cursor(stored, 0).u32();
    Lz4Block block = new Lz4Block(Integer.BYTES, stored.length, 0);
    Lz4Block.Extent extent = block.expand(stored, null, 0, stated);
    if (extent.size() < stated) {
      throw unfinished(stored);
    }
    new Cursor(stored, extent.end()).requireEnd(format);
    context.checkSize(stated);
    byte[] original = new byte[(int) stated];
    block.expand(stored, original, 0, stated);
    return original;
  }
}
