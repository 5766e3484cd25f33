package io.blobpress.spark;

import static io.blobpress.testing.Engine.H2;
import static io.blobpress.testing.Engine.MYSQL;
import static io.blobpress.testing.Engine.POSTGRESQL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.blobpress.DatabaseException;
import io.blobpress.DictionaryException;
import io.blobpress.ProfileBuilder;
import io.blobpress.format.Codec;
import io.blobpress.format.Format;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Samples;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.serializer.KryoSerializer;
import org.apache.spark.serializer.SerializerInstance;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.io.TempDir;
import scala.reflect.ClassTag;

class FunctionsTest extends SparkFixture {
  @TempDir Path folder;

  private static void assertOrders(Dataset<Row> table, int count) {
    List<Row> rows =
        table
            .selectExpr("id", "blobpress_decode(payload)", "blobpress_decode_text(payload)")
            .collectAsList();
    assertThat(rows).hasSize(count);
    for (Row row : rows) {
      assertThat((byte[]) row.get(1)).isEqualTo(Orders.order(row.getLong(0)));
      assertThat(row.getString(2)).isEqualTo(Samples.order(row.getLong(0)));
    }
  }

  private Dataset<Row> asParquet() {
    String path = folder.resolve("orders").toString();
    orders.read(spark).repartition(2).write().mode("overwrite").parquet(path);
    return spark.read().parquet(path);
  }

  @DatabaseTest({POSTGRESQL, MYSQL})
  void decode_everyCodec_fromJdbcAndFromParquetWithAnExport() {
    orders.insert(0, 20, profile -> profile.level(19));
    orders.insert(20, 40, profile -> profile.codec(Codec.LZ4));
    orders.insert(40, 60, profile -> profile.codec(Codec.DEFLATE));
    orders.train(Codec.ZSTD);
    orders.insert(60, 80, profile -> {});
    orders.train(Codec.PHRASE);
    orders.insert(80, 100, profile -> profile.codec(Codec.PHRASE));
    assertThat(orders.column().verify().run().rowsByDictionary().values())
        .containsExactly(20L, 20L);

    orders.in(spark).registerFunctions();
    assertOrders(orders.read(spark), 100);

    Dataset<Row> parquet = asParquet();
    orders.press.dictionaries().exportTo(folder.resolve("export"));
    BlobpressSpark.ofExport(spark, folder.resolve("export").toUri().toString()).registerFunctions();
    assertOrders(parquet, 100);
  }

  @DatabaseTest(H2)
  void decode_registeredDictionaries_needNoDatabase() {
    orders.train(Codec.ZSTD);
    orders.insert(0, 50, profile -> {});
    orders.in(spark).registerFunctions();
    orders.db.execute("DROP TABLE blobpress_dictionaries CASCADE");

    assertOrders(orders.read(spark), 50);
  }

  @DatabaseTest(H2)
  void decode_dictionaryPublishedLater_isFetchedFromTheDatabase() {
    orders.insert(0, 10, profile -> {});
    orders.in(spark).registerFunctions();
    assertOrders(orders.read(spark), 10);

    orders.train(Codec.ZSTD);
    orders.insert(10, 20, profile -> {});
    assertOrders(orders.read(spark).repartition(2), 20);

    orders.train(Codec.PHRASE);
    orders.insert(20, 30, profile -> profile.codec(Codec.PHRASE));
    assertOrders(orders.read(spark).repartition(2), 30);
  }

  @DatabaseTest(H2)
  void decode_dictionaryThatIsNowhere_failsWithTheWayOut() {
    orders.press.dictionaries().exportTo(folder);
    String id = orders.train(Codec.ZSTD);
    orders.insert(0, 1, profile -> {});

    BlobpressSpark.ofExport(spark, folder.toString()).registerFunctions();
    assertThatThrownBy(() -> assertOrders(orders.read(spark), 1))
        .rootCause()
        .isInstanceOf(DictionaryException.class)
        .hasMessageContainingAll(id, "register the functions again");

    BlobpressSpark.ofDatabase(spark, orders.db.sibling().url(), orders.login).registerFunctions();
    assertThatThrownBy(() -> assertOrders(orders.read(spark), 1))
        .rootCause()
        .hasMessageContainingAll(id, "import it");
  }

  @DatabaseTest(H2)
  void decode_nullDamageAndOtherTypes() {
    orders.insert(0, 1, profile -> profile.write(Format.GZIP));
    orders.db.execute("INSERT INTO orders VALUES (1, NULL)");
    BlobpressSpark plain = BlobpressSpark.withoutDictionaries(spark);
    plain.registerFunctions();
    plain
        .with(press -> press.defaults(profile -> profile.read(Format.GZIP)))
        .registerFunctions("old");

    assertThat(orders.read(spark).selectExpr("old_text(payload)").collectAsList())
        .extracting(row -> row.getString(0))
        .containsExactlyInAnyOrder(Samples.order(0), null);
    byte[] stored = orders.press.encode(Orders.order(1));
    stored[stored.length - 9] ^= 1;
    assertThatThrownBy(() -> spark.sql("SELECT blobpress_decode(?)", new Object[] {stored}).head())
        .hasStackTraceContaining("CorruptValueException");
    assertThatThrownBy(() -> spark.sql("SELECT blobpress_decode('text')").head())
        .hasStackTraceContaining("CAST(column AS BINARY)");
  }

  @DatabaseTest(H2)
  void registerFunctions_badSource_failsOnTheDriver() throws IOException {
    BlobpressSpark export = BlobpressSpark.ofExport(spark, folder.toString());
    assertThatThrownBy(export::registerFunctions).hasMessageContaining("whole export");

    String id = orders.train(Codec.ZSTD);
    orders.press.dictionaries().exportTo(folder);
    Files.write(folder.resolve(id + ".zdict"), new byte[] {1});
    assertThatThrownBy(export::registerFunctions).isInstanceOf(DictionaryException.class);

    assertThatThrownBy(
            BlobpressSpark.ofDatabase(spark, orders.url, orders.login, "absent")::registerFunctions)
        .isInstanceOf(DatabaseException.class);
    assertThatThrownBy(
            BlobpressSpark.ofDatabase(spark, "jdbc:none:", orders.login)::registerFunctions)
        .hasMessageContaining("--jars");
    assertThatThrownBy(() -> export.column("orders", "payload")).hasMessageContaining("ofDatabase");
    assertThatThrownBy(() -> export.with(press -> press.defaults(ProfileBuilder::autoTrain)))
        .hasMessageContaining("autoTrain");
  }

  /** In local mode, tasks get the driver's own object. */
  @DatabaseTest(H2)
  void broadcast_survivesKryo_andMakesOnePress() {
    orders.train(Codec.ZSTD);
    Database database = new Database(new Login(orders.url, orders.login), null);
    SerializerInstance kryo = new KryoSerializer(spark.sparkContext().getConf()).newInstance();
    ClassTag<ExecutorPress> type = ClassTag.apply(ExecutorPress.class);
    ExecutorPress sent = new ExecutorPress(DictionaryFiles.inDatabase(database));
    sent.get(builder -> builder);

    ExecutorPress received = kryo.deserialize(kryo.serialize(sent, type), type);

    byte[] stored = orders.press.profile("orders").encode(Orders.order(1));
    assertThat(received.get(builder -> builder).decode(stored)).isEqualTo(Orders.order(1));
    assertThat(received.get(builder -> builder)).isSameAs(received.get(builder -> builder));
  }
}
