package io.blobpress.internal.phrase;

/** The one-byte weights of a stored table, and the shares of the coder's range that they give. */
final class Weights {
  private Weights() {}

  /** Doubles with each 16 of {@code code}. */
  static long of(int code) {
    return (16L + (code & 15)) << (code >> 4);
  }

  /** The code nearest to {@code weight}, on a scale where {@code largest} has the highest. */
  static int code(double weight, double largest) {
    double scaled = Math.max(16, weight / largest * of(255));
    int exponent = Math.getExponent(scaled) - 4;
    return 16 * exponent + (int) Math.round(scaled / (1 << exponent)) - 16;
  }

  /**
   * Replaces the first {@code count} codes by where their shares of 2^{@code bits} start. No share
   * is empty.
   */
  static void toStarts(int[] codes, int count, int bits) {
    long total = 0;
    for (int i = 0; i < count; i++) {
      total += of(codes[i]);
    }
    long before = 0;
    for (int i = 0; i < count; i++) {
      long weight = of(codes[i]);
      codes[i] = i + (int) (before * ((1 << bits) - count) / total);
      before += weight;
    }
  }
}
