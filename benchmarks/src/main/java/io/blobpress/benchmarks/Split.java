package io.blobpress.benchmarks;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Which rows a dictionary is trained on. The others are measured. */
public enum Split {
  /** Every second of twenty runs of rows. Single rows would have near twins among the others. */
  TWENTIETHS,
  /** Later rows, which have drifted. */
  HALVES;

  public List<byte[]> training(List<byte[]> rows) {
    return select(rows, i -> trainsOn(i, rows.size()));
  }

  public List<byte[]> measured(List<byte[]> rows) {
    return select(rows, i -> !trainsOn(i, rows.size()));
  }

  private boolean trainsOn(int index, int count) {
    return this == TWENTIETHS ? 20L * index / count % 2 == 0 : index < count / 2;
  }

  private static List<byte[]> select(List<byte[]> rows, IntPredicate wanted) {
    return IntStream.range(0, rows.size()).filter(wanted).mapToObj(rows::get).toList();
  }
}
