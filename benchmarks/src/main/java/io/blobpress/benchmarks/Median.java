package io.blobpress.benchmarks;

import java.util.stream.DoubleStream;

/** The figure that stands for repeated measurements, since a stall does not move it. */
public final class Median {
  private Median() {}

  /** The middle value, or the mean of the middle two. */
  public static double of(DoubleStream values) {
    double[] sorted = values.sorted().toArray();
    return (sorted[sorted.length / 2] + sorted[(sorted.length - 1) / 2]) / 2;
  }
}
