package io.blobpress.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.blobpress.Blobpress;
import io.blobpress.Profile;
import io.blobpress.format.Codec;
import io.blobpress.migrations.BlobpressFunctions;
import io.blobpress.migrations.BlobpressMigrations;
import io.blobpress.stream.StreamStore;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Engine;
import io.blobpress.testing.Prerequisites;
import io.blobpress.testing.Samples;
import io.blobpress.testing.TestDatabase;
import io.blobpress.testing.Tools;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.sql.DataSource;
import org.jdbi.v3.core.Jdbi;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Runs the commands of docs/backup.md with the real tools. */
@Timeout(300)
class BackupTest {
  private static final String INTO_DATABASE_IN_USE = "A table into a database in use";
  private static final String REPLICATION = "Logical replication";
  private static final List<byte[]> ORDERS = Samples.orders(1500);
  private static final byte[] FILE = Samples.noise(300_000, 1);

  @TempDir Path folder;

  @DatabaseTest({Engine.POSTGRESQL, Engine.MARIADB, Engine.MYSQL})
  void dumpAndRestore_everyRecipe_copyReadsAlone(TestDatabase source) throws Exception {
    boolean mariadb = source.engine().isMySqlFamily();
    Tools.require(mariadb ? "mariadb-dump" : "pg_dump");
    Map<String, String> recipes = recipes(mariadb ? "MariaDB" : "PostgreSQL");
    recipes.remove(REPLICATION);
    assertThat(recipes).containsKeys("The whole database", "Single tables", INTO_DATABASE_IN_USE);
    fill(source.dataSource(), source.engine());

    for (Map.Entry<String, String> recipe : recipes.entrySet()) {
      TestDatabase target = source.sibling();
      if (recipe.getKey().equals(INTO_DATABASE_IN_USE)) {
        BlobpressMigrations.migrate(target.dataSource());
        byte[] ownRow = trainAndEncode(target.dataSource(), Samples.logRecords(1500)).get(0);
        run(recipe.getValue(), address(source), address(target));
        target.execute("DROP TABLE orders"); // A second time, its dictionary is there already.
        run(recipe.getValue(), address(source), address(target));
        try (Blobpress press = Blobpress.builder().dictionaries(target.dataSource()).build()) {
          assertThat(press.decodeText(ownRow)).isEqualTo(Samples.logRecord(0));
        }
      } else {
        run(recipe.getValue(), address(source), address(target));
        assertLibraryTables(target.dataSource());
      }
      assertRows(target.dataSource());
      if (!mariadb) {
        assertRowsInSql(target, recipe.getKey());
      }
    }
  }

  /** Has servers of its own, since the others need not have {@code wal_level = logical}. */
  @Test
  void publication_subscriberReadsAlone() throws Exception {
    Tools.require("pg_dump");
    try (EmbeddedPostgres source =
            EmbeddedPostgres.builder().setServerConfig("wal_level", "logical").start();
        EmbeddedPostgres target = EmbeddedPostgres.start()) {
      fill(source.getPostgresDatabase(), Engine.POSTGRESQL);
      String address = "host=127.0.0.1 user=postgres dbname=postgres port=";

      run(
          recipes("PostgreSQL").get(REPLICATION),
          address + source.getPort(),
          address + target.getPort());

      String copying =
          "SELECT COUNT(*) FROM pg_subscription_rel WHERE srsubstate NOT IN ('s', 'r')";
      Jdbi subscriber = Jdbi.create(target.getPostgresDatabase());
      while (subscriber.withHandle(handle -> handle.select(copying).mapTo(int.class).one()) > 0) {
        Thread.sleep(100);
      }
      assertRows(target.getPostgresDatabase());
      assertLibraryTables(target.getPostgresDatabase());
    }
  }

  /** The shell blocks in one database's section, by their headings. */
  private static Map<String, String> recipes(String database) throws IOException {
    String page = Files.readString(Prerequisites.projectRoot().resolve("docs/backup.md"));
    String section = page.split("\n## " + database + "\n", -1)[1].split("\n## ", -1)[0];
    Map<String, String> recipes = new LinkedHashMap<>();
    Pattern.compile("(?s)### ([^\n]*).*?```sh\n(.*?)```")
        .matcher(section)
        .results()
        .forEach(block -> recipes.put(block.group(1), block.group(2)));
    return recipes;
  }

