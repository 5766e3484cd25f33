package io.blobpress.format;

import java.util.Locale;

/** The compression inside a Blobpress envelope. */
public enum Codec {
  /** No compression. Has the single level 0. */
  STORED(0, 0, 0),
  /**
   * Raw deflate from the JDK, which needs no native library of its own. Levels 1 to 9; 6 by
   * default.
   */
  DEFLATE(1, 6, 9),
  /** LZ4 blocks: the fastest, and the least compression. Level 1 by default; 2 to 17 are LZ4 HC. */
  LZ4(1, 1, 17),
  /** Zstandard, the default, with or without a dictionary. Levels 1 to 19; 3 by default. */
  ZSTD(1, 3, 19),
  /**
   * A trained model of a column's phrases and of which follows which: smaller rows than zstd with a
   * dictionary gives, for slower reads and writes. Values go through zstd until the profile has a
   * model, and where they do not suit it; the level is zstd's, for those. Upgrade every reader
   * before the first model is published.
   */
  PHRASE(1, 3, 19);

  private final int minLevel;
  private final int defaultLevel;
  private final int maxLevel;

  Codec(int minLevel, int defaultLevel, int maxLevel) {
    this.minLevel = minLevel;
    this.defaultLevel = defaultLevel;
    this.maxLevel = maxLevel;
  }

  /** Returns the fastest level. */
  public int minLevel() {
    return minLevel;
  }

  /** Returns the level of a profile that sets none. */
  public int defaultLevel() {
    return defaultLevel;
  }

  /** Returns the level that compresses most. */
  public int maxLevel() {
    return maxLevel;
  }

  /** Returns the name in lower case, as the command line spells it. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
