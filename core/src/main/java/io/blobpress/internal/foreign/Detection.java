package io.blobpress.internal.foreign;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.blobpress.format.Format;
import io.blobpress.internal.Fault;
import io.blobpress.internal.text.Text;
import org.jspecify.annotations.Nullable;

/**
 * Finds the format of one value, and reads it. The first enabled format that validates the value to
 * its last byte wins. A format that fails on a value which looks like its own claims the value: its
 * error is thrown if no other format wins. Only a value that none claims is plain.
 */
final class Detection {
  /** Shorter values are too often the start of a valid stream by chance. */
  private static final int MIN_CUT_SIZE = 16;

  private final byte[] stored;
  private final boolean fromTextColumn;
  private final FormatReader reader;
  private final ReadContext context;
  private @Nullable Fault claim;
  private Signature claimedBy = Signature.NONE;
  private @Nullable Fault deflateFault;

  Detection(byte[] stored, boolean fromTextColumn, FormatReader reader, ReadContext context) {
    this.stored = stored;
    this.fromTextColumn = fromTextColumn;
    this.reader = reader;
    this.context = context;
  }

  Unpacked read() {
    if (stored.length == 0 && reader.enabled.size() > 1) {
      return plain();
    }
    Unpacked found = readSigned();
    if (found == null && claimedBy != Signature.STRONG && reader.enabled.contains(Format.DEFLATE)) {
      found = readDeflate();
      if (found != null && !found.base64()) {
        checkUnambiguous(found);
      }
    }
    if (found != null) {
      return found;
    }
    if (claim != null) {
      throw claim;
    }
    TextColumnDamage.check(stored, reader.formats, fromTextColumn && !reader.bindsText);
    DamagedSignature.check(stored, reader, context);
    if (reader.enabled.contains(Format.PLAIN)) {
      return plain();
    }
    Fault lookAlike = Inspector.lookAlike(stored);
    if (lookAlike != null) {
      throw lookAlike;
    }
    throw deflateFault != null && !isUtf8Text()
        ? deflateFault
        : Inspector.unsigned(stored, isText());
  }

  /** Tries the formats that have a signature, bare and inside Base64. */
  @Nullable Unpacked readSigned() {
    for (StoredFormat format : Formats.matching(reader.formats, stored)) {
      try {
        return format.unpack(stored, context);
      } catch (Fault e) {
        Signature signature = format.signature(stored);
        if (!isTextDespite(signature)) {
          claim(signature, e);
        }
      }
    }
    Base64Text text = base64();
    if (text == null) {
      return null;
    }
    for (StoredFormat format : Formats.matching(reader.formats, text.bytes())) {
      try {
        text.requireIntact(stored.length);
        return format.unpack(text.bytes(), context).inBase64();
      } catch (Fault e) {
        Signature signature = format.signature(text.bytes());
        if (text.isUnlikelyByChance(signature)) {
          claim(signature, e);
        }
      }
    }
    return null;
  }

  private void claim(Signature signature, Fault fault) {
    // A magic may be a length prefix by chance, but content over the limit was really expanded.
    if (signature.isAbove(claimedBy) || fault.kind() == Fault.Kind.TOO_LARGE) {
      claim = fault;
      claimedBy = signature.or(claimedBy);
    }
  }

  private @Nullable Unpacked readDeflate() {
    StoredFormat deflate = Formats.get(Format.DEFLATE);
    try {
      Unpacked content = deflate.unpack(stored, context);
      // A real stream is never UTF-8 text: even a short one ends in a control character.
      if (!isUtf8Text()) {
        return content;
      }
    } catch (Fault e) {
      deflateFault = e;
      if (startedValidly(stored, e) && !isText()) {
        claim(Signature.WEAK, e);
      }
    }
    Base64Text text = base64();
    if (text == null || text.looksLikeWords()) {
      return null;
    }
    try {
      Unpacked content = deflate.unpack(text.bytes(), context);
      return text.isIntact() ? content.inBase64() : null;
    } catch (Fault e) {
      if (startedValidly(text.bytes(), e) && !Text.isOrdinary(text.bytes(), 0, UTF_8)) {
        claim(Signature.WEAK, e);
      }
      return null;
    }
  }

  /** Whether a format without a signature failed only after more valid input than chance gives. */
  private static boolean startedValidly(byte[] bytes, Fault fault) {
    return fault.kind() == Fault.Kind.TOO_LARGE
        || (fault.kind() == Fault.Kind.CUT && bytes.length >= MIN_CUT_SIZE);
  }

  /** Most short values are valid UTF-16. One counts as deflate only if its content is text too. */
  private void checkUnambiguous(Unpacked content) {
    if (reader.enabled.contains(Format.PLAIN)
        && isText()
        && !reader.text.isOrdinary(content.bytes())) {
      throw Fault.of(
          Fault.Kind.UNKNOWN_FORMAT,
          "value of %,d bytes is valid both as plain text and as raw deflate, which has no"
              + " signature; read it with only one of the two formats",
          stored.length);
    }
  }

  /**
   * Whether the value is text that merely starts like a format. Against a usual zlib header only
   * UTF-8 counts, because nearly any bytes are text in UTF-16 or an 8-bit charset.
   */
  private boolean isTextDespite(Signature signature) {
    return signature == Signature.WEAK ? isText() : signature == Signature.LIKELY && isUtf8Text();
  }

  private boolean isUtf8Text() {
    return fromTextColumn ? Text.isUtf8(stored) : Text.isOrdinary(stored, 0, UTF_8);
  }

  private boolean isText() {
    return isUtf8Text() || reader.text.isOrdinary(stored);
  }

  private @Nullable Base64Text base64() {
    return reader.base64 ? Base64Text.parse(stored) : null;
  }

  private Unpacked plain() {
    return Formats.get(Format.PLAIN).unpack(stored, context);
  }
}
