package io.blobpress.column;

import static io.blobpress.column.Events.order;
import static io.blobpress.testing.Engine.H2;
import static io.blobpress.testing.Engine.MARIADB;
import static io.blobpress.testing.Engine.MYSQL;
import static io.blobpress.testing.Engine.POSTGRESQL;
import static io.blobpress.testing.Engine.SQLITE;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.zaxxer.hikari.HikariDataSource;
import io.blobpress.Blobpress;
import io.blobpress.BlobpressException;
import io.blobpress.DictionaryInfo;
import io.blobpress.Profile;
import io.blobpress.format.Codec;
import io.blobpress.internal.sql.Sql;
import io.blobpress.stream.StreamStore;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.JavaProcess;
import io.blobpress.testing.OrdinaryUser;
import io.blobpress.testing.Samples;
import io.blobpress.testing.TestDatabase;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import javax.sql.DataSource;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(180)
class RetirementTest extends EventsFixture {
  private static final int ROWS = 60;
  private static final Duration REFRESH = Duration.ofMillis(50);

  private String id;

  /** A retirement that moves rows slowly in a process of its own, and says when it is under way. */
  static final class Slow {
    public static void main(String[] arguments) throws Exception {
      try (HikariDataSource pool = new HikariDataSource()) {
        pool.setJdbcUrl(arguments[0]);
        pool.setMaximumPoolSize(3);
        try (Blobpress press = Blobpress.builder().dictionaries(pool).build()) {
          Column column = Column.of(press, pool, "events", "payload");
          CompletableFuture<Long> run =
              CompletableFuture.supplyAsync(
                  Retirement.of(arguments[1], REFRESH, List.of(column)).rowsPerSecond(4)::run);
          while (!run.isDone()
              && column.verify().run().rowsByDictionary().get(arguments[1]) > ROWS - 3) {
            Thread.sleep(100);
          }
          System.out.println("under way");
          run.get();
        }
      }
    }
  }

  private Retirement create() {
    id =
        events
            .press
            .dictionaries()
            .train("events", Samples.orders(200))
            .dictionaryId()
            .orElseThrow();
    Column column =
        events.create("$BINARY", ROWS, key -> events.press.profile("events").encode(order(key)));
    return Retirement.of(id, REFRESH, List.of(column));
  }

  private Blobpress node(Duration refresh) {
    return Blobpress.builder().dictionaries(db.dataSource()).dictionaryRefresh(refresh).build();
  }

  private List<String> stored() {
    return events.press.dictionaries().list().stream().map(DictionaryInfo::id).toList();
  }

  private void assertKept(Retirement retirement, String... reason) {
    assertThatThrownBy(retirement::run)
        .isInstanceOf(BlobpressException.class)
        .hasMessageContainingAll(reason);
    assertThat(stored()).contains(id);
  }

  private void assertEveryRowReads(int rows) {
    assertEveryRowReads(db.dataSource(), rows);
  }

  /** A new node has only the dictionaries that the database holds. */
  private static void assertEveryRowReads(DataSource database, int rows) {
    try (Blobpress fresh = Blobpress.builder().dictionaries(database).build()) {
      List<byte[]> values = new ArrayList<>();
      Column.of(fresh, database, "events", "payload").scan((key, value) -> values.add(value)).run();
      assertThat(values).hasSize(rows);
      for (int key = 1; key <= rows; key++) {
        assertThat(values.get(key - 1)).isEqualTo(order(key));
      }
    }
  }

  /** Runs {@code work} while a node inserts rows, and returns how many there are then. */
  private int whileWriting(Codec codec, Runnable work) throws Exception {
    AtomicBoolean done = new AtomicBoolean();
    try (Blobpress node = node(REFRESH)) {
      Profile profile = node.profile("events").with(settings -> settings.codec(codec));
      CompletableFuture<Integer> writer =
          CompletableFuture.supplyAsync(
              () -> {
                int key = ROWS;
                while (!done.get()) {
                  key++;
                  db.execute("INSERT INTO events VALUES (?, ?)", key, profile.encode(order(key)));
                  LockSupport.parkNanos(10_000_000);
                }
                return key;
              });
      try {
        work.run();
      } finally {
        done.set(true);
      }
      return writer.get();
    }
  }

