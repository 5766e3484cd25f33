package io.blobpress.analysis;

import io.blobpress.format.Format;
import io.blobpress.format.Wrapper;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * What compression would save and cost on a column or a file. Totals are projected from a sample,
 * and count the values alone, without the database's overhead for each row.
 *
 * @param rows the rows read, those with SQL NULL included
 * @param estimatedRows about how many there are in all
 * @param formats the formats that the sampled values are in now, the most frequent first
 * @param unreadableRows the sampled values that have a format's signature and do not decode
 * @param unreadableReason why the first of those does not
 * @param oversizedRows the sampled values over 8 MiB. Like the unreadable ones they are not
 *     measured, and every projection counts them at their present size.
 * @param text whether all measured values are UTF-8
 * @param sizes the spread of the original sizes of the measured values
 * @param originalBytes the size of all values without any compression
 * @param currentBytes the size that they take now; on PostgreSQL, after its own compression
 * @param tableBytes the whole table on disk with its indexes, where the database tells
 * @param heldOutRows the values that the candidates were measured on, none of which the dictionary
 *     was trained on
 * @param candidates one for each {@link Method} measured, in that order; without the trained ones
 *     if no dictionary could be trained, and none at all if there was nothing to measure
 * @param recommended the candidate to use; nothing if compression would not pay
 * @param explanation the reason for that, in a few sentences
 */
public record Analysis(
    long rows,
    long estimatedRows,
    List<FormatCount> formats,
    int unreadableRows,
    Optional<String> unreadableReason,
    int oversizedRows,
    boolean text,
    Sizes sizes,
    long originalBytes,
    long currentBytes,
    OptionalLong tableBytes,
    int heldOutRows,
    List<Candidate> candidates,
    Optional<Candidate> recommended,
    String explanation) {

  /** Copies the lists. */
  public Analysis {
    formats = List.copyOf(formats);
    candidates = List.copyOf(candidates);
  }

  /** A way to store the values, at its default level. */
  public enum Method {
    /** Each value a gzip stream, as other programs can read it. */
    GZIP,
    /** Envelopes with LZ4. */
    LZ4,
    /** Envelopes with zstd. */
    ZSTD,
    /** Envelopes with zstd and a dictionary trained on the values. */
    ZSTD_DICTIONARY,
    /**
     * Envelopes with a phrase model trained on up to 1 MiB of the values. It is measured only on
     * request, and never recommended outright: the explanation says when to prefer it.
     */
    PHRASE
  }

  /**
   * How many sampled values are in one format.
   *
   * @param format the format, inside any wrapper and prefix
   * @param base64 whether the values are Base64 text
   * @param rows how many they are
   * @param wrapper the text around them, Base64 included
   * @param prefix the bytes before the compressed data, in hex; empty if there are none
   * @param opaque whether they look compressed or encrypted, though no known format reads them.
   *     Their format is then {@code PLAIN}, which would keep their bytes as they are.
   */
  public record FormatCount(
      Format format,
      boolean base64,
      int rows,
      Optional<Wrapper> wrapper,
      String prefix,
      boolean opaque) {
    /** Counts values that are bare or in Base64, and have no prefix. */
    public FormatCount(Format format, boolean base64, int rows) {
      this(
          format, base64, rows, base64 ? Optional.of(Wrapper.BASE64) : Optional.empty(), "", false);
    }
  }

  /**
   * Sizes in bytes; all 0 if there are no values.
   *
   * @param min the smallest
   * @param median the size that half of the values do not exceed
   * @param p90 the same for nine in ten
   * @param p99 the same for 99 in 100
   * @param max the largest
   * @param mean the average
   */
  public record Sizes(int min, int median, int p90, int p99, int max, int mean) {}

  /**
   * What one method gave. Speeds are original bytes on one thread of this machine, from a short
   * run.
   *
   * @param method the method
   * @param ratio original to stored bytes on the held-out values, headers counted
   * @param projectedBytes the size that all values would take, the dictionary included
   * @param dictionaryBytes the size of the dictionary, and of the phrase model if there is one; 0
   *     for the other methods
   * @param encodeBytesPerSecond the speed of writing
   * @param decodeBytesPerSecond the speed of reading
   */
  public record Candidate(
      Method method,
      double ratio,
      long projectedBytes,
      int dictionaryBytes,
      long encodeBytesPerSecond,
      long decodeBytesPerSecond) {}
}
