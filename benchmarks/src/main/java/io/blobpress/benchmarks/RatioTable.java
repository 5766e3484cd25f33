package io.blobpress.benchmarks;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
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

  /** The names of the columns, in their order. */
  public List<String> columns() {
    return List.copyOf(formats.keySet());
  }

  @Override
  public String toString() {
    return withoutMeans("set") + row("**geometric mean**", this::mean);
  }

  /** The table without its last row, and with this heading over the names of the rows. */
  public String withoutMeans(String heading) {
    StringBuilder table =
        new StringBuilder(
            "| %s | %s |\n|---|%s\n"
                .formatted(
                    heading, String.join(" | ", formats.keySet()), "--:|".repeat(formats.size())));
    cellsBySet.forEach((set, cells) -> table.append(row(set, cells::get)));
    return table.toString();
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
