package io.blobpress.internal.foreign;

import io.blobpress.internal.Fault;
import io.blobpress.internal.text.Text;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * The start of a gzip member (RFC 1952, section 2.3).
 *
 * <pre>
 * 1F 8B | method 08 | flags | time (4) | extra flags | system
 *       | length (2), extra field | name, 00 | comment, 00 | CRC (2)    each if flagged
 * </pre>
 */
record GzipHeader(@Nullable String fileName) {
  static final int DEFLATE_METHOD = 8;

  private static final int HAS_CRC = 0x02;
  private static final int HAS_EXTRA = 0x04;
  private static final int HAS_NAME = 0x08;
  private static final int HAS_COMMENT = 0x10;
  private static final int RESERVED = 0xE0;

  /** Reads the header whose magic is at the cursor's position. */
  static GzipHeader read(byte[] stored, Cursor cursor) {
    int start = cursor.skip(2);
    int method = cursor.u8();
    if (method != DEFLATE_METHOD) {
      throw Fault.damaged("its gzip header has the method " + method + ", not 8");
    }
    int flags = cursor.u8();
    if ((flags & RESERVED) != 0) {
      throw Fault.damaged("its gzip header has the reserved flags 0x%02X", flags & RESERVED);
    }
    cursor.skip(6);
    if ((flags & HAS_EXTRA) != 0) {
      cursor.skip(cursor.u16());
    }
    String fileName = null;
    if ((flags & HAS_NAME) != 0) {
      int name = cursor.position();
      fileName = Text.decodeName(stored, name, skipString(cursor));
    }
    if ((flags & HAS_COMMENT) != 0) {
      skipString(cursor);
    }
    if ((flags & HAS_CRC) != 0) {
      CRC32 crc = new CRC32();
      crc.update(stored, start, cursor.position() - start);
      checkCrc(cursor.u16(), crc.getValue() & 0xFFFF);
    }
    return new GzipHeader(fileName);
  }

  private static void checkCrc(int stated, long actual) {
    // Perl's IO::Compress::Gzip writes the low byte alone. The content has a checksum of its own.
    if (stated != actual && stated != (actual & 0xFF)) {
      throw Fault.damaged("its gzip header checksum is %04x, but should be %04x", stated, actual);
    }
  }

  /** Moves past a zero-terminated string, and returns its length. */
  private static int skipString(Cursor cursor) {
    int length = 0;
    while (cursor.u8() != 0) {
      length++;
    }
    return length;
  }
}
