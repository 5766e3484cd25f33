package io.blobpress.examples;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.blobpress.Blobpress;
import io.blobpress.CompressedType;
import io.blobpress.TypeRef;
import io.blobpress.serializer.JacksonSerializer;
import io.blobpress.serializer.JavaSerializer;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A compressed column with nothing but JDBC. */
final class PlainJdbc {
  private PlainJdbc() {}

  record Item(String sku, int quantity) {}

  static @Nullable List<Item> writeAndRead(Connection connection, Blobpress press, List<Item> items)
      throws SQLException {
    CompressedType<List<Item>> type = press.profile("carts").type(new TypeRef<List<Item>>() {});

    try (PreparedStatement insert =
        connection.prepareStatement("INSERT INTO carts (id, items) VALUES (1, ?)")) {
      type.set(insert, 1, items);
      insert.executeUpdate();
    }
    try (PreparedStatement select =
            connection.prepareStatement("SELECT items FROM carts WHERE id = 1");
        ResultSet row = select.executeQuery()) {
      return row.next() ? type.get(row, "items") : null;
    }
  }

  static Blobpress withSerializers(ObjectMapper mapper) {
    return Blobpress.builder()
        .defaults(p -> p.serializer(JacksonSerializer.create(mapper)).strictObjects())
        .profile(
            "legacy",
            p -> p.serializer(JavaSerializer.allowing("com.example.model.**", "java.util.*")))
        .build();
  }
}