  /** Allows far more than the writer's interval, for a busy machine. */
  private static long retire(String dictionary, Column column) {
    return Retirement.of(dictionary, Duration.ofMillis(400), List.of(column)).run();
  }

  @DatabaseTest
  void run_withAWriterAndNoTablesForModels_deletesItForGoodAndLosesNoRow() throws Exception {
    db.execute("DROP TABLE blobpress_profile_models");
    db.execute("DROP TABLE blobpress_models");
    create();
    events.store(1, order(1));
    assertThat(events.column().verify().run().rowsByDictionary()).isEqualTo(Map.of(id, ROWS - 1L));

    int rows =
        whileWriting(
            Codec.ZSTD,
            () -> assertThat(retire(id, events.column())).isGreaterThanOrEqualTo(ROWS - 1));

    assertThat(stored()).isEmpty();
    assertThat(events.stored(1))
        .as("a row without the dictionary is left alone")
        .isEqualTo(order(1));
    events.store(1, events.press.encode(order(1)));
    assertEveryRowReads(rows);
  }

  private Column createWithModel() {
    Profile phrase = events.press.profile("events").with(settings -> settings.codec(Codec.PHRASE));
    id =
        events
            .press
            .dictionaries()
            .train("events", Codec.PHRASE, Samples.orders(100), 1 << 30, db.dataSource())
            .dictionaryId()
            .orElseThrow();
    return events
        .create(
            "$BINARY",
            ROWS,
            key -> (key % 2 == 0 ? phrase : events.press.profile("events")).encode(order(key)))
        .withProfile(phrase);
  }

  @DatabaseTest
  void run_modelsFallbackAndThenTheModel_leavesTheOtherActive() throws Exception {
    Column column = createWithModel();
    String fallback = events.press.dictionaries().activeId("events", Codec.ZSTD).orElseThrow();
    assertThat(column.verify().run().rowsByDictionary())
        .isEqualTo(Map.of(id, ROWS / 2L, fallback, ROWS / 2L));

    int rows =
        whileWriting(
            Codec.PHRASE,
            () -> {
              retire(fallback, column);
              assertThat(events.press.dictionaries().activeId("events", Codec.PHRASE)).contains(id);
              assertThat(column.verify().run().rowsByDictionary()).containsOnlyKeys(id);
              retire(id, column);
            });

    assertThat(stored()).isEmpty();
    assertEveryRowReads(rows);
  }

  @DatabaseTest(H2)
  void run_model_movesItsRowsToTheFallback() {
    Column column = createWithModel();
    String fallback = events.press.dictionaries().activeId("events", Codec.ZSTD).orElseThrow();

    assertThat(Retirement.of(id, REFRESH, List.of(column)).run()).isEqualTo(ROWS / 2);

    assertThat(stored()).containsExactly(fallback);
    assertThat(column.verify().run().rowsByDictionary()).isEqualTo(Map.of(fallback, (long) ROWS));
  }

  @DatabaseTest({H2, POSTGRESQL, MARIADB, MYSQL, SQLITE})
  void run_killedHalfway_losesNothingAndCanBeRepeated(@TempDir Path folder) throws Exception {
    create();
    events.press.dictionaries().refresh();
    String url = db.engine() == H2 ? copyToFile(folder) : db.url();
    Process slow = JavaProcess.of(Slow.class, List.of("-Xmx64m"), url, id).start();
    try {
      List<String> before = new ArrayList<>();
      boolean underWay =
          slow.inputReader(UTF_8).lines().peek(before::add).anyMatch("under way"::equals);
      assertThat(underWay).as(String.join("\n", before)).isTrue();
    } finally {
      slow.destroyForcibly().waitFor();
    }

    try (HikariDataSource pool = db.pool(config -> config.setJdbcUrl(url));
        Blobpress press = Blobpress.builder().dictionaries(pool).build()) {
      Column column = Column.of(press, pool, "events", "payload");
      assertThat(column.verify().run().rowsByDictionary().get(id)).isBetween(1L, ROWS - 1L);
      assertEveryRowReads(pool, ROWS);

      Retirement.of(id, REFRESH, List.of(column)).run();
      assertThat(press.dictionaries().list()).isEmpty();
      assertEveryRowReads(pool, ROWS);
    }
  }

