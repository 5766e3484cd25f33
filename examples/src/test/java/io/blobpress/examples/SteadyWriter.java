package io.blobpress.examples;

import io.blobpress.Blobpress;
import io.blobpress.testing.Samples;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.time.Duration;
import javax.sql.DataSource;

/** A released node that inserts orders until the table {@code finished} has a row. */
final class SteadyWriter {
  private SteadyWriter() {}

  static void write(DataSource database, String profile) throws SQLException, InterruptedException {
    try (Blobpress press =
            Blobpress.builder()
                .dictionaries(database)
                .dictionaryRefresh(Duration.ofMillis(50))
                .build();
        Connection connection = database.getConnection();
        PreparedStatement insert = connection.prepareStatement("INSERT INTO orders VALUES (?, ?)");
        PreparedStatement finished = connection.prepareStatement("SELECT 1 FROM finished")) {
      for (int id = 1; !finished.executeQuery().next(); id++) {
        insert.setInt(1, id);
        insert.setBytes(2, press.profile(profile).encodeText(Samples.order(id)));
        insert.executeUpdate();
        Thread.sleep(10);
      }
      press.dictionaries().refresh();
    }
  }
}
