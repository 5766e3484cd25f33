package io.blobpress.benchmarks.entity;

import static java.util.Objects.requireNonNull;

import io.blobpress.Blobpress;
import io.blobpress.ProfileBuilder;
import io.blobpress.benchmarks.Median;
import io.blobpress.benchmarks.RatioTable;
import io.blobpress.benchmarks.RowSet;
import io.blobpress.benchmarks.ScratchDatabase;
import io.blobpress.hibernate.BlobpressSettings;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.hibernate.Session;
import org.hibernate.SessionFactory;
import org.hibernate.cfg.Configuration;

/**
 * Saves and loads entities on PostgreSQL with {@code @Compressed}, a gzip converter and a jsonb
 * column. Takes a folder of JSON Lines files, a URL, and optionally the number of rounds.
 */
public final class EntityBenchmark {
  private static final int BYTES_PER_ROUND = 1_000_000;

  private enum Way {
    STRICT(Document.Strict::new),
    LENIENT(Document.Lenient::new),
    GZIPPED(Document.Gzipped::new),
    JSONB(Document.Jsonb::new),
    BEAN(Document.CompressedBean::new),
    JSONB_BEAN(Document.JsonbBean::new);

    @SuppressWarnings("ImmutableEnumChecker") // A constructor.
    private final Supplier<Document> entity;

    Way(Supplier<Document> entity) {
      this.entity = entity;
    }

    String table() {
      return name().toLowerCase(Locale.ROOT) + "_rows";
    }
  }

  private record Time(double elapsed, double processor) {
    static Time of(Runnable work) {
      long processor = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
      long start = System.nanoTime();
      work.run();
      return new Time(
          (double) (System.nanoTime() - start),
          (double) (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - processor));
    }
  }

  private record Turn(Time save, Time load) {}

  private final ScratchDatabase database;
  private final SessionFactory sessions;

  private EntityBenchmark(ScratchDatabase database, SessionFactory sessions) {
    this.database = database;
    this.sessions = sessions;
  }

  public static void main(String[] args) throws IOException, SQLException {
    if (args.length < 2 || !args[1].startsWith("jdbc:postgresql:")) {
      throw new IllegalArgumentException(
          "give a folder, a PostgreSQL URL and optionally the rounds");
    }
    int rounds = args.length > 2 ? Integer.parseInt(args[2]) : 21;
    List<RowSet> sets =
        RowSet.allIn(Path.of(args[0])).stream()
            .filter(set -> set.rows().stream().allMatch(EntityBenchmark::isObject))
            .toList();
    RatioTable elapsed = new RatioTable();
    RatioTable processor = new RatioTable();
    try (ScratchDatabase database = new ScratchDatabase(args[1]);
        Blobpress press =
            Blobpress.builder()
                .dictionaries(database.pool())
                .profile(Way.STRICT.table(), ProfileBuilder::strictObjects)
                .build();
        SessionFactory sessions = sessions(database, press)) {
      EntityBenchmark benchmark = new EntityBenchmark(database, sessions);
      for (RowSet set : sets) {
        String id =
            press.dictionaries().train(Way.STRICT.table(), set.even()).dictionaryId().orElseThrow();
        press.dictionaries().activate(Way.LENIENT.table(), id);
        benchmark.turns(set, rounds); // Warms up.
        Map<Way, List<Turn>> turns = benchmark.turns(set, rounds);
        report(elapsed, set.name(), turns, Time::elapsed);
        report(processor, set.name(), turns, Time::processor);
      }
    }
    System.out.println("Times as fast:\n\n" + elapsed);
    System.out.println("By the processor time of the application's thread alone:\n\n" + processor);
  }

  private static boolean isObject(byte[] row) {
    return row.length > 1 && row[0] == '{' && row[row.length - 1] == '}';
  }

  private static SessionFactory sessions(ScratchDatabase database, Blobpress press) {
    Configuration hibernate = new Configuration();
    for (Way way : Way.values()) {
      hibernate.addAnnotatedClass(way.entity.get().getClass());
    }
    hibernate.getProperties().put(BlobpressSettings.INSTANCE, press);
    hibernate.getProperties().put("jakarta.persistence.nonJtaDataSource", database.pool());
    hibernate.setProperty("hibernate.hbm2ddl.auto", "create-only");
    hibernate.setProperty("hibernate.jdbc.batch_size", "100");
    return hibernate.buildSessionFactory();
  }

  private Map<Way, List<Turn>> turns(RowSet set, int rounds) throws SQLException {
    List<byte[]> odd = set.odd();
    List<Map<String, Object>> values =
        odd.stream()
            .limit((long) (BYTES_PER_ROUND / RowSet.meanSize(odd)) + 1)
            .map(Document::parse)
            .toList();
    Way[] ways = Way.values();
    Map<Way, List<Turn>> turns = new EnumMap<>(Way.class);
    for (int round = 0; round < rounds; round++) {
      for (int i = 0; i < ways.length; i++) {
        Way way = ways[(round + i) % ways.length];
        turns.computeIfAbsent(way, key -> new ArrayList<>()).add(turn(way, values));
      }
    }
    return turns;
  }

  /** The load ends in a commit, and so includes the check for changes. */
  private Turn turn(Way way, List<Map<String, Object>> values) throws SQLException {
    database.execute("TRUNCATE " + way.table());
    Time save = Time.of(() -> sessions.inTransaction(session -> save(session, way, values)));
    List<Document> loaded = new ArrayList<>();
    String query = "from " + way.table() + " order by id";
    Time load =
        Time.of(
            () ->
                sessions.inTransaction(
                    session -> loaded.addAll(session.createQuery(query, Document.class).list())));
    if (!loaded.stream().map(Document::body).toList().equals(values)) {
      throw new IllegalStateException(way + " gave back other values");
    }
    return new Turn(save, load);
  }

  private static void save(Session session, Way way, List<Map<String, Object>> values) {
    for (int id = 0; id < values.size(); id++) {
      Document document = way.entity.get();
      document.id = id;
      document.body(values.get(id));
      session.persist(document);
    }
  }

  private static void report(
      RatioTable table, String set, Map<Way, List<Turn>> turns, ToDoubleFunction<Time> clock) {
    ToDoubleFunction<Turn> save = turn -> clock.applyAsDouble(turn.save());
    ToDoubleFunction<Turn> load = turn -> clock.applyAsDouble(turn.load());
    table.ratio(set, "save: gzip", ratio(turns, Way.GZIPPED, Way.STRICT, save));
    table.ratio(set, "save: jsonb", ratio(turns, Way.JSONB, Way.STRICT, save));
    table.ratio(set, "save: gzip, if not strict", ratio(turns, Way.GZIPPED, Way.LENIENT, save));
    table.ratio(set, "load: gzip", ratio(turns, Way.GZIPPED, Way.STRICT, load));
    table.ratio(set, "load: jsonb", ratio(turns, Way.JSONB, Way.STRICT, load));
    table.ratio(set, "a class: save: gzip", ratio(turns, Way.GZIPPED, Way.BEAN, save));
    table.ratio(set, "a class: load: jsonb", ratio(turns, Way.JSONB_BEAN, Way.BEAN, load));
  }

  private static double ratio(
      Map<Way, List<Turn>> turns, Way other, Way own, ToDoubleFunction<Turn> time) {
    List<Turn> others = requireNonNull(turns.get(other));
    List<Turn> owns = requireNonNull(turns.get(own));
    return Median.of(
        IntStream.range(0, owns.size())
            .mapToDouble(i -> time.applyAsDouble(others.get(i)) / time.applyAsDouble(owns.get(i))));
  }
}
