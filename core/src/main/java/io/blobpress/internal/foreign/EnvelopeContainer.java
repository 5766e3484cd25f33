package io.blobpress.internal.foreign;

import io.blobpress.format.Format;
import io.blobpress.format.ValueInfo;
import io.blobpress.internal.codec.ZstdDictionary;
import io.blobpress.internal.envelope.Envelopes;
import io.blobpress.internal.envelope.Header;
import java.util.function.IntFunction;

/** The envelope, as one format among the others. */
final class EnvelopeContainer implements Container {
  private static final byte[] MAGIC = {(byte) (Header.MAGIC >>> 8), (byte) Header.MAGIC};

  @Override
  public Format format() {
    return Format.BLOBPRESS;
  }

  @Override
  public Signature signature(byte[] stored) {
    return Signature.of(stored, MAGIC);
  }

  @Override
  public Unpacked read(byte[] stored, Expansion expansion) {
    return open(stored, expansion.envelopes(), expansion.dictionaries());
  }

  static Unpacked open(
      byte[] stored, Envelopes envelopes, IntFunction<ZstdDictionary> dictionaries) {
    Header header = Header.parse(stored);
    return new Unpacked(
        envelopes.open(stored, header, dictionaries), Format.BLOBPRESS, false, header);
  }

  @Override
  public ValueInfo describe(byte[] stored) {
    return Header.parse(stored).describe(stored.length, false);
  }
}
