package io.blobpress.internal.foreign;

import io.blobpress.format.Codec;
import io.blobpress.format.Format;
import io.blobpress.internal.Fault;
import io.blobpress.internal.codec.Output;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.CRC32;

/**
 * A zlib stream that ends in a flush, with no final block and no checksum. It starts like any other
 * zlib stream, and a longer one that was cut at a flush looks the same.
 */
final class UnfinishedZlib extends StoredFormat {
  private static final int HEADER_SIZE = 2;
  private static final byte[] FLUSH = {0, 0, (byte) 0xFF, (byte) 0xFF};
  private static final byte[] EMPTY_FINAL_BLOCK = {3, 0};

  UnfinishedZlib() {
    super(Format.ZLIB_UNFINISHED, Codec.DEFLATE);
  }

  static boolean endsInFlush(byte[] stored) {
    int start = withoutPadding(stored) - FLUSH.length;
    return start > HEADER_SIZE && new Cursor(stored, start).startsWith(FLUSH);
  }

  private static int withoutPadding(byte[] stored) {
    int end = stored.length;
    while (end > 0 && stored[end - 1] == 0) {
      end--;
    }
    return end;
  }

  @Override
  protected byte[] read(byte[] stored, ReadContext context) {
    if (Zlib.signatureAt(stored, 0) == Signature.NONE) {
      throw Fault.damaged("it does not start with a zlib header");
    }
    try {
      return new Zlib().read(stored, context);
    } catch (Fault e) {
      if (e.kind() == Fault.Kind.CUT || e.kind() == Fault.Kind.CORRUPT) {
        if (endsInFlush(stored)) {
          return readFlushed(Arrays.copyOf(stored, withoutPadding(stored)), context);
        }
      }
      throw e;
    }
  }

  /**
   * The four bytes may be content. After a real flush a final block can follow, and adds nothing.
   */
  private byte[] readFlushed(byte[] flushed, ReadContext context) {
    byte[] closed =
        ByteBuffer.allocate(flushed.length + EMPTY_FINAL_BLOCK.length)
            .put(flushed)
            .put(EMPTY_FINAL_BLOCK)
            .array();
    Output before = context.newOutput(flushed);
    Output after = context.newOutput(flushed);
    Cursor cursor = new Cursor(closed, HEADER_SIZE);
    if (new Cursor(flushed, HEADER_SIZE).inflate(context, before, new CRC32())
        || !cursor.inflate(context, after, new CRC32())
        || cursor.remaining() > 0
        || after.size() != before.size()) {
      throw unfinished(flushed);
    }
    return before.toBytes();
  }
}
