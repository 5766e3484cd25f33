package io.blobpress.internal.codec;

import static java.util.Objects.requireNonNull;

import io.blobpress.internal.Fault;
import java.util.Arrays;
import java.util.zip.Checksum;
import java.util.zip.DataFormatException;
import java.util.zip.Deflater;
import java.util.zip.Inflater;
import org.jspecify.annotations.Nullable;

/** Raw deflate through the JDK. */
public final class DeflateCodec implements BlockCodec, AutoCloseable {
  /** Deflate's best case: two bits for a match of 258 bytes. */
  public static final long MAX_RATIO = 1032;

  private record Compressor(Deflater deflater, Scratch scratch) {}

  private final Pool<Compressor> compressors =
      new Pool<>(
          () -> new Compressor(new Deflater(Deflater.DEFAULT_COMPRESSION, true), new Scratch()),
          compressor -> compressor.deflater().end());
  private final Pool<Inflater> inflaters = new Pool<>(() -> new Inflater(true), Inflater::end);

  DeflateCodec() {}

  @Override
  public byte @Nullable [] compress(
      byte[] original, int level, @Nullable TrainedModel dictionary, int headroom, int maxPayload) {
    Compressor compressor = compressors.take();
    Deflater deflater = compressor.deflater();
    try {
      int room = Math.min(maxPayload, original.length + original.length / 8 + 64) + 1;
      byte[] payload = compressor.scratch().atLeast(room);
      deflater.setLevel(level);
      deflater.setInput(original);
      deflater.finish();
      int size = 0;
      while (!deflater.finished() && size < room) {
        size += deflater.deflate(payload, size, room - size);
      }
      return Buffers.withHeadroom(payload, size, headroom, room - 1);
    } finally {
      deflater.reset();
      compressors.give(compressor);
    }
  }

  @Override
  public byte[] decompress(
      byte[] stored, int offset, int length, @Nullable TrainedModel dictionary) {
    byte[] original = Buffers.forLength(length, (stored.length - offset) * MAX_RATIO);
    Inflater inflater = inflaters.take();
    try {
      inflater.setInput(stored, offset, stored.length - offset);
      int size = inflater.inflate(original);
      if (!inflater.finished() && inflater.inflate(new byte[1]) > 0) {
        throw Fault.damaged("its payload gives more than the " + length + " bytes stated");
      }
      if (!inflater.finished()) {
        throw Fault.cut(stored.length);
      }
      if (inflater.getRemaining() > 0) {
        throw Fault.trailingBytes(inflater.getRemaining());
      }
      Buffers.checkLength(length, size);
      return original;
    } catch (DataFormatException e) {
      throw Fault.damaged("deflate reports " + e.getMessage());
    } finally {
      inflater.reset();
      inflaters.give(inflater);
    }
  }

  /** Returns a stream, however long, between {@code headroom} and {@code tailroom} zero bytes. */
  public byte[] deflate(byte[] original, int level, int headroom, int tailroom) {
    byte[] stream = requireNonNull(compress(original, level, null, headroom, Integer.MAX_VALUE));
    return tailroom == 0 ? stream : Arrays.copyOf(stream, stream.length + tailroom);
  }

  /**
   * Expands the stream of unknown length at {@code offset}, and returns the offset after it; or -1
   * if {@code stored} ends first.
   */
  public int inflate(byte[] stored, int offset, Output output, Checksum checksum) {
    Inflater inflater = inflaters.take();
    try {
      inflater.setInput(stored, offset, stored.length - offset);
      while (!inflater.finished()) {
        if (output.fill(inflater, checksum) == 0 && !inflater.finished()) {
          return -1;
        }
      }
      return stored.length - inflater.getRemaining();
    } catch (DataFormatException e) {
      throw Fault.damaged("deflate reports " + e.getMessage());
    } finally {
      inflater.reset();
      inflaters.give(inflater);
    }
  }

  @Override
  public void close() {
    compressors.close();
    inflaters.close();
  }
}
