package io.blobpress.benchmarks.stream;

import io.blobpress.analysis.internal.JsonLines;
import io.blobpress.benchmarks.RowSet;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.Stream;

/**
 * Content of any length: some megabytes over and over. They repeat too far apart for any codec here
 * to see, so each compresses them as it would the original.
 */
final class Cycle {
  /** Far beyond gzip's window of 32 KiB and a chunk of 256 KiB. */
  private static final int MIN_PERIOD = 4 << 20;

  /** It has to fit a small heap beside what is being measured. */
  private static final int MAX_PERIOD = 24 << 20;

  private final byte[] bytes;
  private final int period;

  private Cycle(byte[] bytes, int period) {
    this.bytes = bytes;
    this.period = period;
  }

  /** The values of a folder's JSON Lines files, one a line, in their order. */
  static Cycle ofText(Path folder) throws IOException {
    ByteBuffer text = ByteBuffer.allocate(MAX_PERIOD);
    for (Path file : RowSet.filesIn(folder)) {
      try (Stream<byte[]> values = JsonLines.stream(file)) {
        values
            .takeWhile(value -> value.length < text.remaining())
            .forEachOrdered(value -> text.put(value).put((byte) '\n'));
      }
    }
    if (text.position() < MIN_PERIOD) {
      throw new IllegalArgumentException(
          folder
              + " has under 4 MiB of values in .jsonl files; so little would repeat within a codec's window");
    }
    return new Cycle(text.array(), text.position());
  }

  static Cycle ofNoise() {
    byte[] noise = new byte[MIN_PERIOD + 1];
    new Random(1).nextBytes(noise);
    return new Cycle(noise, noise.length);
  }

  int period() {
    return period;
  }

  /** Writes a range in blocks of 64 KiB, as a copy from a file would. */
  void writeTo(OutputStream out, long offset, long length) throws IOException {
    for (long done = 0; done < length; ) {
      int start = (int) ((offset + done) % period);
      int count = (int) Math.min(Math.min(64 * 1024, period - start), length - done);
      out.write(bytes, start, count);
      done += count;
    }
  }
}
