package io.blobpress.analysis;

import io.blobpress.analysis.internal.JsonArray;
import io.blobpress.analysis.internal.JsonLines;
import io.blobpress.analysis.internal.LineReader;
import io.blobpress.analysis.internal.ValueReader;
import io.blobpress.internal.dictionary.Reservoir;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.OptionalLong;
import java.util.Random;
import java.util.stream.IntStream;

/** Draws values from across a JSON Lines file, in time and memory that do not grow with it. */
final class FileSampler {
  private static final int MAX_ROWS = 20_000;
  private static final int WINDOWS = 256;
  private static final Duration TIME_LIMIT = Duration.ofSeconds(30);

  private final Path file;
  private final long readLimit;
  private final Random random = new Random(0);
  private final Reservoir kept = new Reservoir(MAX_ROWS, Sample.MAX_BYTES, Sample.MAX_VALUE);
  private long rows;
  private long bytes;
  private int oversizedRows;
  private long oversizedBytes;

  /** A file of up to {@code readLimit} bytes is read whole. Of a pipe, that much is read. */
  FileSampler(Path file, long readLimit) {
    this.file = file;
    this.readLimit = readLimit;
  }

  Sample sample() {
    double scale = 1;
    try (InputStream in = JsonLines.open(file)) {
      LineReader lines = new LineReader(in, file);
      if (Files.isRegularFile(file)) {
        FileSampler array = new FileSampler(file, readLimit);
        double share = JsonArray.read(file, lines.charset(), readLimit, array::add);
        if (share > 0) {
          return array.toSample(1 / share);
        }
      }
      if (!Files.isRegularFile(file)) {
        read(lines, readLimit);
      } else if (Files.size(file) <= readLimit) {
        read(lines, Long.MAX_VALUE);
      } else {
        scale = readWindows(lines.charset());
      }
    } catch (IOException e) {
      throw JsonLines.unreadable(file, e);
    }
    return toSample(scale);
  }

  private Sample toSample(double scale) {
    List<byte[]> values = new ArrayList<>(kept.samples());
    Collections.shuffle(values, random);
    long total = Math.round(bytes * scale);
    return new Sample(
        values,
        rows,
        Math.round(rows * scale),
        oversizedRows,
        total,
        Math.round(oversizedBytes * scale),
        total,
        OptionalLong.empty());
  }

  /**
   * Reads the lines that start in evenly spaced windows, so that long lines are no likelier than
   * short ones. Returns how many times larger the file is than those windows.
   */
  private double readWindows(Charset charset) throws IOException {
    List<Integer> order = new ArrayList<>(IntStream.range(0, WINDOWS).boxed().toList());
    // The first stays first: only there can indented JSON be told from JSON Lines.
    Collections.shuffle(order.subList(1, WINDOWS), random);
    long width = readLimit / WINDOWS & ~3;
    long began = System.nanoTime();
    try (SeekableByteChannel channel = Files.newByteChannel(file)) {
      int done = 0;
      while (done < WINDOWS && System.nanoTime() - began < TIME_LIMIT.toNanos()) {
        long window = channel.size() / WINDOWS * order.get(done++) & ~3;
        long start = window == 0 ? 0 : nextLine(channel, window, charset);
        long length = nextLine(channel, window + width, charset) - start;
        byte[] part = Channels.newInputStream(channel.position(start)).readNBytes((int) length);
        read(new LineReader(new ByteArrayInputStream(part), file, charset, start), Long.MAX_VALUE);
      }
      return (double) channel.size() / (done * width);
    }
  }

  /** Returns the position after the first line ending at or after {@code from}. */
  private long nextLine(SeekableByteChannel channel, long from, Charset charset)
      throws IOException {
    byte[] lineFeed = "\n".getBytes(charset);
    byte[] carriageReturn = "\r".getBytes(charset);
    byte[] unit = new byte[lineFeed.length];
    InputStream in = new BufferedInputStream(Channels.newInputStream(channel.position(from)));
    long position = from;
    for (int count; (count = in.readNBytes(unit, 0, unit.length)) > 0; ) {
      position += count;
      if (Arrays.equals(unit, lineFeed) || Arrays.equals(unit, carriageReturn)) {
        break;
      }
      if (position - from > LineReader.MAX_LINE) {
        throw new LineReader(in, file, charset, from).tooLong();
      }
    }
    return position;
  }

  private void read(LineReader lines, long maxBytes) {
    ValueReader values = new ValueReader(lines);
    for (byte[] value; bytes + rows < maxBytes && (value = values.next()) != null; ) {
      add(value);
    }
  }

  private void add(byte[] value) {
    rows++;
    bytes += value.length;
    if (value.length > Sample.MAX_VALUE) {
      oversizedRows++;
      oversizedBytes += value.length;
    } else {
      kept.offer(value);
    }
  }
}
