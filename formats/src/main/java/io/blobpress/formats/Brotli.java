package io.blobpress.formats;

import io.blobpress.format.Format;
import io.blobpress.internal.Fault;
import io.blobpress.internal.codec.Output;
import io.blobpress.internal.foreign.OptionalFormat;
import io.blobpress.internal.foreign.ReadContext;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Set;
import org.brotli.dec.BrotliInputStream;

/** A brotli stream (RFC 7932), read with Google's decoder. */
public final class Brotli extends OptionalFormat {
  /** The decoder has one exception for all failures. These messages mean that the input ended. */
  private static final Set<String> ENDS_EARLY =
      Set.of("No more input", "Read after end", "Unexpected end of input");

  /** For the service loader. */
  public Brotli() {
    super(Format.BROTLI);
  }

  @Override
  protected byte[] read(byte[] stored, ReadContext context) {
    Output output = context.newOutput(stored);
    ByteArrayInputStream input = new ByteArrayInputStream(stored);
    try (InputStream content = new BrotliInputStream(input)) {
      output.fill(content);
    } catch (IOException | IndexOutOfBoundsException | IllegalStateException e) {
      String finding = String.valueOf((e.getCause() == null ? e : e.getCause()).getMessage());
      throw ENDS_EARLY.contains(finding)
          ? unfinished(stored)
          : Fault.damaged("brotli reports \"" + finding + "\"");
    }
    // The decoder looks for bytes after the stream only if it has seen the end of its input.
    if (input.available() > 0) {
      throw Fault.damaged("trailing bytes follow its brotli stream");
    }
    return output.toBytes();
  }
}
