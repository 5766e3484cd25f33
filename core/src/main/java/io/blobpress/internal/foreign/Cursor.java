package io.blobpress.internal.foreign;

import io.blobpress.format.Format;
import io.blobpress.internal.Fault;
import io.blobpress.internal.codec.Output;
import java.util.Arrays;
import java.util.zip.Checksum;

/** A position in a stored value. Numbers are little-endian, and reading past the end throws. */
final class Cursor {
  private final byte[] bytes;
  private int position;

  Cursor(byte[] bytes, long position) {
    this.bytes = bytes;
    skip(position);
  }

  int position() {
    return position;
  }

  int remaining() {
    return bytes.length - position;
  }

  /** Moves on, and returns the position before. */
  int skip(long count) {
    if (count < 0 || count > remaining()) {
      throw Fault.cut(bytes.length);
    }
    int before = position;
    position += (int) count;
    return before;
  }

  int u8() {
    return (int) number(1);
  }

  int u16() {
    return (int) number(2);
  }

  long u32() {
    return number(4);
  }

  /** Reads an unsigned number of up to 8 bytes; one past 63 bits gives the largest long. */
  long number(int size) {
    int start = skip(size);
    long number = 0;
    for (int i = size - 1; i >= 0; i--) {
      number = number << 8 | (bytes[start + i] & 0xFF);
    }
    return number < 0 ? Long.MAX_VALUE : number;
  }

  boolean startsWith(byte[] magic) {
    return remaining() >= magic.length
        && Arrays.equals(bytes, position, position + magic.length, magic, 0, magic.length);
  }

  /** Whether only zeros are left, as from a fixed-width column or .NET's {@code GetBuffer()}. */
  boolean isAtPadding() {
    for (int i = position; i < bytes.length; i++) {
      if (bytes[i] != 0) {
        return false;
      }
    }
    return true;
  }

  void requireEnd(Format format) {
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
