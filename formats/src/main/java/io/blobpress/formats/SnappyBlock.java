package io.blobpress.formats;

import io.blobpress.internal.Fault;
import io.blobpress.internal.foreign.Cursor;
import io.blobpress.internal.foreign.ReadContext;
import java.io.IOException;
import org.xerial.snappy.Snappy;
import org.xerial.snappy.SnappyError;

/**
 * A raw Snappy block whose elements were checked. snappy-java's native code writes as many bytes as
 * a block states, and cannot tell a cut block from another format, so each is walked first.
 *
 * <pre>
 * content size (varint) | literals, or a copy with a distance of 1, 2 or 4 bytes    repeated
 * </pre>
 */
record SnappyBlock(int start, int end, long size) {
  private static final int LITERALS = 0;
  private static final int SHORT_COPY = 1;
  private static final int LONGEST_IN_TAG = 60;

  static SnappyBlock walk(byte[] stored, int start) {
    Cursor cursor = new Cursor(stored, start);
    long stated = cursor.varint();
    for (long size = 0; size < stated; ) {
      int tag = cursor.u8();
      int type = tag & 3;
      long length = type == SHORT_COPY ? ((tag >>> 2) & 7) + 4 : (tag >>> 2) + 1;
      if (type == LITERALS && length > LONGEST_IN_TAG) {
        length = cursor.number((int) length - LONGEST_IN_TAG) + 1;
      }
      if (length > stated - size) {
        throw Fault.damaged("its snappy block gives more than the %,d bytes stated", stated);
      }
      if (type == LITERALS) {
        cursor.skip(length);
      } else {
        long distance =
            type == SHORT_COPY ? (tag >>> 5) << 8 | cursor.u8() : cursor.number(2 * (type - 1));
        if (distance == 0 || distance > size) {
          throw Fault.damaged("its snappy block refers to bytes before its content");
        }
      }
      size += length;
    }
    return new SnappyBlock(start, cursor.position(), stated);
  }

  byte[] expand(byte[] stored, ReadContext context) {
    context.checkSize(size);
    byte[] original = new byte[(int) size];
    try {
      Snappy.uncompress(stored, start, end - start, original, 0);
      return original;
    } catch (IOException e) {
      throw Fault.damaged("snappy reports \"" + e.getMessage() + "\"");
    } catch (SnappyError | LinkageError e) {
      throw new Fault(
          Fault.Kind.CODEC_UNAVAILABLE,
          "snappy's native library did not load; if the temporary folder is read-only or mounted"
              + " noexec, start Java with -Dorg.xerial.snappy.tempdir=A_FOLDER_THAT_ALLOWS_EXECUTION",
          e);
    }
  }
}
