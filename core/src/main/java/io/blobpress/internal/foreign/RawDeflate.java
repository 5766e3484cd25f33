package io.blobpress.internal.foreign;

import io.blobpress.format.Format;
import io.blobpress.internal.Fault;
import io.blobpress.internal.codec.Output;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * An attempt to read a value as raw deflate, which has neither signature nor checksum: all that
 * speaks for it is a stream that ends where the value does.
 *
 * @param content null if the attempt failed
 * @param fault null if it succeeded
 * @param isConvincing whether it failed only after more valid input than chance gives
 */
record RawDeflate(@Nullable Unpacked content, @Nullable Fault fault, boolean isConvincing) {
  private static final int FINAL_FIXED_BLOCK = 0b011;
  private static final int CONVINCING_SIZE = 16;

  static RawDeflate attempt(byte[] stored, Expansion expansion) {
    Source source = new Source(stored, 0);
    Output output = expansion.newOutput(stored);
    boolean isLong = stored.length >= CONVINCING_SIZE;
    try {
      if (!source.inflate(expansion.deflate(), output, new CRC32())) {
        return new RawDeflate(null, Expansion.unfinished(Format.DEFLATE, stored), isLong);
      }
      source.requireEnd(Format.DEFLATE);
      // Such a block ends in seven zero bits, and writers fill the last byte with more of them.
      // Short text that happens to be a valid block nearly never ends so.
      if ((stored[0] & 0b111) == FINAL_FIXED_BLOCK && (stored[source.position() - 1] & 0xFE) != 0) {
        throw Fault.damaged("stray bits follow its deflate stream");
      }
      return new RawDeflate(
          new Unpacked(output.toBytes(), Format.DEFLATE, false, null), null, true);
    } catch (Fault e) {
      return new RawDeflate(null, e, e.kind() == Fault.Kind.TOO_LARGE);
    }
  }
}
