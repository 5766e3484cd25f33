package io.blobpress.benchmarks.dictionary;

import static io.blobpress.Blobpress.DEFAULT_PROFILE;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.zaxxer.hikari.HikariDataSource;
import io.blobpress.Blobpress;
import io.blobpress.DictionaryInfo;
import io.blobpress.TrainingResult;
import io.blobpress.benchmarks.Median;
import io.blobpress.benchmarks.RatioTable;
import io.blobpress.benchmarks.RowSet;
import io.blobpress.format.Codec;
import io.blobpress.migrations.BlobpressMigrations;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;

/**
 * Prints, as Markdown, what a phrase model costs to train, keep and load. Takes a folder of JSON
 * Lines.
 */
public final class ModelCosts {
  private static final int JVMS = 3;
  private static final List<String> LOAD_FIGURES =
      List.of("KiB on the heap", "first read, ms", "first write, ms");

  private ModelCosts() {}

  public static void main(String[] arguments) throws Exception {
    if (arguments.length != 1) {
      System.err.println("Usage: ModelCosts FOLDER_OF_JSONL");
      System.exit(2);
    }
    List<RowSet> sets = new ArrayList<>(RowSet.allIn(Path.of(arguments[0])));
    sets.add(
        new RowSet("all together", sets.stream().flatMap(set -> set.rows().stream()).toList()));
    RatioTable table = new RatioTable();
    Path folder = Files.createTempDirectory("blobpress-models");
    try {
      for (RowSet set : sets) {
        System.err.println("measuring " + set.name());
        measure(set, "jdbc:h2:" + folder.resolve(set.name()), table);
      }
    } finally {
      try (Stream<Path> files = Files.list(folder)) {
        for (Path file : files.toList()) {
          Files.delete(file);
        }
      }
      Files.delete(folder);
    }
    System.out.printf(
        "In a heap of %d MiB:%n%n%s",
        Runtime.getRuntime().maxMemory() >> 20, table.withoutMeans("set"));
  }

  private static void measure(RowSet set, String url, RatioTable table) throws Exception {
    List<String> rows = new ArrayList<>();
    try (HikariDataSource database = open(url)) {
      BlobpressMigrations.migrate(database);
      try (Blobpress press = node(database)) {
        long start = System.nanoTime();
        TrainingResult result =
            press.dictionaries().train(DEFAULT_PROFILE, set.rows(), RowSet.COLUMN_BYTES);
        table.amount(set.name(), "training, ms", (System.nanoTime() - start) / 1e6);
        DictionaryInfo model =
            press.dictionaries().list().stream()
                .filter(each -> each.codec() == Codec.PHRASE)
                .findAny()
                .orElseThrow(() -> new IllegalStateException(result.explanation()));
        table.amount(set.name(), "KiB stored", model.size() / 1024.0);
        byte[] row =
            set.rows().stream()
                .filter(each -> press.inspect(press.encode(each)).codec().get() == Codec.PHRASE)
                .findFirst()
                .orElseThrow();
        byte[] withZstd = press.profile(DEFAULT_PROFILE).with(p -> p.codec(Codec.ZSTD)).encode(row);
        rows.add(HexFormat.of().formatHex(withZstd));
        rows.add(HexFormat.of().formatHex(press.encode(row)));
        press.dictionaries().deactivate(DEFAULT_PROFILE);
      }
    }
    List<String[]> runs = new ArrayList<>();
    for (int i = 0; i < JVMS; i++) {
      runs.add(inNewJvm(url, rows).strip().split(" ", -1));
    }
    for (String figure : LOAD_FIGURES) {
      int place = LOAD_FIGURES.indexOf(figure);
      table.amount(
          set.name(),
          figure,
          Median.of(runs.stream().mapToDouble(run -> Double.parseDouble(run[place]))));
    }
  }

  private static String inNewJvm(String url, List<String> rows)
      throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--enable-native-access=ALL-UNNAMED",
                "-XX:+UseSerialGC", // Its heap figure is exact.
                "-XX:MarkSweepAlwaysCompactCount=1",
                "-cp",
                System.getProperty("java.class.path"),
                FirstUse.class.getName(),
                url,
                rows.get(0),
                rows.get(1))
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    String figures = new String(process.getInputStream().readAllBytes(), UTF_8);
    if (process.waitFor() != 0) {
      throw new IllegalStateException("the JVM that loads the model failed");
    }
    return figures;
  }

  private static HikariDataSource open(String url) {
    HikariDataSource database = new HikariDataSource();
    database.setJdbcUrl(url);
    database.setMaximumPoolSize(2);
    return database;
  }

  /** With no room in its cache, it loads an inactive model only when a row needs it. */
  private static Blobpress node(HikariDataSource database) {
    return Blobpress.builder()
        .dictionaries(database)
        .dictionaryCacheSize(1)
        .defaults(all -> all.codec(Codec.PHRASE))
        .build();
  }

  /** A node that has worked with zstd meets its first model, with none of that code loaded. */
  public static final class FirstUse {
    private FirstUse() {}

    /** Takes the database's URL, and in hex one row with zstd and with the model. */
    public static void main(String[] arguments) throws Exception {
      try (HikariDataSource database = open(arguments[0])) {
        long[] figures =
            use(
                database,
                HexFormat.of().parseHex(arguments[1]),
                HexFormat.of().parseHex(arguments[2]));
        // What the node held, apart from what H2 has cached.
        System.out.println(
            (figures[0] - liveHeap()) / 1024.0 + " " + figures[1] / 1e6 + " " + figures[2] / 1e6);
      }
    }

    private static long[] use(HikariDataSource database, byte[] withZstd, byte[] withModel)
        throws InterruptedException {
      try (Blobpress press = node(database)) {
        byte[] unused = press.encode(press.decode(withZstd));
        Thread.sleep(300); // Lets the compiler finish with the start-up's code.
        long start = System.nanoTime();
        byte[] row = press.decode(withModel);
        long read = System.nanoTime() - start;
        press
            .dictionaries()
            .activate(DEFAULT_PROFILE, press.inspect(withModel).dictionaryId().orElseThrow());
        start = System.nanoTime();
        byte[] written = press.encode(row);
        long write = System.nanoTime() - start;
        if (!Arrays.equals(written, withModel)) {
          throw new IllegalStateException("the row was not written with the model");
        }
        long heap = liveHeap();
        press.dictionaries().deactivate(DEFAULT_PROFILE);
        return new long[] {heap, read, write};
      }
    }

    private static long liveHeap() throws InterruptedException {
      System.gc();
      Thread.sleep(50); // For cleaners, and threads that are ending.
      System.gc();
      return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }
  }
}
