package io.blobpress.formats;

import io.blobpress.format.Format;
import io.blobpress.internal.Fault;
import io.blobpress.internal.codec.Output;
import io.blobpress.internal.foreign.Cursor;
import io.blobpress.internal.foreign.OptionalFormat;
import io.blobpress.internal.foreign.ReadContext;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.zip.CRC32C;

/**
 * Snappy blocks in either of their two framings. Neither has an end mark, so a value that was cut
 * exactly between two blocks is a valid shorter one.
 *
 * <pre>
 * FF 06 00 00 "sNaPpY" | type | length (3) | masked CRC-32C (4) | block    repeated
 * 82 "SNAPPY" 00 | versions (8) | length (4, big-endian) | block           repeated
 * </pre>
 */
public final class SnappyStream extends OptionalFormat {
  private static final int FRAMED_HEADER_SIZE = 10;
  private static final int XERIAL_HEADER_SIZE = 16;
  private static final int UNCOMPRESSED = 1;
  private static final int FIRST_SKIPPABLE = 0x80;
  private static final int STREAM_HEADER = 0xFF;
  private static final int CRC_MASK = 0xA282EAD8;

  /** For the service loader. */
  public SnappyStream() {
    super(Format.SNAPPY_STREAM);
  }

  @Override
  protected byte[] read(byte[] stored, ReadContext context) {
    Cursor cursor = new Cursor(stored, 0);
    if (!isAtMagic(cursor)) {
      throw unfinished(stored);
    }
    boolean isFramed = stored[0] == (byte) 0xFF;
    Output output = context.newOutput(stored);
    // Fewer than four zeros are no padding here: a block's header can start with them.
    while (cursor.remaining() > 0
        && (cursor.remaining() < Integer.BYTES || !cursor.isAtPadding())) {
      if (isAtMagic(cursor)) {
        cursor.skip(isFramed ? FRAMED_HEADER_SIZE : XERIAL_HEADER_SIZE);
        continue;
      }
      byte[] part =
          isFramed
              ? readChunk(stored, cursor, context)
              : readBlock(stored, cursor, cursor.bigEndian(Integer.BYTES), context);
      try {
        output.fill(new ByteArrayInputStream(part));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return output.toBytes();
  }

  private byte[] readChunk(byte[] stored, Cursor cursor, ReadContext context) {
    int type = cursor.u8();
    long length = cursor.number(3);
    if (type >= FIRST_SKIPPABLE && type != STREAM_HEADER) {
      cursor.skip(length);
      return new byte[0];
    }
    if (type > UNCOMPRESSED || length < Integer.BYTES) {
      throw Fault.damaged("its snappy stream has a chunk of type %d and %,d bytes", type, length);
    }
    long stated = cursor.u32();
    length -= Integer.BYTES;
    byte[] part =
        type == UNCOMPRESSED
            ? Arrays.copyOfRange(stored, cursor.skip(length), cursor.position())
            : readBlock(stored, cursor, length, context);
    CRC32C crc = new CRC32C();
    crc.update(part);
    checkSum(
        stated, Integer.toUnsignedLong(Integer.rotateRight((int) crc.getValue(), 15) + CRC_MASK));
    return part;
  }

  private static byte[] readBlock(byte[] stored, Cursor cursor, long length, ReadContext context) {
    SnappyBlock block = SnappyBlock.walk(stored, cursor.skip(length));
    if (block.end() != cursor.position()) {
      throw Fault.damaged("a snappy block does not end where its length says");
    }
    return block.expand(stored, context);
  }
}
