package io.blobpress.benchmarks.codec;

import static java.util.Objects.requireNonNull;

import io.blobpress.Blobpress;
import io.blobpress.benchmarks.Median;
import io.blobpress.benchmarks.RatioTable;
import io.blobpress.benchmarks.RowSet;
import io.blobpress.benchmarks.ScratchDatabase;
import io.blobpress.format.Codec;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Prints, as Markdown, how fast rows are encoded and decoded. Takes a folder of JSON Lines. */
public final class CodecBenchmark {
  private static final int WARM_UP_ROUNDS = 5;
  private static final int ROUNDS = Integer.getInteger("rounds", 21);
  private static final TimeValue TURN = TimeValue.milliseconds(80);

  /** The measured iterations of one JVM. Each figure is the median of the rounds. */
  private record Rounds(List<IterationResult> iterations) {
    double rowsPerSecond(Turn turn) {
      return median(round -> score(round, turn));
    }

    double speedRatio(Turn turn, Turn against) {
      return median(round -> score(round, turn) / score(round, against));
    }

    double bytesAllocated(Turn turn) {
      return median(
          round ->
              requireNonNull(get(round, turn).getSecondaryResults().get("gc.alloc.rate.norm"))
                  .getScore());
    }

    private double score(int round, Turn turn) {
      return get(round, turn).getPrimaryResult().getScore();
    }

    @SuppressWarnings("EnumOrdinal") // The turns run in the order of their declaration.
    private IterationResult get(int round, Turn turn) {
      return iterations.get(round * Turn.COUNT + turn.ordinal());
    }

    private static double median(IntToDoubleFunction figure) {
      return Median.of(IntStream.range(0, ROUNDS).mapToDouble(figure));
    }
  }

  private final Path folder;
  private final Path dictionaries;
  private final RatioTable againstGzip = new RatioTable();
  private final RatioTable againstBare = new RatioTable();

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
        for (RowSet set : sets) {
          press.dictionaries().train(set.name(), set.even());
          String profile = RowSpeed.phraseProfile(set);
          press
              .dictionaries()
              .train(profile, Codec.PHRASE, set.even(), RowSet.COLUMN_BYTES, database.pool());
          if (press.dictionaries().activeId(profile, Codec.PHRASE).isEmpty()) {
            System.err.println(set.name() + " got no phrase model, so those figures are zstd's");
          }
        }
        press.dictionaries().exportTo(dictionaries);
      }
      CodecBenchmark benchmark = new CodecBenchmark(Path.of(arguments[0]), dictionaries);
      for (RowSet set : sets) {
        System.err.println("measuring " + set.name());
        benchmark.measure(set, "encode");
        benchmark.measure(set, "decode");
      }
      System.out.printf(
          "Speed against gzip:%n%n%s%nA dictionary against bare zstd, and two threads against one:%n%n%s",
          benchmark.againstGzip, benchmark.againstBare);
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
    Rounds rounds = run(set, method);
    String name = set.name();
    againstGzip.amount(
        name,
        method + ": gzip MB/s",
        rounds.rowsPerSecond(Turn.GZIP) * RowSet.meanSize(set.odd()) / 1e6);
    againstGzip.ratio(
        name, method + ": no dictionary", rounds.speedRatio(Turn.NO_DICTIONARY, Turn.GZIP));
    againstGzip.ratio(name, method + ": dictionary", rounds.speedRatio(Turn.DICTIONARY, Turn.GZIP));
    againstGzip.ratio(name, method + ": phrase", rounds.speedRatio(Turn.PHRASE, Turn.GZIP));
    againstBare.ratio(
        name, method + ": against bare zstd", rounds.speedRatio(Turn.DICTIONARY, Turn.BARE));
    againstBare.amount(name, method + ": bytes allocated", rounds.bytesAllocated(Turn.DICTIONARY));
    againstBare.amount(name, method + ": by bare zstd", rounds.bytesAllocated(Turn.BARE));
    againstBare.ratio(
        name,
        method + ": two threads",
        rounds.speedRatio(Turn.DICTIONARY_ON_TWO_THREADS, Turn.DICTIONARY));
    againstBare.ratio(
        name,
        method + ": two threads, phrase",
        rounds.speedRatio(Turn.PHRASE_ON_TWO_THREADS, Turn.PHRASE));
  }

  private Rounds run(RowSet set, String method) throws RunnerException {
    RunResult result =
        new Runner(
                new OptionsBuilder()
                    .include(RowSpeed.class.getName() + "." + method)
                    .param("file", folder.resolve(set.name() + ".jsonl").toString())
                    .param("dictionaries", dictionaries.toString())
                    .threads(2)
                    .forks(1)
                    .jvmArgsAppend(
                        "-Xms512m",
                        "-Xmx512m",
                        "-XX:+AlwaysPreTouch",
                        "--enable-native-access=ALL-UNNAMED")
                    .warmupIterations(WARM_UP_ROUNDS * Turn.COUNT)
                    .warmupTime(TURN)
                    .measurementIterations(ROUNDS * Turn.COUNT)
                    .measurementTime(TURN)
                    .addProfiler(GCProfiler.class)
                    .shouldFailOnError(true)
                    .verbosity(VerboseMode.SILENT)
                    .build())
            .runSingle();
    return new Rounds(List.copyOf(result.getAggregatedResult().getIterationResults()));
  }
}
