package io.blobpress.formats;

import io.blobpress.format.Format;
import io.blobpress.internal.Fault;
import io.blobpress.internal.codec.Output;
import io.blobpress.internal.foreign.OptionalFormat;
import io.blobpress.internal.foreign.ReadContext;
import java.io.IOException;
import java.io.InputStream;
import org.tukaani.xz.XZInputStream;

/** One or more xz streams, read with XZ for Java. */
public final class Xz extends OptionalFormat {
  /** For the service loader. */
  public Xz() {
    super(Format.XZ);
  }

  @Override
  protected byte[] read(byte[] stored, ReadContext context) {
    XzLayout layout = new XzLayout(stored);
    do {
      layout.walkStream();
    } while (isAtMagic(layout.cursor()));
    layout.cursor().requireEnd(format);
    context.checkSize(layout.contentSize());
    Output output = context.newOutput(stored);
    try (InputStream content =
        new XZInputStream(layout.withFittedDictionaries(), layout.memoryLimitKib())) {
      output.fill(content);
    } catch (IOException e) {
      throw Fault.damaged("xz reports \"" + e.getMessage() + "\"");
    }
    return output.toBytes();
  }
}
