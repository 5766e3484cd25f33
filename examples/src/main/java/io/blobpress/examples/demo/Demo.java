package io.blobpress.examples.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.blobpress.Blobpress;
import io.blobpress.BlobpressException;
import io.blobpress.DatabaseException;
import io.blobpress.ProfileBuilder;
import io.blobpress.TrainingResult;
import io.blobpress.analysis.internal.JsonLines;
import io.blobpress.format.Codec;
import io.blobpress.format.Format;
import io.blobpress.jdbi.BlobpressPlugin;
import io.blobpress.jdbi.CompressedRepository;
import java.io.PrintStream;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flywaydb.core.api.FlywayException;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.JdbiException;
import org.jdbi.v3.core.statement.StatementException;
import org.jdbi.v3.sqlobject.SqlObjectPlugin;

/**
 * Stores the same rows in five ways, reads them back, and prints the sizes. The properties {@code
 * demo.file} and {@code demo.url} name a JSON Lines file and a database.
 */
public final class Demo {
  static final String PROFILE = "demo";

  private static final int GENERATED_ROWS = 5000;
  private static final long MAX_BYTES = 64_000_000;

  private final DemoDatabase database;
  private final List<String> rows;
  private final PrintStream out;

  private Demo(DemoDatabase database, List<String> rows, PrintStream out) {
    this.database = database;
    this.rows = rows;
    this.out = out;
  }

  public static void main(String[] arguments) {
    int status =
        run(
            System.getProperty("demo.file", ""),
            System.getProperty("demo.url", ""),
            System.out,
            System.err);
    if (status != 0) {
      System.exit(status);
    }
  }

  /** Returns the exit status. An empty file name or URL stands for the built-in one. */
  static int run(String file, String url, PrintStream out, PrintStream err) {
    try {
      List<Order> orders = file.isEmpty() ? Order.generate(GENERATED_ROWS) : List.of();
      List<String> rows = file.isEmpty() ? asJson(orders) : read(Path.of(file), out);
      try (DemoDatabase database = DemoDatabase.open(url.isEmpty() ? "jdbc:h2:mem:demo" : url)) {
        out.printf(
            "%s on %s, in the schema %s%n%n",
            file.isEmpty() ? "Generated orders" : "Your rows",
            database.product(),
            database.schema());
        new Demo(database, rows, out).compareWays(orders);
      }
      return 0;
    } catch (SQLException e) {
      // A driver may quote the URL, and so a password.
      err.println(
          "The demo cannot connect: "
              + new DatabaseException(e).getMessage().replace(url, "that URL")
              + "\nCheck -Ddemo.url; a password can also be given in BLOBPRESS_PASSWORD.");
    } catch (BlobpressException | JdbiException | FlywayException e) {
      err.println(
          "The demo failed: "
              + String.valueOf(
                      e instanceof StatementException failure
                          ? failure.getShortMessage()
                          : e.getMessage())
                  .lines()
                  .findFirst()
                  .orElse(""));
    }
    return 1;
  }

  private void compareWays(List<Order> orders) {
    out.printf(
        "%-18s %8s %15s %13s %7s %15s%n",
        "stored as", "rows", "original bytes", "stored bytes", "ratio", "on unseen rows");
    roundTrip("plain", p -> p.write(Format.PLAIN), List.of());
    roundTrip("gzip", p -> p.write(Format.GZIP), List.of());
    roundTrip("zstd", ProfileBuilder::withoutDictionary, List.of());
    TrainingResult training = train(Codec.ZSTD);
    roundTrip(training.published() ? "zstd + dictionary" : "no dictionary", p -> {}, orders);
    TrainingResult model = train(Codec.PHRASE);
    boolean hasModel;
    try (Blobpress press = press(p -> {})) {
      hasModel = press.dictionaries().activeId(PROFILE, Codec.PHRASE).isPresent();
    }
    if (hasModel) {
      roundTrip("phrase", p -> p.codec(Codec.PHRASE), orders);
    }
    out.println();
    out.println(
        training.published()
            ? String.format(
                Locale.ROOT,
                "The dictionary adds %,d bytes, once. It was trained on every second row; the others are the unseen ones.",
                training.dictionarySize())
            : training.explanation());
    if (training.published()) {
      out.println(
          hasModel
              ? String.format(
                  Locale.ROOT,
                  "The phrase model adds %,d bytes, and was trained on the same rows.",
                  model.dictionarySize())
              : model.explanation());
    }
    out.println(
        "Every row came back equal, through the DAO and through the repository"
            + (orders.isEmpty() ? "." : ", as text and as an object."));
  }

