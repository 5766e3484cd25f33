package io.blobpress;

/**
 * Hears of every value and failure, for metrics. It is called on the thread that did the work, so
 * it must be quick and thread-safe. What it throws is logged, and fails nothing.
 */
public interface BlobpressListener {
  /** How a value was written. */
  enum Outcome {
    /** Compressed without a dictionary. */
    COMPRESSED,
    /** Compressed with the profile's dictionary. */
    COMPRESSED_WITH_DICTIONARY,
    /** Left uncompressed, as it is below the profile's minimum size. */
    TOO_SMALL,
    /** Left uncompressed, as compressing did not save the profile's minimum. */
    INCOMPRESSIBLE,
    /** Left uncompressed, as the profile's codec is stored or its format is plain. */
    COMPRESSION_OFF,
    /** Written without the profile's dictionary, as the row's database is not known to hold it. */
    DICTIONARY_NOT_IN_DATABASE
  }

  /** What failed. */
  enum Operation {
    /** Writing a value. */
    ENCODE,
    /** Reading a value. */
    DECODE,
    /** Automatic training. */
    TRAIN,
    /** Polling the dictionary tables, which is reported under the default profile. */
    REFRESH
  }

  /** Called after a value was turned into its stored form. */
  default void onEncode(String profile, int originalSize, int storedSize, Outcome outcome) {}

  /** Called after a stored value was turned back into its bytes. */
  default void onDecode(String profile, int originalSize, int storedSize) {}

  /** Called after a training, automatic or not, whether or not it published a dictionary. */
  default void onTraining(TrainingResult result) {}

  /** Called before a failure is thrown to the caller, or logged if there is no caller. */
  default void onFailure(String profile, Operation operation, BlobpressException failure) {}
}
