package io.blobpress.internal.foreign;

import io.blobpress.format.Wrapper;
import io.blobpress.internal.Fault;
import io.blobpress.internal.envelope.Header;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HexFormat;
import java.util.function.Predicate;

/**
 * Tests whether the start of a value has an envelope's header that names a dictionary. The column's
 * profile is not known, so the header may be in any wrapper and after any prefix.
 */
public final class DictionaryMention implements Predicate<byte[]> {
  /** How many bytes are looked at. They hold a header after 32 others, even as hex. */
  public static final int REACH = 100;

  /** A header with a dictionary and the shortest length. */
  private static final int SHORTEST = 12;

  /** The magic's first byte as a character, in UTF-8. */
  private static final int LATIN1_MAGIC = 0xC381;

  private static final Layers WRAPPERS =
      new Layers(EnumSet.allOf(Wrapper.class), new byte[0], null);

  private final int id;

  public DictionaryMention(String id) {
    this.id = HexFormat.fromHexDigits(id);
  }

  @Override
  public boolean test(byte[] stored) {
    if (stored.length < SHORTEST || !mayHaveMagic(stored)) {
      return false;
    }
    byte[] start = stored.length > REACH ? Arrays.copyOf(stored, REACH) : stored;
    if (WRAPPERS.unwrap(start).stream().anyMatch(each -> hasHeader(each.bytes()))) {
      return true;
    }
    // Base64 of an envelope after a marker or a quotation mark, and perhaps before other text.
    for (int i = 0; i < start.length - 1; i++) {
      if (start[i] == 'w' && start[i + 1] == 'd') {
        Unwrapped rest =
            Base64Text.parse(Arrays.copyOfRange(start, i, Math.min(start.length, i + 24)));
        if (rest != null && hasHeader(rest.bytes())) {
          return true;
        }
      }
    }
    return false;
  }

  /** Spares most values the unwrapping. Base64 spells the magic in three ways, by its offset. */
  private static boolean mayHaveMagic(byte[] stored) {
    for (int i = 1; i < Math.min(stored.length, REACH); i++) {
      switch ((stored[i - 1] & 0xFF) << 8 | (stored[i] & 0xFF)) {
        case Header.MAGIC,
            LATIN1_MAGIC,
            'c' << 8 | '1',
            'C' << 8 | '1',
            'w' << 8 | 'd',
            'H' << 8 | 'f',
            'B' << 8 | '3' -> {
          return true;
        }
        default -> {}
      }
    }
    return false;
  }

  private boolean hasHeader(byte[] bytes) {
    for (int i = 0; i <= bytes.length - SHORTEST; i++) {
      if (((bytes[i] & 0xFF) << 8 | (bytes[i + 1] & 0xFF)) == Header.MAGIC) {
        try {
          Header header = Header.parse(Arrays.copyOfRange(bytes, i, i + Header.MAX_SIZE));
          if (header.hasDictionary() && header.dictionaryId() == id) {
            return true;
          }
        } catch (Fault byChance) {
          // A header may still follow.
        }
      }
    }
    return false;
  }
}
