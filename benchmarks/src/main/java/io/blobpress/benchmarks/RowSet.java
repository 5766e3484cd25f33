package io.blobpress.benchmarks;

import io.blobpress.analysis.internal.JsonLines;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The rows of one JSON Lines file. For speeds, dictionaries are trained on the even rows and
 * measured on the odd.
 */
public record RowSet(String name, List<byte[]> rows) {
  /** The size of the column that a set stands for, which has to repay a dictionary or a model. */
  public static final int COLUMN_BYTES = 32_000_000;

  /** Reads one file. */
  public static RowSet of(Path file) {
    List<byte[]> rows = JsonLines.readAll(file);
    if (rows.size() < 2) {
      throw new IllegalArgumentException(file + " needs two rows or more");
    }
    return new RowSet(file.getFileName().toString().replace(".jsonl", ""), rows);
  }

  /** Reads the files that {@link #filesIn} gives. */
  public static List<RowSet> allIn(Path folder) throws IOException {
    return filesIn(folder).stream().map(RowSet::of).toList();
  }

  /** The {@code .jsonl} files of a folder, in the order of their names. */
  public static List<Path> filesIn(Path folder) throws IOException {
    try (Stream<Path> all = Files.list(folder)) {
      List<Path> files = all.filter(file -> file.toString().endsWith(".jsonl")).sorted().toList();
      if (files.isEmpty()) {
        throw new IllegalArgumentException(folder + " has no .jsonl file");
      }
      return files;
    }
  }

  public List<byte[]> even() {
    return everySecond(0);
  }

  public List<byte[]> odd() {
    return everySecond(1);
  }

  public static double meanSize(List<byte[]> rows) {
    return rows.stream().mapToInt(row -> row.length).average().orElseThrow();
  }

  private List<byte[]> everySecond(int first) {
    return IntStream.iterate(first, i -> i < rows.size(), i -> i + 2).mapToObj(rows::get).toList();
  }
}
