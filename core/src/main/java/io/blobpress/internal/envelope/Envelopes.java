package io.blobpress.internal.envelope;

import static java.util.Objects.requireNonNull;

import io.blobpress.format.Codec;
import io.blobpress.internal.Fault;
import io.blobpress.internal.codec.Codecs;
import io.blobpress.internal.codec.TrainedModel;
import java.util.function.IntFunction;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** Puts values into envelopes and takes them out. */
public final class Envelopes {
  /** A longer value has a history of its own, which zstd uses as well and much faster. */
  private static final int MAX_PHRASE_LENGTH = 64 * 1024;

  // zstd is not tried on a value that a model shrinks so many times, and to so few bytes. The ratio
  // alone says too little: zstd shrinks a value that repeats itself a hundred times more.
  private static final int SUITED_RATIO = 5;
  private static final int SUITED_PAYLOAD = 64;

  private final Codecs codecs;
  private final int maxValueSize;

  public Envelopes(Codecs codecs, int maxValueSize) {
    this.codecs = codecs;
    this.maxValueSize = maxValueSize;
  }

  public Codecs codecs() {
    return codecs;
  }

  public int maxValueSize() {
    return maxValueSize;
  }

  public void checkSize(long size) {
    if (size > maxValueSize) {
      throw Fault.tooLarge(size, maxValueSize);
    }
  }

  /**
   * Returns the envelope of a value without a phrase model. Only zstd, which then stands in for the
   * phrase codec, may be given a dictionary.
   */
  public byte[] seal(
      byte[] original, TextMark text, Compression compression, @Nullable TrainedModel dictionary) {
    return seal(original, text, compression, dictionary, null);
  }

  /** Returns the envelope of a value, made with a phrase model if one is given and suits it. */
  public byte[] seal(
      byte[] original,
      TextMark text,
      Compression compression,
      @Nullable TrainedModel dictionary,
      @Nullable TrainedModel model) {
    int length = original.length;
    checkSize(length);
    byte[] modelled =
        model == null || length > MAX_PHRASE_LENGTH
            ? null
            : compress(original, text, compression, Codec.PHRASE, model);
    if (modelled != null
        && modelled.length - Header.parse(modelled).size()
            <= Math.min(SUITED_PAYLOAD, length / SUITED_RATIO)) {
      return modelled;
    }
    Codec codec = compression.codec() == Codec.PHRASE ? Codec.ZSTD : compression.codec();
    byte[] compressed = compress(original, text, compression, codec, dictionary);
    if (modelled != null && (compressed == null || modelled.length < compressed.length)) {
      return modelled;
    }
    if (compressed != null) {
      return compressed;
    }
    Header header = new Header(Codec.STORED, text, length, false, 0);
    byte[] stored = codecs.get(Codec.STORED).compress(original, 0, null, header.size(), length);
    return finish(header, requireNonNull(stored), original);
  }

  /** Returns null for a value that is too short, or that the codec saves too little on. */
  private byte @Nullable [] compress(
      byte[] original,
      TextMark text,
      Compression compression,
      Codec codec,
      @Nullable TrainedModel dictionary) {
    int length = original.length;
    int saving = Math.max(1, (int) (length * compression.minSavings()));
    int maxPayload = length - saving - (dictionary == null ? 0 : Integer.BYTES);
    if (codec == Codec.STORED || length < compression.minSize() || maxPayload <= 0) {
      return null;
    }
    Header header =
        new Header(
            codec, text, length, dictionary != null, dictionary == null ? 0 : dictionary.id());
    byte[] stored =
        codecs
            .get(codec)
            .compress(original, compression.level(), dictionary, header.size(), maxPayload);
    return stored == null ? null : finish(header, stored, original);
  }

  /** Returns the checked original bytes of an envelope whose header is parsed. */
  public byte[] open(byte[] stored, Header header, IntFunction<TrainedModel> dictionaries) {
    checkSize(header.length());
    TrainedModel dictionary =
        header.hasDictionary() ? dictionaries.apply(header.dictionaryId()) : null;
    if (dictionary != null && dictionary.kind().codec() != header.codec()) {
      throw Fault.damaged(
          "its header names the codec %s and a dictionary of %s",
          header.codec(), dictionary.kind().codec());
    }
    byte[] original =
        codecs.get(header.codec()).decompress(stored, header.size(), header.length(), dictionary);
    int stated = Header.getInt(stored, header.size() - Header.CHECKSUM_SIZE);
    int actual = checksum(header, stored, original);
    if (stated != actual) {
      throw Fault.damaged(
          "its checksum is %08x, but its content gives %08x".formatted(stated, actual));
    }
    return original;
  }

  private static byte[] finish(Header header, byte[] stored, byte[] original) {
    header.writeTo(stored);
    Header.putInt(stored, header.size() - Header.CHECKSUM_SIZE, checksum(header, stored, original));
    return stored;
  }

  /**
   * Covers the original, since zstd gives wrong bytes and no error with a wrong dictionary; and the
   * payload, since every codec has bits that can flip without changing what it expands to.
   */
  private static int checksum(Header header, byte[] stored, byte[] original) {
    int payload = header.size();
    CRC32C crc = new CRC32C();
    crc.update(stored, 0, payload - Header.CHECKSUM_SIZE);
    if (header.codec() != Codec.STORED) {
      crc.update(stored, payload, stored.length - payload);
    }
    crc.update(original, 0, original.length);
    return (int) crc.getValue();
  }
}
