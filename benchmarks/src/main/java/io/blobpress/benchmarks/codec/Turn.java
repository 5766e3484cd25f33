package io.blobpress.benchmarks.codec;

/**
 * What one JMH iteration measures. The turns follow each other round after round in one JVM, so
 * that a slow spell of the machine falls on all of them.
 */
enum Turn {
  GZIP(1),
  NO_DICTIONARY(1),
  DICTIONARY(1),
  BARE(1),
  DICTIONARY_ON_TWO_THREADS(2),
  PHRASE(1),
  PHRASE_ON_TWO_THREADS(2);

  static final int COUNT = values().length;

  final int threads;

  Turn(int threads) {
    this.threads = threads;
  }

  static Turn ofIteration(int iteration) {
    return values()[iteration % COUNT];
  }
}
