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

  /** Returns the envelope of a value. Only zstd may be given a dictionary. */
  public byte[] seal(
      byte[] original, TextMark text, Compression compression, @Nullable TrainedModel dictionary) {
    int length = original.length;
    checkSize(length);
    if (compression.codec() != Codec.STORED && length >= compression.minSize()) {
      Header header =
          new Header(
              compression.codec(),
              text,
              length,
              dictionary != null,
              dictionary == null ? 0 : dictionary.id());
      int saving = Math.max(1, (int) (length * compression.minSavings()));
      int maxPayload = length - saving - (dictionary == null ? 0 : Integer.BYTES);
      byte[] stored =
          maxPayload <= 0
              ? null
              : codecs
                  .get(compression.codec())
                  .compress(original, compression.level(), dictionary, header.size(), maxPayload);
      if (stored != null) {
        return finish(header, stored, original);
      }
    }
    Header header = new Header(Codec.STORED, text, length, false, 0);
    byte[] stored = codecs.get(Codec.STORED).compress(original, 0, null, header.size(), length);
    return finish(header, requireNonNull(stored), original);
  }

  /** Returns the checked original bytes of an envelope whose header is parsed. */
  public byte[] open(byte[] stored, Header header, IntFunction<TrainedModel> dictionaries) {
    checkSize(header.length());
    TrainedModel dictionary =
        header.hasDictionary() ? dictionaries.apply(header.dictionaryId()) : null;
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