  private TrainingResult train(Codec codec) {
    try (Blobpress press = press(p -> p.codec(codec))) {
      press.dictionaries().deactivate(PROFILE); // That of an earlier run.
      List<byte[]> even =
          IntStream.range(0, rows.size())
              .filter(i -> i % 2 == 0)
              .mapToObj(i -> rows.get(i).getBytes(UTF_8))
              .toList();
      return press.dictionaries().train(PROFILE, even, originalBytes(i -> true));
    }
  }

  private void roundTrip(String way, Consumer<ProfileBuilder> settings, List<Order> orders) {
    try (Blobpress press = press(settings)) {
      Jdbi jdbi =
          Jdbi.create(database.pool())
              .installPlugin(new SqlObjectPlugin())
              .installPlugin(BlobpressPlugin.create(press));
      jdbi.useHandle(
          handle ->
              List.of("documents", "events", "cache_entries")
                  .forEach(table -> handle.execute("DELETE FROM " + table)));

      Documents dao = jdbi.onDemand(Documents.class);
      List<Documents.Document> documents =
          IntStream.range(0, rows.size())
              .mapToObj(i -> new Documents.Document(i, "row " + i, rows.get(i)))
              .toList();
      dao.insert(documents);
      requireEqual(documents, dao.all(), "documents");

      CompressedRepository<Long, String> events =
          CompressedRepository.builder(Long.class, String.class)
              .table("events")
              .columns("id", "payload")
              .profile(PROFILE)
              .build(jdbi, press);
      events.putAll(
          documents.stream()
              .collect(Collectors.toMap(Documents.Document::id, Documents.Document::body)));
      requireEqual(rows, events.scan(all -> all.map(Map.Entry::getValue).toList()), "events");

      CompressedRepository<String, Order> cache =
          CompressedRepository.builder(String.class, Order.class)
              .table("cache_entries")
              .columns("cache_key", "content")
              .profile(PROFILE)
              .build(jdbi, press);
      Map<String, Order> entries =
          orders.stream().collect(Collectors.toMap(order -> "order:" + order.id(), order -> order));
      cache.putAll(entries);
      requireEqual(entries, cache.findAll(entries.keySet()), "cache_entries");

      print(way, dao.storedSizes());
    }
  }

  private void print(String way, List<Long> sizes) {
    IntPredicate unseen = i -> i % 2 == 1;
    long original = originalBytes(i -> true);
    long stored = sizes.stream().mapToLong(Long::longValue).sum();
    long storedUnseen = IntStream.range(0, sizes.size()).filter(unseen).mapToLong(sizes::get).sum();
    out.printf(
        Locale.ROOT,
        "%-18s %,8d %,15d %,13d %7s %15s%n",
        way,
        sizes.size(),
        original,
        stored,
        ratio(original, stored),
        ratio(originalBytes(unseen), storedUnseen));
  }

  private static String ratio(long original, long stored) {
    return stored == 0 ? "-" : String.format(Locale.ROOT, "%.2fx", (double) original / stored);
  }

  private long originalBytes(IntPredicate which) {
    return IntStream.range(0, rows.size())
        .filter(which)
        .mapToLong(i -> rows.get(i).getBytes(UTF_8).length)
        .sum();
  }

  private Blobpress press(Consumer<ProfileBuilder> settings) {
    return Blobpress.builder()
        .dictionaries(database.pool(), database.schema())
        .profile(PROFILE, settings)
        .build();
  }

  private static void requireEqual(Object written, Object read, String table) {
    if (!written.equals(read)) {
      throw new BlobpressException("the rows read differ from those written", null).at(table);
    }
  }

  private static List<String> asJson(List<Order> orders) {
    try (Blobpress press = Blobpress.builder().build()) {
      return orders.stream().map(press.type(Order.class)::encode).map(press::decodeText).toList();
    }
  }

  private static List<String> read(Path file, PrintStream out) {
    List<String> rows = new ArrayList<>();
    long bytes = 0;
    try (Stream<byte[]> values = JsonLines.stream(file)) {
      for (Iterator<byte[]> next = values.iterator(); next.hasNext(); ) {
        if (bytes > MAX_BYTES) {
          out.printf(
              Locale.ROOT,
              "The demo keeps its rows in memory, and takes the first %,d. 'blobpress analyze' samples a whole file.%n",
              rows.size());
          break;
        }
        byte[] value = next.next();
        bytes += value.length + 200; // With the objects around it.
        rows.add(new String(value, UTF_8));
      }
    }
    if (rows.isEmpty()) {
      throw new BlobpressException("the file has no rows; give one value a line", null);
    }
    return rows;
  }
}
