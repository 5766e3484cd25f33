package io.blobpress.spark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.blobpress.Blobpress;
import io.blobpress.ProfileBuilder;
import io.blobpress.column.Column;
import io.blobpress.format.Codec;
import io.blobpress.testing.Samples;
import io.blobpress.testing.TestDatabase;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.Properties;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** The table {@code orders (id, payload)}, and the application that writes it. */
final class Orders implements AutoCloseable {
  private static final Pattern PASSWORD = Pattern.compile("(?i)&password=([^&]*)");

  final TestDatabase db;
  final Blobpress press;
  final String url;
  final Properties login = new Properties();

  Orders(TestDatabase db) {
    this.db = db;
    db.createLibraryTables();
    db.execute("CREATE TABLE orders (id BIGINT PRIMARY KEY, payload $BINARY)");
    press = Blobpress.builder().dictionaries(db.dataSource()).build();
    url = withoutPassword(db.url(), login);
  }

  private static String withoutPassword(String url, Properties login) {
    Matcher password = PASSWORD.matcher(url);
    if (password.find()) {
      login.setProperty("password", password.group(1));
    }
    return password.replaceAll("");
  }

  static BlobpressSpark in(SparkSession spark, String urlWithPassword) {
    Properties login = new Properties();
    return BlobpressSpark.ofDatabase(spark, withoutPassword(urlWithPassword, login), login);
  }

  static byte[] order(long id) {
    return Samples.order(id).getBytes(UTF_8);
  }

  BlobpressSpark in(SparkSession spark) {
    return BlobpressSpark.ofDatabase(spark, url, login);
  }

  Dataset<Row> read(SparkSession spark) {
    return spark.read().jdbc(url, "orders", login);
  }

  Column column() {
    return Column.of(press, db.dataSource(), "orders", "payload");
  }

  /** Publishes a zstd dictionary or a phrase model for the table, and returns its id. */
  String train(Codec codec) {
    press.dictionaries().train("orders", codec, Samples.orders(1500), 1L << 30, db.dataSource());
    assertThat(press.dictionaries().activeId("orders", codec)).isPresent();
    return press.dictionaries().activeId("orders", codec).orElseThrow();
  }

  /** Inserts the orders from one id to before another, written with these settings. */
  void insert(int from, int to, Consumer<ProfileBuilder> settings) {
    UnaryOperator<byte[]> encode = press.profile("orders").with(settings)::encode;
    try (Connection connection = db.dataSource().getConnection();
        PreparedStatement insert =
            connection.prepareStatement("INSERT INTO orders VALUES (?, ?)")) {
      connection.setAutoCommit(false);
      for (int id = from; id < to; id++) {
        insert.setInt(1, id);
        insert.setBytes(2, encode.apply(order(id)));
        insert.addBatch();
      }
      insert.executeBatch();
      connection.commit();
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public void close() {
    press.close();
  }
}
