package io.blobpress;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Samples;
import io.blobpress.testing.TestDatabase;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;

class PlainJdbcTest {
  @DatabaseTest
  void setAndGet_keepNullEmptyAndLargeValues(TestDatabase db) throws SQLException {
    db.execute("CREATE TABLE notes (id INT PRIMARY KEY, body $BINARY)");
    List<String> values =
        Arrays.asList(
            null, "", Samples.order(1), HexFormat.of().formatHex(Samples.noise(2_000_000, 1)));
    List<String> read = new ArrayList<>();
    try (Blobpress press = Blobpress.builder().build();
        Connection connection = db.dataSource().getConnection();
        PreparedStatement insert = connection.prepareStatement("INSERT INTO notes VALUES (?, ?)");
        PreparedStatement select =
            connection.prepareStatement("SELECT body FROM notes ORDER BY id")) {
      CompressedType<String> text = press.type(String.class);
      for (int id = 0; id < values.size(); id++) {
        insert.setInt(1, id);
        text.set(insert, 2, values.get(id));
        insert.executeUpdate();
      }
      for (ResultSet rows = select.executeQuery(); rows.next(); ) {
        read.add(text.get(rows, "body"));
      }
    }

    assertThat(read).isEqualTo(values);
  }

  @DatabaseTest
  void get_columnOfAnotherType(TestDatabase db) throws SQLException {
    try (Blobpress press = Blobpress.builder().build();
        Connection connection = db.dataSource().getConnection();
        ResultSet row = connection.createStatement().executeQuery("SELECT 1 AS amount")) {
      row.next();
      assertThatThrownBy(() -> press.type(String.class).get(row, 1))
          .isInstanceOf(UnknownFormatException.class)
          .message()
          .containsIgnoringCase("amount: the column is of type");
    }
  }
}
