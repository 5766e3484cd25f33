package io.blobpress.benchmarks.sql;

import io.blobpress.Blobpress;
import io.blobpress.Profile;
import io.blobpress.benchmarks.RatioTable;
import io.blobpress.benchmarks.RowSet;
import io.blobpress.benchmarks.ScratchDatabase;
import io.blobpress.format.Codec;
import io.blobpress.format.Format;
import io.blobpress.migrations.BlobpressFunctions;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/** Prints, as Markdown, how fast {@code blobpress_decode} and the Java decoder read each set. */
public final class FunctionsBenchmark {
  private static final int BYTES_OF_A_SET = Integer.getInteger("bytes", 200_000);
  private static final int LARGEST_VALUE = Integer.getInteger("largest", 4_000_000);

  /** The phrase codec writes no longer value. */
  private static final int LARGEST_PHRASE_VALUE = 64 * 1024;

  private static final String DICTIONARY = "zstd, dictionary";
  private static final String PHRASE = "phrase";

  private final ScratchDatabase database;
  private final Connection connection;
  private final Blobpress press;
  private final RatioTable rows = new RatioTable();
  private final RatioTable kilobytes = new RatioTable();
  private final RatioTable javaRows = new RatioTable();
  private final RatioTable javaKilobytes = new RatioTable();
  private final RatioTable uncached = new RatioTable();
  private final RatioTable scaling = new RatioTable();

  private FunctionsBenchmark(ScratchDatabase database, Connection connection, Blobpress press) {
    this.database = database;
    this.connection = connection;
    this.press = press;
  }

  /** Takes the folder, and the URL of a PostgreSQL server. */
  public static void main(String[] arguments) throws IOException, SQLException {
    if (arguments.length != 2) {
      System.err.println("Usage: FunctionsBenchmark FOLDER_OF_JSONL POSTGRESQL_URL");
      System.exit(2);
    }
    System.out.print(report(RowSet.allIn(Path.of(arguments[0])), arguments[1]));
  }

  private static String report(List<RowSet> sets, String server) throws SQLException {
    try (ScratchDatabase database = new ScratchDatabase(server);
        Connection connection = database.pool().getConnection();
        Blobpress press = Blobpress.builder().dictionaries(database.pool()).build()) {
      BlobpressFunctions.install(database.pool());
      FunctionsBenchmark run = new FunctionsBenchmark(database, connection, press);
      for (RowSet set : sets) {
        run.measure(set);
      }
      run.measureSizes(sets, LARGEST_VALUE);
      return String.join(
          "\n",
          "SQL, rows/s:\n\n" + run.rows,
          "SQL, kB/s:\n\n" + run.kilobytes,
          "Java, rows/s:\n\n" + run.javaRows,
          "Java, kB/s:\n\n" + run.javaKilobytes,
          "SQL without the cache, rows/s:\n\n" + run.uncached,
          "SQL on values of one size, kB/s:\n\n" + run.scaling);
    }
  }

  private Map<String, Profile> codecs(RowSet set) {
    Profile trained = press.profile(set.name());
    Profile plain = trained.with(p -> p.withoutDictionary());
    Map<String, Profile> codecs = new LinkedHashMap<>();
    codecs.put("stored", plain.with(p -> p.codec(Codec.STORED)));
    codecs.put("lz4", plain.with(p -> p.codec(Codec.LZ4)));
    codecs.put("deflate", plain.with(p -> p.codec(Codec.DEFLATE)));
    codecs.put("gzip", plain.with(p -> p.write(Format.GZIP)));
    codecs.put("zstd", plain);
    codecs.put(DICTIONARY, trained);
    codecs.put(PHRASE, trained.with(p -> p.codec(Codec.PHRASE)));
    return codecs;
  }

  private void measure(RowSet set) throws SQLException {
    String name = set.name();
    press.dictionaries().train(name, set.even(), RowSet.COLUMN_BYTES);
    press
        .dictionaries()
        .train(name, Codec.PHRASE, set.even(), RowSet.COLUMN_BYTES, database.pool());
    List<byte[]> sample = spread(set.odd(), (int) (BYTES_OF_A_SET / RowSet.meanSize(set.odd())));
    Map<String, Profile> codecs = codecs(set);
    for (Map.Entry<String, Profile> codec : codecs.entrySet()) {
      StoredRows stored = new StoredRows(connection, codec.getValue(), sample);
      double sql = stored.sqlSeconds();
      double java = stored.javaSeconds();
      rows.amount(name, codec.getKey(), stored.count() / sql);
      kilobytes.amount(name, codec.getKey(), stored.kilobytes() / sql);
      javaRows.amount(name, codec.getKey(), stored.count() / java);
      javaKilobytes.amount(name, codec.getKey(), stored.kilobytes() / java);
    }

    database.execute(
        "TRUNCATE blobpress.blobpress_dictionary_cache, blobpress.blobpress_model_cache");
    for (Map.Entry<String, Profile> codec : codecs.entrySet()) {
      if (List.of(DICTIONARY, PHRASE).contains(codec.getKey())) {
        List<byte[]> few = spread(sample, codec.getKey().equals(PHRASE) ? 1 : 50);
        StoredRows stored = new StoredRows(connection, codec.getValue(), few);
        uncached.amount(name, codec.getKey(), stored.count() / stored.sqlSeconds());
      }
    }
    database.execute("SELECT blobpress.blobpress_prepare()");
  }

  /** Cuts the same bytes into ever fewer values: the odd rows of one set after another. */
  private void measureSizes(List<RowSet> sets, int largest) throws SQLException {
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    while (text.size() < largest) {
      sets.forEach(set -> set.odd().forEach(text::writeBytes));
    }
    byte[] all = text.toByteArray();
    for (int size = 4000; size <= largest; size *= 10) {
      int each = size;
      for (Map.Entry<String, Profile> codec : codecs(sets.get(0)).entrySet()) {
        boolean isPhrase = codec.getKey().equals(PHRASE);
        if (isPhrase && size > LARGEST_PHRASE_VALUE) {
          continue;
        }
        // A model is used only for values like its own set's.
        int count = Math.max(1, (isPhrase ? Math.min(largest, BYTES_OF_A_SET) : largest) / size);
        List<byte[]> values =
            IntStream.range(0, count)
                .mapToObj(i -> Arrays.copyOfRange(all, i * each, (i + 1) * each))
                .toList();
        StoredRows stored = new StoredRows(connection, codec.getValue(), values);
        scaling.amount(
            String.format(Locale.ROOT, "%,d kB", size / 1000),
            codec.getKey(),
            stored.kilobytes() / stored.sqlSeconds());
      }
    }
  }

  private static List<byte[]> spread(List<byte[]> rows, int wanted) {
    int count = Math.max(1, Math.min(wanted, rows.size()));
    return IntStream.range(0, count)
        .mapToObj(i -> rows.get((int) ((long) i * rows.size() / count)))
        .toList();
  }
}
