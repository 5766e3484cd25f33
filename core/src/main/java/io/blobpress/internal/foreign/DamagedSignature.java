package io.blobpress.internal.foreign;

import io.blobpress.format.Wrapper;
import io.blobpress.internal.Fault;
import java.util.Arrays;

/**
 * Finds a value that has no signature only because one bit of it flipped, and would pass for plain.
 * The proof is that the value validates once the bit is put back.
 */
final class DamagedSignature {
  /** The bytes tried in Base64. A shorter text with one stray character passes for words. */
  private static final int START_SIZE = 20;

  /** The smallest value with a checksum: an empty envelope or zlib stream. */
  private static final int MIN_SIZE = 8;

  private DamagedSignature() {}

  static void check(byte[] stored, FormatReader reader, ReadContext context) {
    if (stored.length < MIN_SIZE) {
      return;
    }
    byte[] start = Arrays.copyOf(stored, Math.min(stored.length, START_SIZE));
    boolean base64 = reader.layers.wrappers().contains(Wrapper.BASE64) && isNearlyBase64(start);
    if (!base64 && isPrintable(start)) {
      return; // No signature becomes printable ASCII by one bit. Most plain values end here.
    }
    int bits = Byte.SIZE * (base64 ? start.length : StoredFormat.SIGNATURE_SIZE);
    for (int bit = 0; bit < bits; bit++) {
      flip(start, bit);
      if (hasSignature(start, reader) || (base64 && hasSignatureInBase64(start, reader))) {
        byte[] mended = stored.clone();
        flip(mended, bit);
        Unpacked found = new Detection(mended, false, reader, context).readSigned();
        if (found != null) {
          throw Fault.damaged("a bit of its %s signature has flipped", found.format());
        }
      }
      flip(start, bit);
    }
  }

  private static boolean hasSignature(byte[] start, FormatReader reader) {
    return !Formats.matching(reader.formats, start).isEmpty();
  }

  private static boolean hasSignatureInBase64(byte[] start, FormatReader reader) {
    Unwrapped text = Base64Text.parse(start);
    return text != null && text.strays() == 0 && hasSignature(text.bytes(), reader);
  }

  private static boolean isNearlyBase64(byte[] start) {
    int strays = 0;
    for (byte character : start) {
      strays += Base64Text.isDigit(character) || character == '=' ? 0 : 1;
    }
    return strays <= 1;
  }

  private static boolean isPrintable(byte[] start) {
    for (byte character : start) {
      if (character < ' ' && character != '\n' && character != '\r' && character != '\t') {
        return false;
      }
    }
    return true;
  }

  private static void flip(byte[] bytes, int bit) {
    bytes[bit / Byte.SIZE] ^= (byte) (1 << (bit % Byte.SIZE));
  }
}
