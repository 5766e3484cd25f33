package io.blobpress.internal.foreign;

import io.blobpress.format.Codec;
import io.blobpress.format.Format;
import io.blobpress.format.ValueInfo;
import io.blobpress.internal.Fault;
import io.blobpress.internal.codec.Codecs;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * How one {@link Format} is recognized and read. It keeps no state, and throws {@link Fault}. A
 * subclass is listed in {@link Formats}, or provided as a service by another module.
 */
public abstract class StoredFormat {
  /** No signature reaches past this many bytes. */
  static final int SIGNATURE_SIZE = 8;

  /** A foreign format that can also be written. */
  interface Writable {
    byte[] write(byte[] original, int level, Codecs codecs);
  }

  protected final Format format;
  final @Nullable Codec codec;
  final List<byte[]> magics;

  /** Takes the codec inside, if it has a name here, and the bytes that a value may start with. */
  protected StoredFormat(Format format, @Nullable Codec codec, byte[]... magics) {
    this.format = format;
    this.codec = codec;
    this.magics = List.of(magics);
  }

  /**
   * Returns the content, checked to the value's last byte. A cut value gives a fault of that kind.
   */
  protected abstract byte[] read(byte[] stored, ReadContext context);

  Signature signature(byte[] stored) {
    Signature best = Signature.NONE;
    for (byte[] magic : magics) {
      best = best.or(Signature.of(stored, magic));
    }
    return best;
  }

  /** Whether this is the name for a value that has the signature, which another format shares. */
  boolean isNameFor(byte[] stored) {
    return true;
  }

  /** Returns what the headers of a value that has the signature say. */
  ValueInfo describe(byte[] stored) {
    return info(stored, codec, -1, null);
  }

  Unpacked unpack(byte[] stored, ReadContext context) {
    return new Unpacked(read(stored, context), format, null, false, null);
  }

  /** A negative {@code originalSize} means that the value does not state it. */
  final ValueInfo info(
      byte[] stored, @Nullable Codec used, long originalSize, @Nullable String fileName) {
    return new ValueInfo(
        format,
        false,
        Optional.ofNullable(used),
        stored.length,
        originalSize < 0 ? OptionalLong.empty() : OptionalLong.of(originalSize),
        Optional.empty(),
        Optional.ofNullable(fileName));
  }

  protected final void checkLength(long stated, long actual) {
    if (stated != actual) {
      throw Fault.damaged(
          "its %s length field states %,d bytes, but its content has %,d", format, stated, actual);
    }
  }

  protected final void checkSum(long stated, long actual) {
    if (stated != actual) {
      throw Fault.damaged(
          "its %s checksum is %08x, but its content gives %08x", format, stated, actual);
    }
  }

  protected final Fault unfinished(byte[] stored) {
    return Fault.of(
        Fault.Kind.CUT,
        "value ends after %,d bytes, inside its %s stream; was the column too small, or did the"
            + " writer take the bytes before it closed the stream?",
        stored.length,
        format);
  }
}
