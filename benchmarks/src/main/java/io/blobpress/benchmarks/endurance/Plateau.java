package io.blobpress.benchmarks.endurance;

import java.util.List;

/**
 * Whether a series of sizes has levelled off. Its first two fifths are warm-up, and medians ignore
 * the peak of a single training or compilation.
 *
 * @param middle the median of the third fifth, in bytes
 * @param end the median of the last fifth
 */
record Plateau(long middle, long end) {
  /** One byte for each of the eight million operations between the two medians. */
  static final long TOLERANCE = 8 * 1024 * 1024;

  static Plateau of(List<Long> sizes) {
    return new Plateau(median(sizes, 2), median(sizes, 4));
  }

  /** The median of one fifth of the series, counted from 0. */
  static long median(List<Long> sizes, int fifth) {
    int length = sizes.size() / 5;
    List<Long> part = sizes.subList(fifth * length, (fifth + 1) * length);
    return part.stream().sorted().toList().get(length / 2);
  }

  boolean isLevel() {
    return end - middle <= TOLERANCE;
  }
}
