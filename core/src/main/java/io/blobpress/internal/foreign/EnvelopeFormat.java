package io.blobpress.internal.foreign;

import io.blobpress.format.Format;
import io.blobpress.format.ValueInfo;
import io.blobpress.internal.envelope.Header;

/** The envelope, as one format among the others. */
final class EnvelopeFormat extends StoredFormat {
  EnvelopeFormat() {
    super(Format.BLOBPRESS, null, new byte[] {(byte) (Header.MAGIC >>> 8), (byte) Header.MAGIC});
  }

  @Override
  protected byte[] read(byte[] stored, ReadContext context) {
    return unpack(stored, context).bytes();
  }

  @Override
  Unpacked unpack(byte[] stored, ReadContext context) {
    Header header = Header.parse(stored);
    byte[] original = context.envelopes().open(stored, header, context.dictionaries());
    return new Unpacked(original, format, null, false, header);
  }

  @Override
  ValueInfo describe(byte[] stored) {
    return Header.parse(stored).describe(stored.length, false);
  }
}