  /** Another process cannot open a database that is in this one's memory. */
  private String copyToFile(Path folder) throws SQLException {
    String url = "jdbc:h2:" + folder.resolve("copy") + ";WRITE_DELAY=0";
    String script = "'" + folder.resolve("script") + "'";
    db.query("SCRIPT NOSETTINGS TO " + script);
    try (Connection connection = DriverManager.getConnection(url)) {
      Sql.update(connection, "RUNSCRIPT FROM " + script);
    }
    return url;
  }

  @DatabaseTest
  void run_transactionThatCommitsLate_isAwaited() throws Exception {
    Retirement retirement = create();
    try (Connection late = db.pool(config -> config.setAutoCommit(false)).getConnection()) {
      byte[] value = events.press.profile("events").encode(order(ROWS + 1));
      Sql.update(late, "INSERT INTO events VALUES (?, ?)", ROWS + 1, value);
      assertKept(retirement.transactionTimeout(Duration.ZERO), "transaction", " open");
      late.commit();
    }

    assertThat(retirement.transactionTimeout(Duration.ofMinutes(2)).run()).isEqualTo(ROWS + 1);
    assertEveryRowReads(ROWS + 1);
  }

  @DatabaseTest
  void run_columnsThatWereNotNamed_areFound() {
    Retirement retirement = create();
    db.execute("CREATE TABLE archive (one $BINARY, other $TEXT, code CHAR(3))");
    String base64 = Base64.getEncoder().encodeToString(events.stored(2));
    db.execute(
        "INSERT INTO archive VALUES (?, ?, 'wd'), (?, 'wd-40', NULL)",
        events.stored(1),
        base64,
        base64.getBytes(UTF_8));

    assertThatThrownBy(retirement::run)
        .message()
        .matches("(?i).*2 in \\S+archive.one, 1 in \\S+archive.other\\..*");
    assertThat(stored()).contains(id);
  }

  @DatabaseTest
  void run_envelopesInWrappersOrAfterAPrefix_areFoundAndNeverPackedAgain() {
    Retirement retirement = create();
    byte[] envelope = events.stored(1);
    byte[] flagged =
        ByteBuffer.allocate(envelope.length + 2).put((byte) 0).put((byte) 1).put(envelope).array();
    db.execute("CREATE TABLE archive (one $BINARY, other $TEXT)");
    db.execute(
        "INSERT INTO archive VALUES (?, ?), (?, ?), (NULL, ?)",
        flagged,
        "0x" + HexFormat.of().formatHex(flagged),
        new byte[0],
        "{\"v\":\"" + Base64.getEncoder().encodeToString(envelope) + "\"}",
        new String(envelope, ISO_8859_1).replace('\0', ' '));

    events.store(1, flagged);
    assertKept(retirement, "key 1");
    events.store(1, envelope);
    assertThatThrownBy(retirement::run)
        .message()
        .matches("(?i).*1 in \\S+archive.one, 3 in \\S+archive.other\\..*");
  }

  @DatabaseTest(SQLITE)
  void run_valuesInColumnsOfAnyType_areFound() {
    Retirement retirement = create();
    db.execute("CREATE TABLE loose (n INTEGER, b BLOB)");
    db.execute(
        "INSERT INTO loose VALUES (?, ?), (1, 2.5)",
        events.stored(1),
        Base64.getEncoder().encodeToString(events.stored(1)));
    assertKept(retirement, "1 in main.loose.b, 1 in main.loose.n");
  }

