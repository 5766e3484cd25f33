package io.blobpress.formats;

import io.blobpress.format.Format;
import io.blobpress.internal.Fault;
import io.blobpress.internal.codec.Output;
import io.blobpress.internal.foreign.Cursor;
import io.blobpress.internal.foreign.OptionalFormat;
import io.blobpress.internal.foreign.ReadContext;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;

/** One or more bzip2 streams, read with Commons Compress. */
public final class Bzip2 extends OptionalFormat {
  /** For the service loader. */
  public Bzip2() {
    super(Format.BZIP2);
  }

  @Override
  protected byte[] read(byte[] stored, ReadContext context) {
    Output output = context.newOutput(stored);
    ByteArrayInputStream input = new ByteArrayInputStream(stored);
    Cursor rest;
    do {
      try (InputStream content = new BZip2CompressorInputStream(input)) {
        output.fill(content);
      } catch (IOException | IndexOutOfBoundsException e) {
        throw input.available() == 0
            ? unfinished(stored)
            : Fault.damaged("bzip2 reports \"" + e.getMessage() + "\"");
      }
      rest = new Cursor(stored, stored.length - input.available());
    } while (isAtMagic(rest));
    rest.requireEnd(format);
    return output.toBytes();
  }
}
