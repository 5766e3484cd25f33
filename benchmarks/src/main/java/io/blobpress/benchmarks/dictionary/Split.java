package io.blobpress.benchmarks.dictionary;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Which rows a dictionary is trained on. The others are measured. */
enum Split {
  /** Rows like those trained on. */
  EVEN_ODD,
  /** Later rows, which have drifted. */
  HALVES;

  List<byte[]> training(List<byte[]> rows) {
    return select(rows, i -> trainsOn(i, rows.size()));
  }

  List<byte[]> measured(List<byte[]> rows) {
    return select(rows, i -> !trainsOn(i, rows.size()));
  }

  private boolean trainsOn(int index, int count) {
    return this == EVEN_ODD ? index % 2 == 0 : index < count / 2;
  }

  private static List<byte[]> select(List<byte[]> rows, IntPredicate wanted) {
    return IntStream.range(0, rows.size()).filter(wanted).mapToObj(rows::get).toList();
  }
}
