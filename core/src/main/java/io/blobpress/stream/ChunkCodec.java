package io.blobpress.stream;

import io.blobpress.Blobpress;
import io.blobpress.CorruptValueException;
import io.blobpress.Profile;
import io.blobpress.format.Format;
import io.blobpress.internal.Fault;
import io.blobpress.internal.codec.Codecs;
import io.blobpress.internal.envelope.Compression;
import io.blobpress.internal.envelope.Envelopes;
import io.blobpress.internal.envelope.Header;
import io.blobpress.internal.envelope.TextMark;
import io.blobpress.internal.failure.Faults;
import io.blobpress.internal.text.ForeignText;
import io.blobpress.serializer.Serializer;
import org.jspecify.annotations.Nullable;

/** Puts chunks into envelopes with a profile's codec and level, and takes them out checked. */
final class ChunkCodec {
  /** Larger chunks compress a little better, but the shortest range read costs a whole one. */
  private static final int CHUNK_SIZE = 256 * 1024;

  /** Below this, headers would add more than 0.1% to content that does not compress. */
  private static final int MIN_CHUNK_SIZE = 16 * 1024;

  private final Blobpress press;
  private final Serializer serializer;
  private final @Nullable Profile envelopes;

  /**
   * For a chunk that the profile cannot take: it is for a text column, or the limit on ordinary
   * values is below the chunk's size. Its native memory is freed when it is collected.
   */
  private final Envelopes fallback = new Envelopes(new Codecs(), Layout.MAX_CHUNK_SIZE);

  ChunkCodec(Blobpress press, String profileName) {
    Profile profile = press.profile(profileName);
    this.press = press;
    this.serializer = profile.serializer();
    this.envelopes = writingEnvelopes(profile);
  }

  /** A dictionary gains nothing on a chunk, and would be one more thing that a stream needs. */
  private static @Nullable Profile writingEnvelopes(Profile profile) {
    try {
      return profile.with(settings -> settings.write(Format.BLOBPRESS).withoutDictionary());
    } catch (IllegalArgumentException forTextColumn) {
      return null;
    }
  }

  ChunkCodec withProfile(String profileName) {
    return new ChunkCodec(press, profileName);
  }

  Serializer serializer() {
    return serializer;
  }

  /** The size for a new stream, given the most that the database takes in one statement. */
  int chunkSize(long databaseLimit) {
    int preferred = Math.min(CHUNK_SIZE, Math.max(MIN_CHUNK_SIZE, press.maxValueSize()));
    return (int) Math.min(preferred, databaseLimit);
  }

  Chunk seal(String streamId, long index, byte[] content) {
    return new Chunk(index, Layout.checksum(streamId, index, content), encode(content));
  }

  byte[] open(Layout layout, Chunk chunk) {
    if (!Header.hasMagic(chunk.envelope())) {
      throw corrupt("it is damaged, and is no envelope of a chunk's size");
    }
    int length = layout.lengthOf(chunk.index());
    long stated = press.inspect(chunk.envelope()).originalSize().orElse(-1);
    if (stated != length) {
      throw corrupt("it states " + stated + " bytes where " + length + " belong");
    }
    byte[] content = decode(chunk.envelope(), length);
    if (Layout.checksum(layout.id(), chunk.index(), content) != chunk.checksum()) {
      throw corrupt("it belongs to another stream or position, or its checksum column is damaged");
    }
    return content;
  }

  static CorruptValueException corrupt(String finding) {
    return new CorruptValueException(
        finding + "; restore it from a backup or write the stream again", null);
  }

  private byte[] encode(byte[] content) {
    if (envelopes != null && content.length <= press.maxValueSize()) {
      return envelopes.encode(content);
    }
    TextMark mark = ForeignText.hasUtf8Mark(content) ? TextMark.FOREIGN : TextMark.EXACT;
    try {
      return fallback.seal(content, mark, Compression.DEFAULT, null);
    } catch (Fault e) {
      throw Faults.toException(e);
    }
  }

  private byte[] decode(byte[] envelope, int length) {
    if (envelopes != null && length <= press.maxValueSize()) {
      return envelopes.decode(envelope);
    }
    try {
      return fallback.open(
          envelope,
          Header.parse(envelope),
          id -> {
            throw corrupt("it names a dictionary, which no chunk has");
          });
    } catch (Fault e) {
      throw Faults.toException(e);
    }
  }
}
