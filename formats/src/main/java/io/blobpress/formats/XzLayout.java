package io.blobpress.formats;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.blobpress.internal.Fault;
import io.blobpress.internal.foreign.Cursor;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.zip.CRC32;

/**
 * Walks the headers of xz streams, to learn the content's size before anything is allocated.
 *
 * <p>A decoder allocates the dictionary that a block's header names: 8 MiB by default, and up to 4
 * GiB. No block can use more of it than its own content, so a copy of each header is set to that.
 *
 * <pre>
 * stream: header (12) | blocks | index | footer (12) | zeros, in fours
 * block:  header | LZMA2 chunks | 00 | padding | check
 * </pre>
 */
final class XzLayout {
  private static final int STREAM_FLAGS = 7;
  private static final int FOOTER_SIZE = 12;
  private static final int LZMA2 = 0x21;
  private static final int LZMA_CHUNK = 0x80;
  private static final int CHUNK_WITH_PROPERTIES = 0xC0;

  /** LZMA's best case is about 7,100 bytes for one. */
  private static final int MAX_RATIO = 10_000;

  private final byte[] copy;
  private final Cursor cursor;
  private long contentSize;
  private int end;

  XzLayout(byte[] stored) {
    copy = stored.clone();
    cursor = new Cursor(copy, 0);
  }

  Cursor cursor() {
    return cursor;
  }

  long contentSize() {
    return contentSize;
  }

  /** The streams walked, with no dictionary much larger than its block. */
  InputStream withFittedDictionaries() {
    return new ByteArrayInputStream(copy, 0, end);
  }

  /** Enough for a fitted dictionary and the decoder's tables. */
  int memoryLimitKib() {
    return (int) (2 * contentSize / 1024 + 1024);
  }

  void walkStream() {
    cursor.skip(STREAM_FLAGS);
    int check = cursor.u8() & 0x0F;
    cursor.skip(Integer.BYTES);
    for (int words; (words = cursor.u8()) != 0; ) {
      walkBlock(cursor.position() - 1, 4 * words);
      align();
      cursor.skip(check == 0 ? 0 : 4 << ((check - 1) / 3));
    }
    for (long records = cursor.varint(); records > 0; records--) {
      cursor.varint();
      cursor.varint();
    }
    align();
    cursor.skip(Integer.BYTES + FOOTER_SIZE);
    end = cursor.position();
    while (cursor.remaining() >= Integer.BYTES && new Cursor(copy, cursor.position()).u32() == 0) {
      cursor.skip(Integer.BYTES);
    }
  }

  private void walkBlock(int start, int headerSize) {
    cursor.skip(headerSize - 1L);
    if (cursor.u32() != crc(start, headerSize)) {
      throw Fault.damaged("the header of an xz block does not match its checksum");
    }
    int dictionary = findDictionarySize(start);
    long size = walkChunks();
    contentSize += size;
    int fitted = 0;
    while ((2L | (fitted & 1)) << (fitted / 2 + 11) < size) {
      fitted++;
    }
    if (fitted < copy[dictionary]) {
      copy[dictionary] = (byte) fitted;
      ByteBuffer.wrap(copy)
          .order(LITTLE_ENDIAN)
          .putInt(start + headerSize, (int) crc(start, headerSize));
    }
  }

  /** Returns the offset of the one property of LZMA2, which is always the last filter. */
  private int findDictionarySize(int start) {
    Cursor header = new Cursor(copy, start + 1L);
    int flags = header.u8();
    for (int sizes = Integer.bitCount(flags >>> 6); sizes > 0; sizes--) {
      header.varint();
    }
    for (int others = flags & 3; others > 0; others--) {
      header.varint();
      header.skip(header.varint());
    }
    if (header.varint() != LZMA2 || header.varint() != 1) {
      throw Fault.damaged("the last filter of an xz block is not LZMA2");
    }
    return header.skip(1);
  }

  private long walkChunks() {
    long size = 0;
    for (int control; (control = cursor.u8()) != 0; ) {
      long content = cursor.bigEndian(2) + 1;
      long length = content;
      if (control >= LZMA_CHUNK) {
        content += (control & 0x1F) << 16;
        length = cursor.bigEndian(2) + 1;
        cursor.skip(control >= CHUNK_WITH_PROPERTIES ? 1 : 0);
      }
      cursor.skip(length);
      if (content > length * MAX_RATIO) {
        throw Fault.damaged("an xz chunk of %,d bytes states %,d of content", length, content);
      }
      size += content;
    }
    return size;
  }

  private void align() {
    cursor.skip(-cursor.position() & 3);
  }

  private long crc(int start, int length) {
    CRC32 crc = new CRC32();
    crc.update(copy, start, length);
    return crc.getValue();
  }
}
