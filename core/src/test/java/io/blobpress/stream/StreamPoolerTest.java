package io.blobpress.stream;

import static org.assertj.core.api.Assertions.assertThat;

import io.blobpress.internal.sql.Sql;
import io.blobpress.internal.sql.Transaction;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Engine;
import io.blobpress.testing.PgBouncer;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;

class StreamPoolerTest extends StoreFixture {
  @DatabaseTest(Engine.POSTGRESQL)
  void write_behindPgBouncer_changesNoSettingOfOtherClients(@TempDir Path folder) throws Exception {
    database.execute(
        "ALTER DATABASE %s SET default_transaction_isolation = 'serializable'"
            .formatted(database.login().get("database")));
    byte[] content = text(20 * CHUNK, 1);
    try (PgBouncer pooler = new PgBouncer(database, folder);
        Connection other = DriverManager.getConnection(pooler.url())) {
      for (String options : List.of("", "&autosave=always")) {
        try (Connection own = DriverManager.getConnection(pooler.url() + options)) {
          StreamStore pooled = StreamStore.create(press, own);
          // The server connection is free for others from the commit on.
          try (Transaction transaction = Transaction.begin(own)) {
            assertThat(isolation(own)).isEqualTo("read committed");
            transaction.commit();
            assertThat(isolation(other)).isEqualTo("serializable");
          }
          pooled.writer("a").write(out -> out.write(content));
          assertThat(read(pooled.get("a"))).isEqualTo(content);
          assertThat(pooled.delete("a")).isTrue();
          assertThat(isolation(other)).isEqualTo("serializable");
        }
      }
    }
  }

  private static String isolation(Connection connection) throws SQLException {
    return Sql.list(connection, "SHOW transaction_isolation", row -> row.getString(1)).get(0);
  }
}
