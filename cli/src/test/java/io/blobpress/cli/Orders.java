package io.blobpress.cli;

import io.blobpress.testing.Samples;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;

/** The table {@code orders}, whose column {@code body} holds plain JSON, as before an adoption. */
record Orders(String url) {
  static Orders create(String url, String binaryType, int rows) throws SQLException {
    try (Connection connection = DriverManager.getConnection(url);
        Statement statement = connection.createStatement()) {
      statement.execute("CREATE TABLE orders (id INT PRIMARY KEY, body " + binaryType + ")");
      try (PreparedStatement insert =
          connection.prepareStatement("INSERT INTO orders VALUES (?, ?)")) {
        int id = 0;
        for (byte[] order : Samples.orders(rows)) {
          insert.setInt(1, id++);
          insert.setBytes(2, order);
          insert.addBatch();
        }
        insert.executeBatch();
      }
    }
    return new Orders(url);
  }

  /** The options that name the column. */
  List<String> column() {
    return List.of("--url", url, "--table", "orders", "--key", "id", "--column", "body");
  }

  /** The stored values in key order. */
  List<byte[]> stored() throws SQLException {
    try (Connection connection = DriverManager.getConnection(url);
        Statement statement = connection.createStatement();
        ResultSet rows = statement.executeQuery("SELECT body FROM orders ORDER BY id")) {
      List<byte[]> values = new ArrayList<>();
      while (rows.next()) {
        values.add(rows.getBytes(1));
      }
      return values;
    }
  }
}
