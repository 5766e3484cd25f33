package io.blobpress.internal.foreign;

import io.blobpress.format.Format;
import io.blobpress.format.ValueInfo;
import io.blobpress.internal.Fault;
import io.blobpress.internal.codec.ZstdDictionary;
import io.blobpress.internal.envelope.Envelopes;
import io.blobpress.internal.envelope.Header;
import java.util.Set;
import java.util.function.IntFunction;

/** Reads envelopes and the formats that one profile enables. */
public final class FormatReader {
  private final Envelopes envelopes;

  public FormatReader(Envelopes envelopes, Set<Format> enabled, boolean base64) {
    this.envelopes = envelopes;
  }

  public Unpacked read(byte[] stored, IntFunction<ZstdDictionary> dictionaries) {
    Header header = header(stored);
    return new Unpacked(
        envelopes.open(stored, header, dictionaries), Format.BLOBPRESS, false, header);
  }

  public static ValueInfo inspect(byte[] stored) {
    return header(stored).describe(stored.length, false);
  }

  private static Header header(byte[] stored) {
    if (!Header.hasMagic(stored)) {
      throw Fault.of(
          Fault.Kind.UNKNOWN_FORMAT,
          "value of %,d bytes is not a Blobpress envelope",
          stored.length);
    }
    return Header.parse(stored);
  }
}
