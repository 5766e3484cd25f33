package io.blobpress.benchmarks.dictionary;

import io.blobpress.ProfileBuilder;
import io.blobpress.benchmarks.RatioTable;
import io.blobpress.benchmarks.RowSet;
import io.blobpress.benchmarks.Split;
import io.blobpress.format.Codec;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Prints, as Markdown, what dictionaries save on each JSON Lines file of a folder. */
public final class DictionaryRatios {
  private DictionaryRatios() {}

  /** Takes the folder. */
  public static void main(String[] arguments) throws IOException {
    if (arguments.length != 1) {
      System.err.println("Usage: DictionaryRatios FOLDER_OF_JSONL");
      System.exit(2);
    }
    System.out.print(table(RowSet.allIn(Path.of(arguments[0]))));
  }

  static RatioTable table(List<RowSet> sets) {
    RatioTable table = new RatioTable();
    for (RowSet set : sets) {
      addRow(table, set, Split.TWENTIETHS, "");
      addRow(table, set, Split.HALVES, "halves: ");
    }
    return table;
  }

  /** Adds how many times smaller than with gzip a set is in each way. */
  static void addRow(RatioTable table, RowSet set, Split split, String prefix) {
    System.err.println("measuring " + set.name());
    Map<String, Consumer<ProfileBuilder>> ways = new LinkedHashMap<>();
    ways.put("`writeRarely()`", ProfileBuilder::writeRarely);
    ways.put("phrase", all -> all.codec(Codec.PHRASE));
    Sizes zstd = Sizes.measure(set.rows(), split, defaults -> {});
    if (split == Split.TWENTIETHS) {
      table.ratio(set.name(), "gzip's own ratio", (double) zstd.original() / zstd.gzip());
      table.ratio(set.name(), "no dictionary", (double) zstd.gzip() / zstd.plain());
    }
    table.ratio(set.name(), prefix + "dictionary", zstd.againstGzip());
    ways.forEach(
        (way, settings) ->
            table.ratio(
                set.name(),
                prefix + way,
                Sizes.measure(set.rows(), split, settings).againstGzip()));
  }
}
