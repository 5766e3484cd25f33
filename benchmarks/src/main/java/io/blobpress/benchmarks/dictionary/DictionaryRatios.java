package io.blobpress.benchmarks.dictionary;

import static java.util.Objects.requireNonNull;

import io.blobpress.ProfileBuilder;
import io.blobpress.benchmarks.RatioTable;
import io.blobpress.benchmarks.RowSet;
import io.blobpress.benchmarks.Split;
import io.blobpress.format.Codec;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/** Prints, as Markdown, what dictionaries save on each JSON Lines file of a folder. */
public final class DictionaryRatios {
  private static final List<ToDoubleFunction<Sizes>> COLUMNS =
      List.of(
          sizes -> sizes.ratio(sizes.gzip()),
          sizes -> sizes.ratio(sizes.plain()),
          sizes -> sizes.ratio(sizes.trained()),
          Sizes::againstGzip);

  private DictionaryRatios() {}

  /** Takes the folder. */
  public static void main(String[] arguments) throws IOException {
    if (arguments.length != 1) {
      System.err.println("Usage: DictionaryRatios FOLDER_OF_JSONL");
      System.exit(2);
    }
    Map<String, List<byte[]>> sets = new TreeMap<>();
    RowSet.allIn(Path.of(arguments[0])).forEach(set -> sets.put(set.name(), set.rows()));
    System.out.printf("Default settings:%n%n%s%n", table(sets, defaults -> {}));
    System.out.printf("With `writeRarely()`:%n%n%s%n", table(sets, ProfileBuilder::writeRarely));
    System.out.printf("With `Codec.PHRASE`:%n%n%s", table(sets, all -> all.codec(Codec.PHRASE)));
  }

  static String table(Map<String, List<byte[]>> sets, Consumer<ProfileBuilder> settings) {
    Map<String, Sizes> twentieths = measure(sets, Split.TWENTIETHS, settings);
    Map<String, Sizes> halves = measure(sets, Split.HALVES, settings);
    StringBuilder table =
        new StringBuilder(
            "| set | gzip | no dictionary | dictionary | against gzip | dictionary's size"
                + " | halves: against gzip | halves: against no dictionary"
                + " | halves: dictionary's size |\n|---|--:|--:|--:|--:|--:|--:|--:|--:|\n");
    twentieths.forEach(
        (name, sizes) -> {
          Sizes later = requireNonNull(halves.get(name));
          table.append(row(name, List.of(sizes), size(sizes), List.of(later), size(later)));
        });
    return table
        .append(row("**geometric mean**", twentieths.values(), "", halves.values(), ""))
        .toString();
  }

  static Map<String, Sizes> measure(
      Map<String, List<byte[]>> sets, Split split, Consumer<ProfileBuilder> settings) {
    Map<String, Sizes> sizes = new TreeMap<>();
    sets.forEach((name, rows) -> sizes.put(name, Sizes.measure(rows, split, settings)));
    return sizes;
  }

  static double mean(Collection<Sizes> sets, ToDoubleFunction<Sizes> figure) {
    return RatioTable.geometricMean(sets.stream().mapToDouble(figure));
  }

  private static String row(
      String name,
      Collection<Sizes> twentieths,
      String twentiethsSize,
      Collection<Sizes> halves,
      String halvesSize) {
    return String.format(
        "| %s | %s | %s | %s | %s | %s |\n",
        name,
        COLUMNS.stream()
            .map(column -> times(twentieths, column))
            .collect(Collectors.joining(" | ")),
        twentiethsSize,
        times(halves, Sizes::againstGzip),
        times(halves, sizes -> (double) sizes.plain() / sizes.trained()),
        halvesSize);
  }

  private static String times(Collection<Sizes> sets, ToDoubleFunction<Sizes> figure) {
    return String.format(Locale.ROOT, "%.2fx", mean(sets, figure));
  }

  private static String size(Sizes sizes) {
    return sizes.dictionary() == 0 ? "none" : Math.round(sizes.dictionary() / 1024.0) + " KiB";
  }
}
