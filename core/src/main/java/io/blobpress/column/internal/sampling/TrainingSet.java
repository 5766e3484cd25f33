package io.blobpress.column.internal.sampling;

import io.blobpress.BlobpressException;
import io.blobpress.TrainingResult;
import io.blobpress.column.internal.keys.KeyedColumn;
import io.blobpress.column.internal.keys.RowKey;
import io.blobpress.column.internal.keys.StoredRow;
import io.blobpress.format.Codec;
import io.blobpress.internal.dictionary.Reservoir;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** The original values of a column's sample, as far as a dictionary can learn from them. */
public final class TrainingSet {
  /** Large values are fetched whole and then cut, so more is read than is kept. */
  private static final long MAX_READ = 1L << 30;

  /** Numbers by size and the rest as text: near enough to the order in which rows were written. */
  private static final Comparator<Object> KEY_VALUES =
      Comparator.comparingLong(
              (Object value) -> value instanceof Number number ? number.longValue() : 0)
          .thenComparing(String::valueOf);

  @SuppressWarnings("ArrayRecordComponent") // Never compared as a whole.
  private record Sample(Object[] key, byte[] start) {}

  private final KeyedColumn column;
  private final BiConsumer<RowKey, BlobpressException> onFirstFailure;
  private final List<Sample> samples = new ArrayList<>();
  private long bytes;
  private int unreadable;
  private @Nullable BlobpressException firstFailure;

  public TrainingSet(KeyedColumn column, BiConsumer<RowKey, BlobpressException> onFirstFailure) {
    this.column = column;
    this.onFirstFailure = onFirstFailure;
  }

  public TrainingResult train() {
    ValueSampler sampler = new ValueSampler(column);
    sampler.read(MAX_READ, this::add);
    if (samples.isEmpty() && firstFailure != null) {
      throw firstFailure;
    }
    double bytesPerValue = (double) bytes / Math.max(1, samples.size() + unreadable);
    long totalBytes = Math.round(bytesPerValue * sampler.estimatedValues());
    Codec codec = column.profile().codec();
    if (codec == Codec.PHRASE) { // It is judged on runs of neighbours.
      samples.sort((one, other) -> Arrays.compare(one.key(), other.key(), KEY_VALUES));
    }
    List<byte[]> values = samples.stream().map(Sample::start).toList();
    return column
        .press()
        .dictionaries()
        .train(column.profile().name(), codec, values, totalBytes, column.dataSource());
  }

  /** The sampled rows that the profile could not read. */
  public int unreadable() {
    return unreadable;
  }

  /** Returns whether more are wanted. */
  private boolean add(StoredRow row) {
    try {
      byte[] stored = row.stored();
      if (stored != null) {
        byte[] original = column.profile().decode(stored);
        byte[] start = Arrays.copyOf(original, Math.min(original.length, Reservoir.MAX_SAMPLE));
        samples.add(new Sample(row.key().values().toArray(), start));
        bytes += start.length;
      }
    } catch (BlobpressException e) {
      BlobpressException error = column.locate(row.key(), e);
      if (unreadable++ == 0) {
        onFirstFailure.accept(row.key(), error);
        firstFailure = error;
      }
    }
    return bytes < Reservoir.MAX_BYTES;
  }
}
