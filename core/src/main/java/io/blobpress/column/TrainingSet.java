package io.blobpress.column;

import io.blobpress.BlobpressException;
import io.blobpress.Dictionaries;
import io.blobpress.internal.dictionary.Reservoir;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The original values of a column's sample, as far as a dictionary can learn from them. */
final class TrainingSet {
  /** Large values are fetched whole and then cut, so more is read than is kept. */
  private static final long MAX_READ = 1L << 30;

  private final Column column;
  private final List<byte[]> samples = new ArrayList<>();
  private long bytes;
  private int unreadable;
  private @Nullable RowFailure firstFailure;

  TrainingSet(Column column) {
    this.column = column;
  }

  ColumnTraining train(Dictionaries dictionaries) {
    Sampler sampler = new Sampler(column);
    sampler.read(MAX_READ, this::add);
    if (samples.isEmpty() && firstFailure != null) {
      throw firstFailure.error();
    }
    double bytesPerValue = (double) bytes / Math.max(1, samples.size() + unreadable);
    long totalBytes = Math.round(bytesPerValue * sampler.estimatedValues());
    return new ColumnTraining(
        dictionaries.train(column.profile().name(), samples, totalBytes, column.dataSource()),
        unreadable,
        Optional.ofNullable(firstFailure));
  }

  /** Returns whether more are wanted. */
  private boolean add(StoredRow row) {
    try {
      byte[] stored = row.stored();
      if (stored != null) {
        byte[] original = column.profile().decode(stored);
        byte[] start = Arrays.copyOf(original, Math.min(original.length, Reservoir.MAX_SAMPLE));
        samples.add(start);
        bytes += start.length;
      }
    } catch (BlobpressException e) {
      RowFailure failure = RowFailure.of(column, row.key(), e);
      if (unreadable++ == 0) {
        firstFailure = failure;
      }
    }
    return bytes < Reservoir.MAX_BYTES;
  }
}
