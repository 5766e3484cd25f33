package io.blobpress.internal.foreign;

import io.blobpress.format.Codec;
import io.blobpress.format.Format;
import io.blobpress.internal.Fault;
import io.blobpress.internal.codec.Codecs;
import io.blobpress.internal.codec.Output;
import java.util.zip.CRC32;

/** Raw deflate (RFC 1951). Its only check is that the stream ends where the value does. */
final class RawDeflate extends StoredFormat implements StoredFormat.Writable {
  private static final int FINAL_FIXED_BLOCK = 0b011;

  RawDeflate() {
    super(Format.DEFLATE, Codec.DEFLATE);
  }

  @Override
  protected byte[] read(byte[] stored, ReadContext context) {
    Cursor cursor = new Cursor(stored, 0);
    Output output = context.newOutput(stored);
    if (!cursor.inflate(context, output, new CRC32())) {
      throw unfinished(stored);
    }
    cursor.requireEnd(format);
    // A final block with fixed codes ends in seven zero bits, and writers fill the last byte with
    // zeros. Short text that happens to be such a block nearly always has other bits there.
    if ((stored[0] & 0b111) == FINAL_FIXED_BLOCK && (stored[cursor.position() - 1] & 0xFE) != 0) {
      throw Fault.damaged("stray bits follow its deflate stream");
    }
    return output.toBytes();
  }

  @Override
  public byte[] write(byte[] original, int level, Codecs codecs) {
    return codecs.deflate().deflate(original, level, 0, 0);
  }
}
