package io.blobpress.internal.phrase;

import java.io.ByteArrayOutputStream;

/** Writes the fields that {@link ModelInput} reads. */
final class ModelOutput {
  private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();

  void putByte(int value) {
    bytes.write(value);
  }

  void putBytes(byte[] values) {
    bytes.writeBytes(values);
  }

  void number(int value) {
    int rest = value;
    for (; rest >= 0x80; rest >>>= 7) {
      bytes.write(rest | 0x80);
    }
    bytes.write(rest);
  }

  /** Writes the key that follows {@code previous} in a rising list, and returns it. */
  int key(int previous, int key) {
    number(key - previous - 1);
    return key;
  }

  byte[] toBytes() {
    return bytes.toByteArray();
  }
}