  /** What the page calls $SOURCE or $TARGET. For MariaDB this also writes the option file. */
  private String address(TestDatabase database) throws IOException {
    Map<String, String> login = database.login();
    String settings =
        List.of("host", "port", "user", "password").stream()
            .filter(login::containsKey)
            .map(key -> key + "=" + login.get(key) + "\n")
            .collect(Collectors.joining());
    if (database.engine() == Engine.POSTGRESQL) {
      return settings + "dbname=" + login.get("database");
    }
    Files.writeString(folder.resolve(".my.cnf"), "[client]\nprotocol=tcp\n" + settings);
    return login.get("database");
  }

  private void run(String commands, String source, String target) throws Exception {
    ProcessBuilder shell =
        new ProcessBuilder("bash", "-euo", "pipefail", "-c", commands)
            .directory(folder.toFile())
            .redirectErrorStream(true);
    shell
        .environment()
        .putAll(Map.of("SOURCE", source, "TARGET", target, "HOME", folder.toString()));
    Process process = shell.start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as("%s%n%s", commands, output).isZero();
  }

  private static void fill(DataSource database, Engine engine) throws IOException {
    BlobpressMigrations.migrate(database);
    if (engine == Engine.POSTGRESQL) {
      BlobpressFunctions.install(database);
    }
    List<byte[]> stored = trainAndEncode(database, ORDERS);
    Jdbi.create(database)
        .useTransaction(
            handle -> {
              handle.execute(
                  "CREATE TABLE orders (id INT PRIMARY KEY, body " + engine.binaryType() + ")");
              for (int id = 0; id < stored.size(); id++) {
                handle.execute("INSERT INTO orders VALUES (?, ?)", id, stored.get(id));
              }
            });
    try (Blobpress press = Blobpress.builder().build()) {
      StreamStore.create(press, database).writer("file").write(out -> out.write(FILE));
    }
  }

  private static List<byte[]> trainAndEncode(DataSource database, List<byte[]> values) {
    try (Blobpress press = Blobpress.builder().dictionaries(database).build()) {
      Profile zstd = press.profile(Blobpress.DEFAULT_PROFILE);
      Profile phrase = zstd.with(p -> p.codec(Codec.PHRASE));
      List<byte[]> some = values.subList(0, 100);
      press.dictionaries().train(zstd.name(), Codec.PHRASE, some, 1 << 30, database);
      List<byte[]> stored =
          IntStream.range(0, 100)
              .mapToObj(i -> (i % 2 == 0 ? zstd : phrase).encode(some.get(i)))
              .toList();
      assertThat(stored).allMatch(value -> press.inspect(value).dictionaryId().isPresent());
      assertThat(press.inspect(stored.get(1)).codec()).contains(Codec.PHRASE);
      return stored;
    }
  }

  private static void assertRows(DataSource copy) {
    List<byte[]> stored =
        Jdbi.create(copy)
            .withHandle(
                handle ->
                    handle
                        .select("SELECT body FROM orders ORDER BY id")
                        .mapTo(byte[].class)
                        .list());
    try (Blobpress press = Blobpress.builder().dictionaries(copy).build()) {
      assertThat(stored).map(press::decode).containsExactlyElementsOf(ORDERS.subList(0, 100));
    }
  }

  private static void assertRowsInSql(TestDatabase copy, String recipe) {
    if (recipe.equals("Single tables") || recipe.equals(INTO_DATABASE_IN_USE)) {
      BlobpressFunctions.install(copy.dataSource()); // A dump of tables holds no function.
    }
    assertThat(copy.query("SELECT blobpress.blobpress_decode(body) FROM orders ORDER BY id"))
        .containsExactlyElementsOf(ORDERS.subList(0, 100));
  }

  private static void assertLibraryTables(DataSource copy) {
    assertThat(BlobpressMigrations.migrate(copy)).isZero();
    try (Blobpress press = Blobpress.builder().dictionaries(copy).build()) {
      assertThat(press.dictionaries().activeId(Blobpress.DEFAULT_PROFILE)).isPresent();
      assertThat(press.dictionaries().activeId(Blobpress.DEFAULT_PROFILE, Codec.PHRASE))
          .isPresent();
      assertThat(StreamStore.create(press, copy).get("file").newInputStream())
          .hasBinaryContent(FILE);
    }
  }
}
