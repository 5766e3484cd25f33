package io.blobpress;

import io.blobpress.format.Codec;
import java.time.Instant;
import java.util.List;

/**
 * A stored dictionary or phrase model.
 *
 * @param id eight hex digits: the start of the content's SHA-256
 * @param profile the profile that it was trained for
 * @param size its length in bytes
 * @param ratio original to stored bytes on the rows held out from its training
 * @param createdAt when it was trained
 * @param activeFor the profiles that write with it now
 * @param codec {@link Codec#ZSTD}, or {@link Codec#PHRASE} for a phrase model
 */
public record DictionaryInfo(
    String id,
    String profile,
    int size,
    double ratio,
    Instant createdAt,
    List<String> activeFor,
    Codec codec) {
  /** A zstd dictionary. */
  public DictionaryInfo(
      String id,
      String profile,
      int size,
      double ratio,
      Instant createdAt,
      List<String> activeFor) {
    this(id, profile, size, ratio, createdAt, activeFor, Codec.ZSTD);
  }

  /** Copies the list. */
  public DictionaryInfo {
    activeFor = List.copyOf(activeFor);
  }
}
