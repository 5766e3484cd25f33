package io.blobpress.internal.dictionary;

import io.blobpress.format.Codec;
import io.blobpress.internal.Fault;
import io.blobpress.internal.codec.ContentId;
import io.blobpress.internal.codec.TrainedCodec;
import io.blobpress.internal.codec.TrainedModel;
import java.time.Instant;

/**
 * A dictionary's record, without its content.
 *
 * @param digest the content's SHA-256 in hex, whose first eight digits are the id
 * @param profile the profile that it was trained for
 * @param ratio original to stored bytes on the rows held out from its training
 * @param sampleBytes how much data it was made from
 */
public record Entry(
    String id,
    String digest,
    TrainedCodec kind,
    String profile,
    int size,
    double ratio,
    long sampleBytes,
    Instant createdAt) {
  static Entry of(TrainedModel dictionary, String profile, double ratio, long sampleBytes) {
    return new Entry(
        ContentId.hex(dictionary.id()),
        ContentId.digest(dictionary.content()),
        dictionary.kind(),
        profile,
        dictionary.content().length,
        ratio,
        sampleBytes,
        Instant.ofEpochMilli(System.currentTimeMillis()));
  }

  public Codec codec() {
    return kind.codec();
  }

  long memory() {
    return kind.memory(size);
  }

  /** Returns the dictionary with this content, unless it is not what was published. */
  Dictionary check(byte[] content, String source) {
    if (!ContentId.digest(content).equals(digest) || !digest.substring(0, 8).equals(id)) {
      throw altered(source);
    }
    return new Dictionary(this, kind.load(content));
  }

  Fault altered(String source) {
    return Fault.of(
        Fault.Kind.DICTIONARY,
        "dictionary %s in %s was altered: its content no longer matches its SHA-256; restore it"
            + " from a backup or import it from an export",
        id,
        source);
  }
}
