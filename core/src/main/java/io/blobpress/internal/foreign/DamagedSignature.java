package io.blobpress.internal.foreign;

import io.blobpress.internal.Fault;
import java.util.Arrays;

/**
 * Finds a value that has no signature only because one bit of it flipped, and would pass for plain.
 * The proof is that the value validates once the bit is put back.
 */
final class DamagedSignature {
  /** Below this, Base64 with a stray character looks like words; so its whole length is tried. */
  private static final int REACH = 20;

  /** The smallest value with a checksum: an empty envelope or zlib stream. */
  private static final int MIN_SIZE = 8;

  private DamagedSignature() {}

  static void check(byte[] stored, ReadRules rules, Expansion expansion) {
    if (stored.length < MIN_SIZE) {
      return;
    }
    byte[] start = Arrays.copyOf(stored, Math.min(stored.length, REACH));
    boolean base64 = rules.base64() && isNearlyBase64(start);
    if (!base64 && isPrintable(start)) {
      return; // One bit never makes ASCII of a signature, and most plain values leave here.
    }
    int bits = Byte.SIZE * (base64 ? start.length : Container.SIGNATURE_SIZE);
    for (int bit = 0; bit < bits; bit++) {
      flip(start, bit);
      if (hasSignature(start, rules) || (base64 && hasSignatureInBase64(start, rules))) {
        byte[] mended = stored.clone();
        flip(mended, bit);
        checkMended(mended, rules, expansion);
      }
      flip(start, bit);
    }
  }

  private static void checkMended(byte[] mended, ReadRules rules, Expansion expansion) {
    Unpacked found = new Detection(mended, false, rules, expansion).readSigned();
    if (found != null) {
      throw Fault.damaged("a bit of its " + found.format() + " signature has flipped");
    }
  }

  private static boolean hasSignature(byte[] start, ReadRules rules) {
    for (Container container : rules.containers()) {
      if (container.signature(start) != Signature.NONE) {
        return true;
      }
    }
    return false;
  }

  private static boolean hasSignatureInBase64(byte[] start, ReadRules rules) {
    Base64Text text = Base64Text.parse(start);
    return text != null && text.strays() == 0 && hasSignature(text.bytes(), rules);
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
