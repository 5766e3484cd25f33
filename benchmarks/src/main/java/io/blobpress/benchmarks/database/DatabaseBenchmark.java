package io.blobpress.benchmarks.database;

import io.blobpress.Blobpress;
import io.blobpress.TrainingResult;
import io.blobpress.benchmarks.RatioTable;
import io.blobpress.benchmarks.RowSet;
import io.blobpress.benchmarks.ScratchDatabase;
import io.blobpress.jdbi.BlobpressPlugin;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;

/**
 * Prints, as Markdown, table sizes and speeds through Jdbi. Takes a folder of JSON Lines, a JDBC
 * URL, and optionally a file for a chart.
 */
public final class DatabaseBenchmark {
  private static final int ROUNDS = 6;
  private static final int LOOKUPS = 200;
  private static final int LOOKUP_ROUNDS = 30;

  private final Handle handle;
  private final Server server;
  private final Blobpress press;
  private final RatioTable sizes = new RatioTable();
  private final RatioTable speeds = new RatioTable();
  private final SizeChart chart = new SizeChart();

  DatabaseBenchmark(Handle handle, Server server, Blobpress press) {
    this.handle = handle;
    this.server = server;
    this.press = press;
  }

  public static void main(String[] arguments) throws Exception {
    if (arguments.length < 2 || arguments.length > 3) {
      System.err.println("Usage: DatabaseBenchmark FOLDER_OF_JSONL JDBC_URL [CHART.svg]");
      System.exit(2);
    }
    List<RowSet> sets = RowSet.allIn(Path.of(arguments[0]));
    try (ScratchDatabase database = new ScratchDatabase(Server.tuned(arguments[1]));
        Blobpress press = Blobpress.builder().dictionaries(database.pool()).build();
        Handle handle =
            Jdbi.create(database.pool()).installPlugin(BlobpressPlugin.create(press)).open()) {
      DatabaseBenchmark benchmark = new DatabaseBenchmark(handle, Server.of(database), press);
      for (RowSet set : sets) {
        System.err.println("measuring " + set.name());
        benchmark.measure(set, RowSet.COLUMN_BYTES);
      }
      System.out.printf(
          "Times smaller with a dictionary than:%n%n%s%nTimes as fast as:%n%n%s",
          benchmark.sizes, benchmark.speeds);
      if (arguments.length == 3) {
        Files.writeString(
            Path.of(arguments[2]),
            benchmark.chart.svg(handle.getConnection().getMetaData().getDatabaseProductName()));
      }
    }
  }

  void measure(RowSet set, int tableBytes) {
    TrainingResult training = press.dictionaries().train(set.name(), set.even(), tableBytes);
    List<byte[]> rows = set.odd();
    int count = (int) Math.ceil(tableBytes / RowSet.meanSize(rows));
    Function<Way, FilledTable> table = way -> new FilledTable(handle, server, way, rows, count);
    List<FilledTable> plain = server.plainWays().stream().map(table).toList();
    FilledTable gzip = table.apply(Way.gzip(server.binaryType()));
    FilledTable untrained =
        table.apply(Way.blobpress("no dictionary", server.binaryType(), Blobpress.DEFAULT_PROFILE));
    FilledTable ours = table.apply(Way.blobpress("blobpress", server.binaryType(), set.name()));
    List<FilledTable> timed = new ArrayList<>(plain);
    timed.addAll(List.of(gzip, untrained, ours));
    // The ways take turns, so that a slow spell of the machine falls on all of them.
    for (int round = 0; round < ROUNDS; round++) {
      Collections.rotate(timed, 1);
      timed.forEach(FilledTable::insert);
      timed.forEach(FilledTable::scan);
    }
    for (int round = 0; round < LOOKUP_ROUNDS; round++) {
      Collections.rotate(timed, 1);
      for (FilledTable each : timed) {
        each.lookUp(LOOKUPS, round);
      }
    }

    String name = set.name();
    double size = ours.size() + (training.published() ? training.dictionarySize() : 0);
    double plainSize = best(plain, FilledTable::size);
    sizes.ratio(name, "plain", plainSize / size);
    if (ours.indexSize() > 0) {
      sizes.ratio(
          name,
          "plain, both with the key's index",
          (plainSize + ours.indexSize()) / (size + ours.indexSize()));
    }
    sizes.ratio(name, "gzip", gzip.size() / size);
    sizes.ratio(name, "no dictionary", untrained.size() / size);
    if (ours.logBytes() > 0) {
      sizes.ratio(
          name, "plain's write-ahead log", best(plain, FilledTable::logBytes) / ours.logBytes());
    }
    for (Way way :
        server.sizeOnlyWays(rows.stream().allMatch(row -> row.length > 0 && row[0] == '{'))) {
      FilledTable other = table.apply(way);
      other.insert();
      sizes.ratio(name, other.wayName(), other.size() / size);
      other.drop();
    }
    chart.add(name, gzip.size() / plainSize, size / plainSize);

    Map<String, ToDoubleFunction<FilledTable>> operations = new LinkedHashMap<>();
    operations.put("insert", FilledTable::insertTime);
    operations.put("scan", FilledTable::scanTime);
    operations.put("lookup", FilledTable::lookupTime);
    operations.forEach(
        (operation, time) -> {
          speeds.ratio(name, operation + ": plain", best(plain, time) / time.applyAsDouble(ours));
          speeds.ratio(
              name, operation + ": gzip", time.applyAsDouble(gzip) / time.applyAsDouble(ours));
          speeds.ratio(
              name,
              operation + ": plain, if no dictionary",
              best(plain, time) / time.applyAsDouble(untrained));
        });
    timed.forEach(FilledTable::drop);
  }

  RatioTable sizes() {
    return sizes;
  }

  private static double best(List<FilledTable> tables, ToDoubleFunction<FilledTable> figure) {
    return tables.stream().mapToDouble(figure).min().orElseThrow();
  }
}
