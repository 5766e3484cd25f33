package io.blobpress.cli.terminal;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Rows of text in aligned columns. */
public final class TextTable {
  private final String alignment;
  private final List<List<String>> rows = new ArrayList<>();

  /** Takes a letter for each column: {@code l} aligns it left and {@code r} right. */
  public TextTable(String alignment) {
    this.alignment = alignment;
  }

  public TextTable row(String... cells) {
    rows.add(Stream.of(cells).map(Escapes::line).toList());
    return this;
  }

  public void print(StandardOutput out) {
    int[] widths = new int[alignment.length()];
    for (List<String> row : rows) {
      for (int i = 0; i < row.size(); i++) {
        widths[i] = Math.max(widths[i], row.get(i).length());
      }
    }
    for (List<String> row : rows) {
      List<String> cells = new ArrayList<>();
      for (int i = 0; i < row.size(); i++) {
        String padding = " ".repeat(widths[i] - row.get(i).length());
        cells.add(alignment.charAt(i) == 'r' ? padding + row.get(i) : row.get(i) + padding);
      }
      out.line(String.join("  ", cells).stripTrailing());
    }
  }
}
