package io.blobpress.internal.phrase;

import io.blobpress.internal.Fault;
import java.util.Arrays;

/** Reads the fields of a stored model, and refuses any that is out of its range. */
final class ModelInput {
  private final byte[] bytes;
  private int position;

  ModelInput(byte[] bytes, int position) {
    this.bytes = bytes;
    this.position = position;
  }

  int nextByte() {
    if (position == bytes.length) {
      throw damaged("it ends too soon");
    }
    return bytes[position++] & 0xFF;
  }

  byte[] nextBytes(int count) {
    if (count > bytes.length - position) {
      position = bytes.length;
      throw damaged("it ends too soon");
    }
    position += count;
    return Arrays.copyOfRange(bytes, position - count, position);
  }

  /** An unsigned LEB128 of three bytes at most. */
  int number(int max, String what) {
    int value = 0;
    for (int shift = 0; shift < 21; shift += 7) {
      int next = nextByte();
      value |= (next & 0x7F) << shift;
      if (next < 0x80 && value <= max) {
        return value;
      } else if (next < 0x80) {
        break;
      }
    }
    throw damaged(what + " is out of range");
  }

  /** The key that follows {@code previous} in a rising list, which starts from -1. */
  int key(int previous, int max, String what) {
    return previous + 1 + number(max - previous - 1, what);
  }

  void end() {
    if (position != bytes.length) {
      throw damaged("bytes follow its end");
    }
  }

  Fault damaged(String finding) {
    return Fault.of(
        Fault.Kind.DICTIONARY,
        "phrase model is damaged at byte %,d: %s; restore it from a backup or import it from an"
            + " export",
        position,
        finding);
  }
}
