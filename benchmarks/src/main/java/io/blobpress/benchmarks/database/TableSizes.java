package io.blobpress.benchmarks.database;

import io.blobpress.Blobpress;
import io.blobpress.DictionaryInfo;
import io.blobpress.benchmarks.RatioTable;
import io.blobpress.benchmarks.RowSet;
import io.blobpress.benchmarks.ScratchDatabase;
import io.blobpress.benchmarks.Split;
import io.blobpress.format.Codec;
import io.blobpress.jdbi.BlobpressPlugin;
import java.nio.file.Path;
import java.util.List;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;

/**
 * Prints, as Markdown, how many times smaller than a plain column a table is with each trained
 * codec. Takes a folder of JSON Lines and a JDBC URL.
 */
public final class TableSizes {
  private TableSizes() {}

  public static void main(String[] arguments) throws Exception {
    if (arguments.length != 2) {
      System.err.println("Usage: TableSizes FOLDER_OF_JSONL JDBC_URL");
      System.exit(2);
    }
    RatioTable ratios = new RatioTable();
    try (ScratchDatabase database = new ScratchDatabase(Server.tuned(arguments[1]))) {
      for (RowSet set : RowSet.allIn(Path.of(arguments[0]))) {
        System.err.println("measuring " + set.name());
        double plain;
        try (Handle handle = Jdbi.create(database.pool()).open()) {
          plain =
              Server.of(database).plainWays().stream()
                  .mapToDouble(way -> size(database, handle, way, set))
                  .min()
                  .orElseThrow();
        }
        ratios.ratio(set.name(), "zstd dictionary", plain / size(database, Codec.ZSTD, set));
        ratios.ratio(set.name(), "phrase", plain / size(database, Codec.PHRASE, set));
      }
    }
    System.out.printf("Times smaller than the plain column:%n%n%s", ratios);
  }

  /** The table, and all that was published for it. */
  private static double size(ScratchDatabase database, Codec codec, RowSet set) {
    String profile = set.name() + " " + codec;
    try (Blobpress press =
            Blobpress.builder()
                .dictionaries(database.pool())
                .defaults(all -> all.codec(codec))
                .build();
        Handle handle =
            Jdbi.create(database.pool()).installPlugin(BlobpressPlugin.create(press)).open()) {
      press
          .dictionaries()
          .train(profile, Split.TWENTIETHS.training(set.rows()), RowSet.COLUMN_BYTES);
      Way way = Way.blobpress("blobpress", Server.of(database).binaryType(), profile);
      return size(database, handle, way, set)
          + press.dictionaries().list().stream()
              .filter(stored -> stored.activeFor().contains(profile))
              .mapToInt(DictionaryInfo::size)
              .sum();
    }
  }

  private static double size(ScratchDatabase database, Handle handle, Way way, RowSet set) {
    List<byte[]> rows = Split.TWENTIETHS.measured(set.rows());
    int count = (int) Math.ceil(RowSet.COLUMN_BYTES / RowSet.meanSize(rows));
    FilledTable table = new FilledTable(handle, Server.of(database), way, rows, count);
    table.insert();
    double size = table.size();
    table.drop();
    return size;
  }
}
