package io.blobpress.stream;

import io.blobpress.Blobpress;
import io.blobpress.CorruptValueException;
import io.blobpress.Profile;
import io.blobpress.format.Format;
import io.blobpress.internal.envelope.Header;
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
  private volatile @Nullable Profile fallback;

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
    return new Chunk(
        index,
        Layout.checksum(streamId, index, content),
        profileFor(content.length).encode(content));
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
    byte[] content = profileFor(length).decode(chunk.envelope());
    if (Layout.checksum(layout.id(), chunk.index(), content) != chunk.checksum()) {
      throw corrupt("it belongs to another stream or position, or its checksum column is damaged");
    }
    return content;
  }

  static CorruptValueException corrupt(String finding) {
    return new CorruptValueException(
        finding + "; restore it from a backup or write the stream again", null);
  }

  /**
   * Default settings serve where the profile cannot: it is for a text column, or the limit on
   * ordinary values is below this chunk, which must not make another node's stream unreadable.
   */
  private Profile profileFor(int length) {
    if (envelopes != null && length <= press.maxValueSize()) {
      return envelopes;
    }
    Profile profile = fallback;
    if (profile == null) {
      // It starts no thread, and frees its native memory when it is collected.
      profile = Blobpress.builder().build().profile(Blobpress.DEFAULT_PROFILE);
      fallback = profile;
    }
    return profile;
  }
}
