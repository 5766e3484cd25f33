package io.blobpress.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.blobpress.Blobpress;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Engine;
import io.blobpress.testing.Prerequisites;
import io.blobpress.testing.Samples;
import io.blobpress.testing.TestDatabase;
import io.blobpress.testing.Tools;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;

/** Runs the SQL and the commands of docs/sql.md with psql, in the page's order. */
class SqlFunctionsTest {
  private static final Pattern BLOCK = Pattern.compile("(?s)```(sql|sh|text)\n(.*?)```");

  @TempDir Path folder;

  @DatabaseTest(Engine.POSTGRESQL)
  void page_runsAndPrintsWhatItShows(TestDatabase db) throws Exception {
    Tools.require("psql");
    SqlFunctions.install(db.dataSource());
    db.execute("CREATE TABLE orders (id BIGINT PRIMARY KEY, payload BYTEA)");
    try (Blobpress press = Blobpress.builder().dictionaries(db.dataSource()).build()) {
      press.dictionaries().train(Blobpress.DEFAULT_PROFILE, Samples.orders(100), 1 << 30);
      for (int id = 40; id < 45; id++) {
        byte[] stored = press.encodeText(Samples.order(id));
        assertThat(press.inspect(stored).dictionaryId()).isPresent();
        db.execute("INSERT INTO orders VALUES (?, ?)", id, stored);
      }
    }
    String role = "blobpress_test_" + UUID.randomUUID().toString().replace("-", "");
    String page =
        Files.readString(Prerequisites.projectRoot().resolve("docs/sql.md"))
            .replace("analyst", role);
    db.execute("CREATE ROLE " + role);
    try {
      String printed = "";
      for (var block : BLOCK.matcher(page).results().toList()) {
        switch (block.group(1)) {
          case "text" -> assertThat(trimmed(printed)).isEqualTo(trimmed(block.group(2)));
          case "sh" -> printed = run(db, block.group(2));
          default -> printed = psql(db, block.group(2));
        }
      }

      assertThat(Files.readAllLines(folder.resolve("orders.csv"))).hasSize(6);
      assertThat(psql(db, "SET ROLE " + role + "; SELECT * FROM readable_orders"))
          .contains("\"orderNumber\": 44");

      psql(db, "DROP VIEW readable_orders;" + page.split("```psql", -1)[1].split("```", -1)[0]);
      assertThat(db.query("SELECT proname FROM pg_proc WHERE proname LIKE 'blobpress%'")).isEmpty();
    } finally {
      db.execute("DROP OWNED BY " + role);
      db.execute("DROP ROLE " + role);
    }
  }

  private static List<String> trimmed(String table) {
    return table.lines().map(String::strip).filter(line -> !line.isEmpty()).toList();
  }

  private String psql(TestDatabase db, String sql) throws Exception {
    Files.writeString(folder.resolve("block.sql"), sql);
    return run(db, "psql -q -v ON_ERROR_STOP=1 -f block.sql -d \"$DATABASE\"");
  }

  private String run(TestDatabase db, String commands) throws Exception {
    ProcessBuilder shell =
        new ProcessBuilder("bash", "-euc", commands)
            .directory(folder.toFile())
            .redirectErrorStream(true);
    String login =
        Stream.of("host", "port", "user", "password", "database")
            .filter(db.login()::containsKey)
            .map(key -> key.replace("database", "dbname") + "=" + db.login().get(key))
            .collect(Collectors.joining(" "));
    shell.environment().put("DATABASE", login);
    shell.environment().put("HOME", folder.toString());
    shell.environment().put("PGCLIENTENCODING", "UTF8");
    Process process = shell.start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as("%s%n%s", commands, output).isZero();
    return output;
  }
}
