package io.blobpress.benchmarks;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** A Markdown table with a row for each set, and the geometric means below. */
public final class RatioTable {
  private final Map<String, Map<String, Double>> cellsBySet = new LinkedHashMap<>();
  private final Map<String, String> formats = new LinkedHashMap<>();

  /** Adds a ratio, shown as {@code 2.50x}. */
  public void ratio(String set, String column, double value) {
    put(set, column, value, "%.2fx");
  }

  /** Adds a whole number. */
  public void amount(String set, String column, double value) {
    put(set, column, value, "%,.0f");
  }

  private void put(String set, String column, double value, String format) {
    formats.putIfAbsent(column, format);
    cellsBySet.computeIfAbsent(set, key -> new HashMap<>()).put(column, value);
  }

  /** The geometric mean of the sets that have this column. */
  public double mean(String column) {
    return geometricMean(
        cellsBySet.values().stream()
            .filter(cells -> cells.containsKey(column))
            .mapToDouble(cells -> requireNonNull(cells.get(column))));
  }

  public static double geometricMean(DoubleStream values) {
    return Math.exp(values.map(Math::log).average().orElseThrow());
  }

  @Override
  public String toString() {
    StringBuilder table =
        new StringBuilder(
            "| set | "
                + String.join(" | ", formats.keySet())
                + " |\n|---|"
                + "--:|".repeat(formats.size())
                + "\n");
    cellsBySet.forEach((set, cells) -> table.append(row(set, cells::get)));
    return table.append(row("**geometric mean**", this::mean)).toString();
  }

  private String row(String name, Function<String, @Nullable Double> cells) {
    StringBuilder row = new StringBuilder("| " + name + " |");
    formats.forEach(
        (column, format) -> {
          Double value = cells.apply(column);
          row.append(value == null ? " |" : " " + String.format(Locale.ROOT, format, value) + " |");
        });
    return row + "\n";
  }
}
