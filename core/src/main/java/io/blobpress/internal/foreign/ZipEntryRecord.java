package io.blobpress.internal.foreign;

import io.blobpress.internal.Fault;
import io.blobpress.internal.text.Text;

/**
 * What the central directory says of an archive's only entry (PKWARE's APPNOTE, section 4.3). The
 * entry's own header may lack the sizes, and cannot tell whether other entries follow.
 *
 * @param directory the offset of the central directory, where the entry's data must have ended
 */
record ZipEntryRecord(
    int flags, int method, long crc, long compressedSize, long size, String name, long directory) {
  private static final int END_MAGIC = 0x06054B50;
  private static final int DIRECTORY_MAGIC = 0x02014B50;
  private static final int END_64_MAGIC = 0x06064B50;
  private static final int LOCATOR_64_MAGIC = 0x07064B50;
  private static final int END_SIZE = 22;
  private static final int LOCATOR_64_SIZE = 20;
  private static final int EXTRA_64 = 1;
  private static final long IN_EXTRA_64 = 0xFFFF_FFFFL;

  static ZipEntryRecord read(byte[] stored) {
    long directory = findDirectory(stored);
    Cursor cursor = new Cursor(stored, directory);
    expect(cursor, DIRECTORY_MAGIC);
    cursor.skip(4); // Versions.
    int flags = cursor.u16();
    int method = cursor.u16();
    cursor.skip(4); // Time.
    long crc = cursor.u32();
    long compressedSize = cursor.u32();
    long size = cursor.u32();
    int nameLength = cursor.u16();
    int extraLength = cursor.u16();
    cursor.skip(14); // Comment length, disk, attributes and offset.
    String name = Text.decodeName(stored, cursor.skip(nameLength), nameLength);
    if (size == IN_EXTRA_64 || compressedSize == IN_EXTRA_64) {
      moveToExtra64(cursor, cursor.position() + extraLength);
      size = size == IN_EXTRA_64 ? cursor.number(Long.BYTES) : size;
      compressedSize = compressedSize == IN_EXTRA_64 ? cursor.number(Long.BYTES) : compressedSize;
    }
    return new ZipEntryRecord(flags, method, crc, compressedSize, size, name, directory);
  }

  private static long findDirectory(byte[] stored) {
    int end = findEnd(stored);
    boolean zip64 =
        end >= LOCATOR_64_SIZE
            && new Cursor(stored, end - LOCATOR_64_SIZE).u32() == LOCATOR_64_MAGIC;
    long record = zip64 ? new Cursor(stored, end - 12).number(Long.BYTES) : end;
    Cursor cursor = new Cursor(stored, record);
    expect(cursor, zip64 ? END_64_MAGIC : END_MAGIC);
    cursor.skip(zip64 ? 28 : 6); // Up to the count of entries on all disks.
    long entries = cursor.number(zip64 ? 8 : 2);
    long size = cursor.number(zip64 ? 8 : 4);
    long directory = cursor.number(zip64 ? 8 : 4);
    if (directory != record - size) {
      throw Fault.damaged("its zip directory is not where its end record says");
    }
    if (entries != 1) {
      throw Fault.of(
          Fault.Kind.UNKNOWN_FORMAT,
          "value is a zip archive of %,d entries, and only one with a single entry holds a value;"
              + " to get the archive itself, read plain and not zip",
          entries);
    }
    return directory;
  }

  /** The last end record after whose comment there is only padding. */
  private static int findEnd(byte[] stored) {
    int padding = stored.length;
    while (padding > 0 && stored[padding - 1] == 0) {
      padding--;
    }
    int first = Math.max(0, padding - END_SIZE - 0xFFFF);
    for (int i = Math.min(padding, stored.length - END_SIZE); i >= first; i--) {
      if (stored[i] == 'P' && new Cursor(stored, i).u32() == END_MAGIC) {
        long after = (long) i + END_SIZE + new Cursor(stored, i + END_SIZE - 2).u16();
        if (after >= padding && after <= stored.length) {
          return i;
        }
      }
    }
    throw Fault.of(
        Fault.Kind.CORRUPT,
        "value of %,d bytes does not end in a zip directory; was the column too small, or did the"
            + " writer take the bytes before it closed the archive?",
        stored.length);
  }

  private static void moveToExtra64(Cursor cursor, int end) {
    while (cursor.position() < end) {
      int id = cursor.u16();
      int length = cursor.u16();
      if (id == EXTRA_64) {
        return;
      }
      cursor.skip(length);
    }
    throw Fault.damaged("its zip directory lacks the 64-bit sizes that it refers to");
  }

  private static void expect(Cursor cursor, int magic) {
    long found = cursor.u32();
    if (found != magic) {
      throw Fault.damaged("a zip record starts with %08x, not %08x".formatted(found, magic));
    }
  }
}
