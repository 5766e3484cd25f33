package io.blobpress.internal.foreign;

import io.blobpress.format.Codec;
import io.blobpress.format.Format;
import io.blobpress.format.ValueInfo;
import io.blobpress.internal.Fault;
import io.blobpress.internal.codec.Output;
import java.util.Arrays;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * A zip archive of one stored or deflated entry.
 *
 * <pre>
 * "PK" 03 04 | fields (22) | name length (2) | extra length (2) | name | extra | data
 *            | data descriptor, if flagged | central directory | end record
 * </pre>
 */
final class Zip extends StoredFormat {
  private static final byte[] MAGIC = {'P', 'K', 3, 4};
  private static final byte[] EMPTY_ARCHIVE = {'P', 'K', 5, 6};
  private static final int NAME_LENGTH_OFFSET = 26;
  private static final int MAX_DESCRIPTOR_SIZE = 24;
  private static final int ENCRYPTED = 1;
  private static final int STORED_METHOD = 0;

  Zip() {
    super(Format.ZIP, null, MAGIC, EMPTY_ARCHIVE);
  }

  @Override
  protected byte[] read(byte[] stored, ReadContext context) {
    ZipEntryRecord entry = ZipEntryRecord.read(stored);
    checkSupported(entry);
    Cursor cursor = new Cursor(stored, NAME_LENGTH_OFFSET);
    cursor.skip((long) cursor.u16() + cursor.u16());
    int start = cursor.position();
    CRC32 crc = new CRC32();
    byte[] original;
    if (entry.method() == STORED_METHOD) {
      cursor.skip(entry.compressedSize());
      context.checkSize(entry.compressedSize());
      original = Arrays.copyOfRange(stored, start, cursor.position());
      crc.update(original);
    } else {
      Output output = context.newOutput(stored);
      if (!cursor.inflate(context, output, crc)) {
        throw unfinished(stored);
      }
      original = output.toBytes();
    }
    long gap = entry.directory() - cursor.position();
    if (gap < 0 || gap > MAX_DESCRIPTOR_SIZE) {
      throw Fault.damaged("its zip entry does not end where its directory starts");
    }
    checkSum(entry.crc(), crc.getValue());
    checkLength(entry.size(), original.length);
    return original;
  }

  private static void checkSupported(ZipEntryRecord entry) {
    boolean encrypted = (entry.flags() & ENCRYPTED) != 0;
    if (encrypted || codec(entry) == null) {
      throw Fault.of(
          Fault.Kind.UNKNOWN_FORMAT,
          "value is a zip archive whose entry %s, which cannot be read; to get the archive itself,"
              + " read plain and not zip",
          encrypted ? "is encrypted" : "has the compression method " + entry.method());
    }
  }

  private static @Nullable Codec codec(ZipEntryRecord entry) {
    return switch (entry.method()) {
      case STORED_METHOD -> Codec.STORED;
      case GzipHeader.DEFLATE_METHOD -> Codec.DEFLATE;
      default -> null;
    };
  }

  @Override
  ValueInfo describe(byte[] stored) {
    try {
      ZipEntryRecord entry = ZipEntryRecord.read(stored);
      return info(stored, codec(entry), entry.size(), entry.name());
    } catch (Fault e) {
      return super.describe(stored); // Several entries, or only the start of a value.
    }
  }
}
