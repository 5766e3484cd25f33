package io.blobpress;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/**
 * A snapshot of one profile's counters since its {@link Blobpress} was built.
 *
 * @param written the values encoded
 * @param read the values decoded
 * @param outcomes how many values were written in each way, which tells why any stayed uncompressed
 * @param failures how many operations of each kind failed
 */
public record ProfileStats(
    Traffic written,
    Traffic read,
    Map<BlobpressListener.Outcome, Long> outcomes,
    Map<BlobpressListener.Operation, Long> failures) {
  /** Copies the maps. */
  public ProfileStats {
    outcomes = Collections.unmodifiableMap(new TreeMap<>(outcomes));
    failures = Collections.unmodifiableMap(new TreeMap<>(failures));
  }

  /**
   * The values that went one way.
   *
   * @param values their number
   * @param originalBytes their size before compression
   * @param storedBytes their size in the column, headers included
   */
  public record Traffic(long values, long originalBytes, long storedBytes) {
    /** Returns original bytes over stored bytes, or 1 while nothing is stored. */
    public double ratio() {
      return storedBytes == 0 ? 1 : (double) originalBytes / storedBytes;
    }
  }
}