  @DatabaseTest(POSTGRESQL)
  void run_largeObjectsDomainsPartitionsAndOtherSchemas_areSearched() {
    Retirement retirement = create();
    db.execute("CREATE SCHEMA old");
    db.execute("CREATE DOMAIN packed AS bytea");
    db.execute("CREATE TABLE old.lob (o oid, d packed, k int) PARTITION BY LIST (k)");
    db.execute("CREATE TABLE old.rest PARTITION OF old.lob DEFAULT");
    db.execute(
        "INSERT INTO old.lob VALUES (lo_from_bytea(0, ?), ?), (1, NULL)",
        events.stored(1),
        events.stored(2));
    db.execute("CREATE MATERIALIZED VIEW seen AS SELECT payload FROM events");
    assertKept(retirement, "1 in old.lob.d, 1 in old.lob.o, 60 in public.seen.payload");
  }

  @DatabaseTest({MARIADB, MYSQL})
  void run_userFromWhomTablesMayBeHidden_isRefused() {
    create();
    String name = db.login().get("database");
    String user = name.substring(name.length() - 16);
    db.execute("CREATE USER " + user);
    try {
      db.execute("GRANT PROCESS ON *.* TO " + user);
      for (String table : List.of("events", "blobpress_dictionaries", "blobpress_profiles")) {
        db.execute("GRANT ALL ON " + table + " TO " + user);
      }
      try (HikariDataSource pool =
              db.pool(
                  config ->
                      config.setJdbcUrl(
                          db.url()
                              .replaceAll("&password=[^&]*", "")
                              .replaceAll("user=\\w+", "user=" + user)));
          Blobpress press = Blobpress.builder().dictionaries(pool).build()) {
        assertKept(
            Retirement.of(id, REFRESH, List.of(Column.of(press, pool, "events", "payload"))),
            "may be hidden");
      }
    } finally {
      db.execute("DROP USER " + user);
    }
  }

  @DatabaseTest(H2)
  void run_streamsAndAnOldExport_needNothingAndOnlyAnImportBringsItBack(@TempDir Path folder)
      throws Exception {
    Retirement retirement = create();
    events.press.dictionaries().exportTo(folder.resolve("old"));
    StreamStore.create(events.press, db.dataSource())
        .withProfile("events")
        .writer("file")
        .write(new ByteArrayInputStream(order(1)));
    try (Blobpress bundling = withClassPath(folder)) {
      retirement.run();
      bundling.dictionaries().refresh();
      assertThat(bundling.inspect(bundling.profile("events").encode(order(1))).dictionaryId())
          .isEmpty();
    }

    assertThat(stored()).isEmpty();
    try (Blobpress fresh = node(REFRESH);
        InputStream file =
            StreamStore.create(fresh, db.dataSource()).get("file").newInputStream()) {
      assertThat(file).hasBinaryContent(order(1));
    }
    events.press.dictionaries().importFrom(folder.resolve("old"));
    assertThat(stored()).containsExactly(id);
  }

  private Blobpress withClassPath(Path folder) throws IOException {
    ClassLoader before = Thread.currentThread().getContextClassLoader();
    try (URLClassLoader path = new URLClassLoader(new URL[] {folder.toUri().toURL()}, before)) {
      Thread.currentThread().setContextClassLoader(path);
      return Blobpress.builder()
          .dictionaries(db.dataSource())
          .dictionariesFromClasspath("old")
          .build();
    } finally {
      Thread.currentThread().setContextClassLoader(before);
    }
  }

  @DatabaseTest(MARIADB)
  void run_historyOfAVersionedTable_keepsIt() {
    Retirement retirement = create();
    db.execute("ALTER TABLE events ADD SYSTEM VERSIONING");
    assertKept(retirement, ROWS + " in ");
  }

