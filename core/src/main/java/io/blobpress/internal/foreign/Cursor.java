package io.blobpress.internal.foreign;

import io.blobpress.format.Format;
import io.blobpress.internal.Fault;
import io.blobpress.internal.codec.Output;
import java.util.Arrays;
import java.util.zip.Checksum;

/** A position in a stored value. Numbers are little-endian, and reading past the end throws. */
public final class Cursor {
  private final byte[] bytes;
  private int position;

  public Cursor(byte[] bytes, long position) {
    this.bytes = bytes;
    skip(position);
  }

  public int position() {
    return position;
  }

  public int remaining() {
    return bytes.length - position;
  }

  /** Moves on, and returns the position before. */
  public int skip(long count) {
    if (count < 0 || count > remaining()) {
      throw Fault.cut(bytes.length);
    }
    int before = position;
    position += (int) count;
    return before;
  }

  public int u8() {
    return (int) number(1);
  }

  int u16() {
    return (int) number(2);
  }

  public long u32() {
    return number(4);
  }

  /** Reads an unsigned number of up to 8 bytes; one past 63 bits gives the largest long. */
  public long number(int size) {
    int start = skip(size);
    long number = 0;
    for (int i = size - 1; i >= 0; i--) {
      number = number << 8 | (bytes[start + i] & 0xFF);
    }
    return number < 0 ? Long.MAX_VALUE : number;
  }

  /** Like {@link #number}, for up to 7 bytes of which the first is the highest. */
  public long bigEndian(int size) {
    return Long.reverseBytes(number(size)) >>> (Long.SIZE - Byte.SIZE * size);
  }

  /** Reads a number with seven bits in each byte, the lowest first. */
  public long varint() {
    long number = 0;
    for (int shift = 0; shift < 63; shift += 7) {
      int next = u8();
      number |= (long) (next & 0x7F) << shift;
      if (next < 0x80) {
        return number;
      }
    }
    throw Fault.damaged("one of its length fields does not end");
  }

  boolean startsWith(byte[] magic) {
    return remaining() >= magic.length
        && Arrays.equals(bytes, position, position + magic.length, magic, 0, magic.length);
  }

  /** Whether only zeros are left, as from a fixed-width column or .NET's {@code GetBuffer()}. */
  public boolean isAtPadding() {
    for (int i = position; i < bytes.length; i++) {
      if (bytes[i] != 0) {
        return false;
      }
    }
    return true;
  }

  public void requireEnd(Format format) {
    if (!isAtPadding()) {
      throw Fault.damaged(
          "%,d trailing bytes that are not zero padding follow its %s stream", remaining(), format);
    }
  }

  /** Inflates the deflate stream that starts here; false if the value ends before it does. */
  boolean inflate(ReadContext context, Output output, Checksum checksum) {
    int end = context.envelopes().codecs().deflate().inflate(bytes, position, output, checksum);
    position = end < 0 ? bytes.length : end;
    return end >= 0;
  }
}
