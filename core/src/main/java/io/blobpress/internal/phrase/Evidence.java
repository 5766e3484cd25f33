package io.blobpress.internal.phrase;

/** What it says about rows to come that a symbol was seen so often, in so many runs. */
final class Evidence {
  /** The weight of the escape in a table before anything is seen. */
  static final double PRIOR_ESCAPE = 0.1;

  private static final double DISCOUNT = 0.7;

  private Evidence() {}

  /** The count with bursts within a run played down. */
  static double weight(double count, double runs) {
    return count <= runs ? count : runs * power(count / runs, 0.9);
  }

  /** The part of the weight that stands for symbols not yet seen. */
  static double doubt(double runs) {
    return runs <= 1 ? DISCOUNT : DISCOUNT * power(runs, -1.6);
  }

  /** The part of the count that the next table learns from. */
  static double passedOn(double count, double runs) {
    return DISCOUNT / Math.sqrt(Math.max(1, runs)) * power(runs / count, 0.3);
  }

  /** Within a percent or two. {@link Math#pow} may differ between machines. */
  static double power(double base, double exponent) {
    double log = exponent * log2(base);
    double whole = Math.floor(log);
    double fraction = log - whole;
    return Double.longBitsToDouble((long) (whole + 1023) << 52)
        * (1 + fraction - 0.34 * fraction * (1 - fraction));
  }

  /** Within 0.01, quick, and the same on every machine. */
  static double log2(double value) {
    long bits = Double.doubleToRawLongBits(value);
    double fraction = (bits & ((1L << 52) - 1)) * 0x1p-52;
    return (bits >> 52) - 1023 + fraction + 0.346 * fraction * (1 - fraction);
  }
}