  @DatabaseTest(POSTGRESQL)
  void run_rowsHiddenByAPolicy_keepIt() {
    create();
    db.execute("CREATE TYPE mood AS ENUM ('glad')");
    db.execute("CREATE TABLE moods (mood mood)");
    db.execute("ALTER TABLE events ENABLE ROW LEVEL SECURITY");
    db.execute("CREATE POLICY few ON events USING (id < 10)");
    try (OrdinaryUser user = OrdinaryUser.create(db)) {
      DataSource pool = db.pool(config -> config.setJdbcUrl(user.url()));
      assertKept(
          Retirement.of(id, REFRESH, List.of(Column.of(events.press, pool, "events", "payload"))),
          "row-level security");
      db.execute("ALTER TABLE events DISABLE ROW LEVEL SECURITY");
      Retirement.of(id, REFRESH, List.of(Column.of(events.press, pool, "events", "payload"))).run();
    }
    assertEveryRowReads(ROWS);
  }

  @DatabaseTest(H2)
  void run_damagedRow_keepsItAndNamesTheRow() {
    Retirement retirement = create();
    byte[] damaged = events.stored(7);
    damaged[damaged.length - 3] ^= 1;
    events.store(7, damaged);
    assertKept(retirement, "key 7");
  }

  @DatabaseTest(H2)
  void run_nodeThatRefreshesLaterThanWasSaid_isNoticedAndLosesNoRow() {
    Retirement retirement = create();
    try (Blobpress node = node(Duration.ofHours(1))) {
      Runnable write = () -> events.store(1, node.profile("events").encode(order(1)));
      assertKept(retirement.onStep(step -> write.run()), "rows still need it");

      assertKept(retirement.onStep(afterDeleting(write)), "rows still need it");
      assertEveryRowReads(ROWS);

      assertKept(retirement.onStep(afterDeleting(node.dictionaries()::refresh)), "stored again");
    }
    assertEveryRowReads(ROWS);
  }

  private static Consumer<String> afterDeleting(Runnable action) {
    return step -> {
      if (step.startsWith("Deleted")) {
        action.run();
      }
    };
  }

  @DatabaseTest(H2)
  void run_interruptedBeforeTheLastSearch_putsItBack() {
    Retirement retirement =
        create().onStep(afterDeleting(() -> Thread.currentThread().interrupt()));

    assertThatThrownBy(retirement::run).hasMessageContaining("interrupted");

    assertThat(Thread.interrupted()).isTrue();
    assertThat(stored()).contains(id);
  }

  @DatabaseTest(H2)
  void run_activatedMeanwhile_refuses() {
    Retirement retirement = create();
    assertKept(
        retirement.onStep(step -> events.press.dictionaries().activate("events", id)),
        "activated again");
  }

  @DatabaseTest(H2)
  void run_successorWhoseTimeHasNotCome_isAwaitedOrShowsASlowerNode() {
    create();
    events.press.dictionaries().train("events", Samples.logRecords(100));
    Duration refresh = Duration.ofMillis(400);
    Retirement retirement = Retirement.of(id, refresh, List.of(events.column()));
    String postpone = "UPDATE blobpress_profiles SET activated_at = ?";
    db.execute(postpone, OffsetDateTime.now(ZoneOffset.UTC).plusHours(2));
    assertKept(retirement, "less often than was said");

    OffsetDateTime since = OffsetDateTime.now(ZoneOffset.UTC).plus(refresh.multipliedBy(2));
    db.execute(postpone, since);
    List<Instant> moving = new ArrayList<>();
    retirement
        .onStep(
            step -> moving.addAll(step.startsWith("Moving") ? List.of(Instant.now()) : List.of()))
        .run();

    assertThat(moving.get(0))
        .isAfter(since.toInstant().plus(refresh.multipliedBy(3)).minusMillis(2));
    assertThat(stored()).hasSize(1).doesNotContain(id);
    assertEveryRowReads(ROWS);
  }

  @DatabaseTest(POSTGRESQL)
  void run_columnOfAnotherDatabaseWithTheSameDictionary_keepsIt() {
    create();
    TestDatabase copy = db.sibling();
    try (Events copied = new Events(copy)) {
      copied.press.dictionaries().train("events", Samples.orders(200));
      copied.create(1);
      assertKept(
          Retirement.of(
              id,
              REFRESH,
              List.of(Column.of(events.press, copy.dataSource(), "events", "payload"))),
          "database");
    }
  }
}
