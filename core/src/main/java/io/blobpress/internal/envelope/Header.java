package io.blobpress.internal.envelope;

import io.blobpress.format.Codec;
import io.blobpress.format.Format;
import io.blobpress.format.ValueInfo;
import io.blobpress.internal.Fault;
import io.blobpress.internal.Fault.Kind;
import io.blobpress.internal.codec.ContentId;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * The fields before an envelope's payload.
 *
 * <pre>
 * C1 DF | descriptor | length (varint) | dictionary id (4, if flagged) | CRC32C (4)
 *
 * descriptor bits:  7 6      5 4        3           2 1 0
 *                   version  text mark  dictionary  codec
 * </pre>
 */
public record Header(
    Codec codec, TextMark text, int length, boolean hasDictionary, int dictionaryId) {
  /** The longest header there is. */
  public static final int MAX_SIZE = 16;

  /** The first two bytes, which start no UTF-8 or UTF-16LE text. */
  public static final int MAGIC = 0xC1DF;

  static final int CHECKSUM_SIZE = 4;

  private static final int VERSION = 1;
  private static final int DICTIONARY_FLAG = 0x08;
  private static final int LENGTH_OFFSET = 3;
  private static final Codec[] CODECS = {
    Codec.STORED, Codec.DEFLATE, Codec.LZ4, Codec.ZSTD, Codec.PHRASE
  };

  private static final VarHandle BIG_ENDIAN_INT =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);

  public static boolean hasMagic(byte[] stored) {
    return stored.length >= 2 && ((stored[0] & 0xFF) << 8 | (stored[1] & 0xFF)) == MAGIC;
  }

  /** Parses the start of a value that {@linkplain #hasMagic has the magic}. */
  public static Header parse(byte[] stored) {
    int descriptor = byteAt(stored, 2);
    int version = descriptor >>> 6;
    int codec = descriptor & 7;
    boolean hasDictionary = (descriptor & DICTIONARY_FLAG) != 0;
    if (version != VERSION
        || codec >= CODECS.length
        || (CODECS[codec] != Codec.ZSTD && hasDictionary != (CODECS[codec] == Codec.PHRASE))) {
      throw Fault.of(
          Kind.UNKNOWN_FORMAT,
          "envelope has the unknown descriptor 0x%02X (format version %d, codec %d); it is damaged,"
              + " or a newer release wrote it and Blobpress needs upgrading",
          descriptor,
          version,
          codec);
    }
    int length = parseLength(stored);
    int idOffset = LENGTH_OFFSET + varintSize(length);
    if (stored.length < idOffset + (hasDictionary ? 4 : 0) + CHECKSUM_SIZE) {
      throw Fault.cut(stored.length);
    }
    return new Header(
        CODECS[codec],
        TextMark.ofCode((descriptor >>> 4) & 3),
        length,
        hasDictionary,
        hasDictionary ? getInt(stored, idOffset) : 0);
  }

  private static int parseLength(byte[] stored) {
    long length = 0;
    for (int i = 0; i < 5; i++) {
      int next = byteAt(stored, LENGTH_OFFSET + i);
      length |= (long) (next & 0x7F) << (7 * i);
      if (next < 0x80) {
        if (length <= Integer.MAX_VALUE && (next != 0 || i == 0)) {
          return (int) length;
        }
        break;
      }
    }
    throw Fault.damaged("its length field is malformed");
  }

  /** The offset of the payload. */
  public int size() {
    return LENGTH_OFFSET + varintSize(length) + (hasDictionary ? 4 : 0) + CHECKSUM_SIZE;
  }

  public ValueInfo describe(long storedSize, boolean base64) {
    return new ValueInfo(
        Format.BLOBPRESS,
        base64,
        Optional.of(codec),
        storedSize,
        OptionalLong.of(length),
        hasDictionary ? Optional.of(ContentId.hex(dictionaryId)) : Optional.empty(),
        Optional.empty());
  }

  /** Writes every field but the checksum. */
  void writeTo(byte[] stored) {
    int code =
        switch (codec) {
          case STORED -> 0;
          case DEFLATE -> 1;
          case LZ4 -> 2;
          case ZSTD -> 3;
          case PHRASE -> 4;
        };
    stored[0] = (byte) (MAGIC >>> 8);
    stored[1] = (byte) MAGIC;
    stored[2] =
        (byte) (VERSION << 6 | text.code << 4 | (hasDictionary ? DICTIONARY_FLAG : 0) | code);
    int position = LENGTH_OFFSET;
    int rest = length;
    for (; rest >= 0x80; rest >>>= 7) {
      stored[position++] = (byte) (rest | 0x80);
    }
    stored[position++] = (byte) rest;
    if (hasDictionary) {
      putInt(stored, position, dictionaryId);
    }
  }

  static int getInt(byte[] bytes, int offset) {
    return (int) BIG_ENDIAN_INT.get(bytes, offset);
  }

  static void putInt(byte[] bytes, int offset, int value) {
    BIG_ENDIAN_INT.set(bytes, offset, value);
  }

  private static int varintSize(int value) {
    return (38 - Integer.numberOfLeadingZeros(value | 1)) / 7;
  }

  private static int byteAt(byte[] stored, int index) {
    if (index >= stored.length) {
      throw Fault.cut(stored.length);
    }
    return stored[index] & 0xFF;
  }
}
