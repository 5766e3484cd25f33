package io.blobpress.internal.codec;

import com.github.luben.zstd.Zstd;
import io.blobpress.format.Codec;
import io.blobpress.internal.Fault;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;

/** zstd as a trained codec. Its dictionaries are in zstd's own format, for the stock tool too. */
public enum ZstdDictionaries implements TrainedCodec {
  CODEC;

  private static final int[] SIZES_IN_KIB = {2, 4, 8, 16, 24, 32, 48, 64, 112, 256};

  /** zstd's tables for reading, beside its own copy of the content. */
  private static final int TABLE_BYTES = 28 * 1024;

  @Override
  public Codec codec() {
    return Codec.ZSTD;
  }

  @Override
  public String fileExtension() {
    return ".zdict";
  }

  @Override
  public TrainedModel load(byte[] content) {
    return new ZstdDictionary(content);
  }

  @Override
  public long memory(int size) {
    return 2L * size + TABLE_BYTES;
  }

  @Override
  public void train(List<byte[]> rows, Consumer<byte[]> candidates) {
    ZstdLibrary.require();
    // zstd learns from the first three quarters of its input and tunes on the rest. Repeating a
    // third of the rows at the end lets it learn from them all.
    List<byte[]> input = new ArrayList<>(rows);
    input.addAll(rows.subList(0, rows.size() / 3));
    // Direct, because with arrays zstd-jni would block garbage collection while it trains.
    int[] lengths = input.stream().mapToInt(sample -> sample.length).toArray();
    ByteBuffer joined = allocateDirect(Arrays.stream(lengths).sum());
    input.forEach(joined::put);
    ByteBuffer room = allocateDirect(SIZES_IN_KIB[SIZES_IN_KIB.length - 1] * 1024);
    for (int kib : SIZES_IN_KIB) {
      if (Thread.currentThread().isInterrupted()) {
        throw new CancellationException("dictionary training was interrupted");
      }
      ByteBuffer content = room.slice(0, kib * 1024);
      long size = Zstd.trainFromBufferDirect(joined, lengths, content);
      if (!Zstd.isError(size)) {
        byte[] bytes = new byte[(int) size];
        content.get(bytes);
        candidates.accept(bytes);
      }
      if (kib * 1024 * 4 > joined.capacity()) {
        break;
      }
    }
  }

  private static ByteBuffer allocateDirect(int size) {
    try {
      return ByteBuffer.allocateDirect(size);
    } catch (OutOfMemoryError e) {
      throw new Fault(
          Fault.Kind.DICTIONARY,
          "training needs up to 10 MiB of direct memory, and there is not enough; raise"
              + " -XX:MaxDirectMemorySize",
          e);
    }
  }
}
