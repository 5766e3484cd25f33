package io.blobpress.internal.codec;

/** The output buffer of a pooled context, so that compressing a row allocates only its result. */
final class Scratch {
  private static final int MAX_KEPT = 128 * 1024;

  private byte[] kept = new byte[0];

  byte[] atLeast(int size) {
    if (size > MAX_KEPT) {
      return new byte[size];
    }
    if (size > kept.length) {
      kept = new byte[Math.min(MAX_KEPT, size * 2)];
    }
    return kept;
  }
}
