package io.blobpress.internal.foreign;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.blobpress.format.Decoder;
import io.blobpress.format.Format;
import io.blobpress.format.Wrapper;
import io.blobpress.internal.Fault;
import io.blobpress.internal.text.Text;
import java.util.List;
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
  private @Nullable Fault unsignedFault;
  private final List<Unwrapped> forms;

  Detection(byte[] stored, boolean fromTextColumn, FormatReader reader, ReadContext context) {
    this.stored = stored;
    this.fromTextColumn = fromTextColumn;
    this.reader = reader;
    this.context = context;
    this.forms = reader.layers.unwrap(stored);
  }

  Unpacked read() {
    if (stored.length == 0 && (reader.enabled.size() > 1 || reader.layers.decoder() != null)) {
      return plain();
    }
    Unpacked found = readSigned();
    if (found == null) {
      found = readWithDecoder();
    }
    if (found == null) {
      found = readUnsigned();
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
      checkNoPrefix();
      checkNoBrotli();
      return plain();
    }
    Fault lookAlike = Inspector.lookAlike(stored, reader.layers);
    if (lookAlike != null) {
      throw lookAlike;
    }
    throw unsignedFault != null && !isUtf8Text()
        ? unsignedFault
        : Inspector.unsigned(stored, isText());
  }

  /** Tries the formats that have a signature, bare and inside each wrapper and prefix. */
  @Nullable Unpacked readSigned() {
    for (Unwrapped form : forms) {
      for (StoredFormat format : Formats.matching(reader.formats, form.bytes())) {
        try {
          form.requireIntact(stored.length);
          return format.unpack(form.bytes(), context).inside(form);
        } catch (Fault e) {
          Signature signature = format.signature(form.bytes());
          if (form.wrapper() == null
              ? !isTextDespite(signature)
              : form.isUnlikelyByChance(signature)) {
            claim(signature, e);
          }
        }
      }
    }
    return null;
  }

  private @Nullable Unpacked readWithDecoder() {
    Decoder decoder = reader.layers.decoder();
    // A decoder that takes any bytes must not turn a damaged envelope or gzip into content.
    if (decoder == null || claimedBy == Signature.STRONG) {
      return null;
    }
    byte[] original;
    try {
      original = decoder.decode(stored.clone(), context.envelopes().maxValueSize()).orElse(null);
    } catch (Exception e) {
      if (e instanceof InterruptedException) {
        Thread.currentThread().interrupt();
      }
      // Its message may quote the value.
      throw new Fault(
          Fault.Kind.CORRUPT,
          "the profile's decoder failed on the value with a "
              + e.getClass().getName()
              + "; if the value is in another format, the decoder should return nothing",
          e);
    }
    if (original == null) {
      return null;
    }
    context.checkSize(original.length);
    return new Unpacked(original, Format.PLAIN, null, true, null);
  }

  private void claim(Signature signature, Fault fault) {
    // A magic may be a length prefix by chance, but content over the limit was really expanded.
    if (signature.isAbove(claimedBy) || fault.kind() == Fault.Kind.TOO_LARGE) {
      claim = fault;
      claimedBy = signature.or(claimedBy);
    }
  }

  private @Nullable Unpacked readUnsigned() {
    for (StoredFormat format : reader.unsigned) {
      // The others start with a length or a header that can equal a magic by chance.
      if (format.format == Format.DEFLATE && claimedBy == Signature.STRONG) {
        continue;
      }
      for (Unwrapped form : forms) {
        Unpacked found =
            form.looksLikeWords() && form.wrapper() == Wrapper.BASE64
                ? null
                : attempt(format, form);
        if (found != null) {
          checkUnambiguous(found, form);
          return found;
        }
      }
    }
    return null;
  }

  private @Nullable Unpacked attempt(StoredFormat format, Unwrapped form) {
    try {
      Unpacked found = format.unpack(form.bytes(), context).inside(form);
      // Real deflate is never UTF-8 text: even a short stream ends in a control character.
      boolean isChance = format.format == Format.DEFLATE && form.isBare() && isUtf8Text();
      return form.isIntact() && !isChance ? found : null;
    } catch (Fault e) {
      if (e.kind() == Fault.Kind.CODEC_UNAVAILABLE) {
        throw e;
      }
      if (form.wrapper() == null && (unsignedFault == null || form.hadPrefix())) {
        unsignedFault = e;
      }
      if (startedValidly(form.bytes(), e) && !isText(form)) {
        claim(Signature.WEAK, e);
      }
      return null;
    }
  }

  /** Brotli's decoder cannot always tell a cut stream from other bytes, so only text is plain. */
  private void checkNoBrotli() {
    if (reader.enabled.contains(Format.BROTLI) && !isText()) {
      throw Fault.damaged(
          "it is neither text nor a whole brotli stream, and beside brotli only text is read as plain");
    }
  }

  /** The prefix says that compressed data follows, so such a value is plain only if it is text. */
  private void checkNoPrefix() {
    if (forms.stream().anyMatch(form -> form.hadPrefix() && !isText(form))) {
      throw Fault.of(
          Fault.Kind.UNKNOWN_FORMAT,
          "value of %,d bytes has the prefix of compressed data, but what follows is damaged or in"
              + " none of the formats read",
          stored.length);
    }
  }

  /** Whether a format without a signature failed only after more valid input than chance gives. */
  private static boolean startedValidly(byte[] bytes, Fault fault) {
    return fault.kind() == Fault.Kind.TOO_LARGE
        || (fault.kind() == Fault.Kind.CUT && bytes.length >= MIN_CUT_SIZE);
  }

  private void checkUnambiguous(Unpacked found, Unwrapped form) {
    if (!reader.enabled.contains(Format.PLAIN)) {
      return;
    }
    // Most short values are valid UTF-16, so there it is enough that the content is text too.
    boolean isAmbiguous =
        form.isBare()
            ? isUtf8Text() || (isText() && !reader.text.isOrdinary(found.bytes()))
            : found.format() != Format.DEFLATE && found.bytes().length == 0 && isUtf8Text();
    if (isAmbiguous) {
      throw Fault.of(
          Fault.Kind.UNKNOWN_FORMAT,
          "value of %,d bytes is valid both as plain text and as raw %s, which has no"
              + " signature; read it with only one of the two formats",
          stored.length,
          found.format());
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

  private boolean isText(Unwrapped form) {
    return form.isBare()
        ? isText()
        : form.looksLikeWords() || Text.isOrdinary(form.bytes(), 0, UTF_8);
  }

  private Unpacked plain() {
    return Formats.get(Format.PLAIN).unpack(stored, context);
  }
}
