package io.blobpress.internal.envelope;

import io.blobpress.format.Codec;

/**
 * How hard to compress, and when not to.
 *
 * @param minSize shorter values are stored as they are
 * @param minSavings the share of a value, from 0 to 1, that compressing has to save
 */
public record Compression(Codec codec, int level, int minSize, double minSavings) {
  public static final Compression DEFAULT =
      new Compression(Codec.ZSTD, Codec.ZSTD.defaultLevel(), 32, 0.02);

  /** The same thresholds with another codec. */
  public Compression with(Codec newCodec, int newLevel) {
    return new Compression(newCodec, newLevel, minSize, minSavings);
  }
}
