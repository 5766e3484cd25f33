package io.blobpress.internal.foreign;

import io.blobpress.format.Format;
import io.blobpress.format.Wrapper;
import io.blobpress.internal.Fault;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What is left of a value without its wrapper and prefix. The wrapper may have been damaged.
 *
 * @param bytes what the wrapper's own characters give, all others left out
 * @param hadPrefix whether a prefix was taken off
 * @param strays the characters that do not belong in the wrapper
 * @param isCut whether it ends with too little for a byte
 * @param looksLikeWords whether the wrapper is more probably ordinary text
 */
@SuppressWarnings("ArrayRecordComponent") // Passed along and never compared.
public record Unwrapped(
    byte[] bytes,
    @Nullable Wrapper wrapper,
    boolean hadPrefix,
    int strays,
    boolean isCut,
    boolean looksLikeWords) {
  Unwrapped without(int prefixSize) {
    byte[] rest = Arrays.copyOfRange(bytes, prefixSize, bytes.length);
    return new Unwrapped(rest, wrapper, true, strays, isCut, looksLikeWords);
  }

  boolean isBare() {
    return wrapper == null && !hadPrefix;
  }

  boolean isIntact() {
    return strays == 0 && !isCut;
  }

  void requireIntact(int storedSize) {
    if (strays > 0) {
      throw Fault.damaged("%,d of its characters do not belong in %s text", strays, wrapperName());
    }
    if (isCut) {
      throw Fault.cut(storedSize);
    }
  }

  /** Whether the text is too long to be a word that decodes to this signature by chance. */
  boolean isUnlikelyByChance(Signature signature) {
    int fewestBytes =
        switch (signature) {
          case STRONG -> wrapper == Wrapper.HEX ? 6 : 0;
          case LIKELY -> 6;
          case WEAK -> 18;
          case NONE -> Integer.MAX_VALUE;
        };
    return !looksLikeWords && bytes.length >= fewestBytes;
  }

  /** Names a format in this wrapper for a message, such as "Base64 of gzip". */
  String describe(Format format) {
    return (wrapper == null ? "" : wrapperName() + " of ")
        + format
        + (hadPrefix ? " after a prefix" : "");
  }

  private String wrapperName() {
    return wrapper == Wrapper.BASE64 ? "Base64" : String.valueOf(wrapper);
  }
}
