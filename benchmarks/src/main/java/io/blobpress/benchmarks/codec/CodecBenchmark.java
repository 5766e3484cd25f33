package io.blobpress.benchmarks.codec;

import static java.util.Objects.requireNonNull;

import io.blobpress.Blobpress;
import io.blobpress.benchmarks.RatioTable;
import io.blobpress.benchmarks.RowSet;
import io.blobpress.benchmarks.ScratchDatabase;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Prints, as Markdown, how fast rows are encoded and decoded. Takes a folder of JSON Lines. */
public final class CodecBenchmark {
  private record Speed(double rowsPerSecond, double bytesAllocated) {}

  private final Path folder;
  private final Path dictionaries;
  private final RatioTable againstGzip = new RatioTable();
  private final RatioTable againstBare = new RatioTable();
  private final RatioTable twoThreads = new RatioTable();

  private CodecBenchmark(Path folder, Path dictionaries) {
    this.folder = folder;
    this.dictionaries = dictionaries;
  }

  public static void main(String[] arguments) throws Exception {
    if (arguments.length != 1) {
      System.err.println("Usage: CodecBenchmark FOLDER_OF_JSONL");
      System.exit(2);
    }
    List<RowSet> sets = RowSet.allIn(Path.of(arguments[0]));
    Path dictionaries = Files.createTempDirectory("blobpress-dictionaries");
    try {
      try (ScratchDatabase database = new ScratchDatabase("jdbc:h2:mem:");
          Blobpress press = Blobpress.builder().dictionaries(database.pool()).build()) {
        sets.forEach(set -> press.dictionaries().train(set.name(), set.even()));
        press.dictionaries().exportTo(dictionaries);
      }
      CodecBenchmark benchmark = new CodecBenchmark(Path.of(arguments[0]), dictionaries);
      for (RowSet set : sets) {
        System.err.println("measuring " + set.name());
        benchmark.measure(set, "encode");
        benchmark.measure(set, "decode");
      }
      System.out.printf(
          "Speed against JDK gzip:%n%n%s%nWith a dictionary, against bare zstd-jni:%n%n%s%nTwo threads against one:%n%n%s",
          benchmark.againstGzip, benchmark.againstBare, benchmark.twoThreads);
    } finally {
      try (Stream<Path> files = Files.list(dictionaries)) {
        for (Path file : files.toList()) {
          Files.delete(file);
        }
      }
      Files.delete(dictionaries);
    }
  }

  private void measure(RowSet set, String method) throws RunnerException {
    Speed gzip = run(set, method, RowSpeed.GZIP, 1);
    Speed plain = run(set, method, RowSpeed.NO_DICTIONARY, 1);
    Speed trained = run(set, method, RowSpeed.DICTIONARY, 1);
    Speed bare = run(set, method, RowSpeed.BARE, 1);
    String name = set.name();
    againstGzip.amount(
        name, method + ": gzip MB/s", gzip.rowsPerSecond() * RowSet.meanSize(set.odd()) / 1e6);
    againstGzip.ratio(
        name, method + ": no dictionary", plain.rowsPerSecond() / gzip.rowsPerSecond());
    againstGzip.ratio(
        name, method + ": dictionary", trained.rowsPerSecond() / gzip.rowsPerSecond());
    againstBare.ratio(name, method + ": speed", trained.rowsPerSecond() / bare.rowsPerSecond());
    againstBare.amount(name, method + ": bytes allocated", trained.bytesAllocated());
    againstBare.amount(name, method + ": by bare zstd", bare.bytesAllocated());
    twoThreads.ratio(
        name,
        method,
        run(set, method, RowSpeed.DICTIONARY, 2).rowsPerSecond() / trained.rowsPerSecond());
    twoThreads.ratio(
        name,
        method + ": bare zstd",
        run(set, method, RowSpeed.BARE, 2).rowsPerSecond() / bare.rowsPerSecond());
  }

  /**
   * One JVM for each measurement. The median iteration stands for it, which a stall does not move.
   */
  private Speed run(RowSet set, String method, String way, int threads) throws RunnerException {
    RunResult result =
        new Runner(
                new OptionsBuilder()
                    .include(RowSpeed.class.getName() + "." + method)
                    .param("file", folder.resolve(set.name() + ".jsonl").toString())
                    .param("dictionaries", dictionaries.toString())
                    .param("way", way)
                    .threads(threads)
                    .forks(1)
                    .jvmArgsAppend(
                        "-Xms512m",
                        "-Xmx512m",
                        "-XX:+AlwaysPreTouch",
                        "--enable-native-access=ALL-UNNAMED")
                    .warmupIterations(3)
                    .warmupTime(TimeValue.milliseconds(400))
                    .measurementIterations(5)
                    .measurementTime(TimeValue.milliseconds(300))
                    .addProfiler(GCProfiler.class)
                    .shouldFailOnError(true)
                    .verbosity(VerboseMode.SILENT)
                    .build())
            .runSingle();
    return new Speed(
        result.getPrimaryResult().getStatistics().getPercentile(50),
        requireNonNull(result.getSecondaryResults().get("gc.alloc.rate.norm")).getScore());
  }
}
