package io.blobpress.analysis;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.blobpress.format.Wrapper;
import io.blobpress.internal.Fault;
import io.blobpress.internal.foreign.Layers;
import io.blobpress.internal.foreign.Lz4Block;
import io.blobpress.internal.foreign.Unwrapped;
import io.blobpress.internal.text.Text;
import java.util.EnumSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Guesses whether a value that no format reads is compressed or encrypted all the same. */
final class Opacity {
  private static final int MIN_SIZE = 64;
  private static final int MAX_HEADER = 12;
  private static final Layers WRAPPERS =
      new Layers(EnumSet.allOf(Wrapper.class), new byte[0], null);
  private static final Pattern TOKEN = Pattern.compile("[A-Za-z0-9+/_-]{88,}+");

  private Opacity() {}

  static boolean isOpaque(byte[] stored) {
    for (Unwrapped form : WRAPPERS.unwrap(stored)) {
      if (!form.looksLikeWords() && isPacked(form.bytes())) {
        return true;
      }
    }
    // A signed token is Base64 for the most part.
    Matcher token = TOKEN.matcher(new String(stored, ISO_8859_1));
    return token.find()
        && token.end() - token.start() > 0.7 * stored.length
        && WRAPPERS.unwrap(token.group().getBytes(ISO_8859_1)).stream()
            .anyMatch(form -> isPacked(form.bytes()));
  }

  private static boolean isPacked(byte[] bytes) {
    return bytes.length >= MIN_SIZE
        && !Text.isOrdinary(bytes, 0, UTF_8)
        && (isEvenlySpread(bytes) || holdsLz4Block(bytes));
  }

  /** In noise one pair of bytes in 256 is equal. In text and most encodings, over one in 30 is. */
  private static boolean isEvenlySpread(byte[] bytes) {
    int[] seen = new int[256];
    long equalPairs = 0;
    for (byte next : bytes) {
      equalPairs += seen[next & 0xFF]++;
    }
    return equalPairs * 100.0 < bytes.length * (bytes.length - 1.0) / 2;
  }

  /** LZ4 keeps much of the text as it is, so only its structure tells it. */
  private static boolean holdsLz4Block(byte[] bytes) {
    for (int header = 0; header <= MAX_HEADER; header++) {
      try {
        if (new Lz4Block(header, bytes.length, 0).measure(bytes) > bytes.length) {
          return true;
        }
      } catch (Fault e) {
        // No block starts here.
      }
    }
    return false;
  }
}
