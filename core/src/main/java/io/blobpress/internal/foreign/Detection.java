package io.blobpress.internal.foreign;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.blobpress.format.Format;
import io.blobpress.internal.Fault;
import io.blobpress.internal.text.Text;
import org.jspecify.annotations.Nullable;

/**
 * The reading of one value whose format is not known. The first enabled format that validates it to
 * the last byte wins. If none does, a format that had good reason to claim it gives the error, and
 * only a value that none claims is plain.
 */
final class Detection {
  private final byte[] stored;
  private final boolean fromTextColumn;
  private final ReadRules rules;
  private final Expansion expansion;
  private @Nullable Fault claim;
  private Signature claimedBy = Signature.NONE;
  private @Nullable Fault deflateFault;

  Detection(byte[] stored, boolean fromTextColumn, ReadRules rules, Expansion expansion) {
    this.stored = stored;
    this.fromTextColumn = fromTextColumn;
    this.rules = rules;
    this.expansion = expansion;
  }

  Unpacked read() {
    if (stored.length == 0 && rules.readsForeign()) {
      return plain();
    }
    Unpacked found = readSigned();
    if (found == null && claimedBy != Signature.STRONG && rules.reads(Format.DEFLATE)) {
      found = readDeflate();
    }
    if (found != null) {
      return found;
    }
    if (claim != null) {
      throw claim;
    }
    MisboundBytes.check(stored, rules.containers(), fromTextColumn && !rules.bindsText());
    DamagedSignature.check(stored, rules, expansion);
    if (rules.reads(Format.PLAIN)) {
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
    for (Container container : Container.matching(rules.containers(), stored)) {
      try {
        return container.read(stored, expansion);
      } catch (Fault e) {
        Signature signature = container.signature(stored);
        if (!isTextDespite(signature)) {
          claim(signature, e);
        }
      }
    }
    Base64Text text = base64();
    if (text == null) {
      return null;
    }
    for (Container container : Container.matching(rules.containers(), text.bytes())) {
      try {
        text.requireIntact(stored.length);
        return container.read(text.bytes(), expansion).inBase64();
      } catch (Fault e) {
        Signature signature = container.signature(text.bytes());
        if (text.bearsOut(signature)) {
          claim(signature, e);
        }
      }
    }
    return null;
  }

  private void claim(Signature signature, Fault fault) {
    // Content that really outgrew the limit says more than a magic that a length prefix spells.
    if (signature.isAbove(claimedBy) || fault.kind() == Fault.Kind.TOO_LARGE) {
      claim = fault;
      claimedBy = signature.or(claimedBy);
    }
  }

  private @Nullable Unpacked readDeflate() {
    RawDeflate bare = RawDeflate.attempt(stored, expansion);
    deflateFault = bare.fault();
    // No writer's stream is UTF-8 text: a short one ends in a control character.
    if (bare.isConvincing() && !isUtf8Text()) {
      Unpacked content = bare.content();
      if (content != null) {
        return unambiguous(content);
      }
      if (!isText()) {
        claim(Signature.WEAK, requireNonNull(bare.fault()));
      }
    }
    Base64Text text = base64();
    if (text == null || text.isWordy()) {
      return null;
    }
    RawDeflate inner = RawDeflate.attempt(text.bytes(), expansion);
    Unpacked content = inner.content();
    if (content != null && text.isIntact()) {
      return content.inBase64();
    }
    if (inner.isConvincing() && inner.fault() != null && !Text.isOrdinary(text.bytes(), 0, UTF_8)) {
      claim(Signature.WEAK, requireNonNull(inner.fault()));
    }
    return null;
  }

  /** Most short byte strings are text in UTF-16, so there the content has to be text too. */
  private Unpacked unambiguous(Unpacked content) {
    if (rules.reads(Format.PLAIN) && isText() && !rules.text().isOrdinary(content.bytes())) {
      throw Fault.of(
          Fault.Kind.UNKNOWN_FORMAT,
          "value of %,d bytes is valid both as plain text and as raw deflate, which has no"
              + " signature; read it with only one of the two formats",
          stored.length);
    }
    return content;
  }

  /**
   * Whether the value is text that merely starts like a format. Too many byte strings are text in
   * UTF-16 or an 8-bit charset for that to outweigh a usual zlib header.
   */
  private boolean isTextDespite(Signature signature) {
    return signature == Signature.WEAK ? isText() : signature == Signature.LIKELY && isUtf8Text();
  }

  private boolean isUtf8Text() {
    return fromTextColumn ? Text.isUtf8(stored) : Text.isOrdinary(stored, 0, UTF_8);
  }

  private boolean isText() {
    return isUtf8Text() || rules.text().isOrdinary(stored);
  }

  private @Nullable Base64Text base64() {
    return rules.base64() ? Base64Text.parse(stored) : null;
  }

  private Unpacked plain() {
    expansion.envelopes().checkSize(stored.length);
    return new Unpacked(stored.clone(), Format.PLAIN, false, null);
  }
}
