package io.blobpress.spark;

import static io.blobpress.testing.Engine.POSTGRESQL;
import static org.assertj.core.api.Assertions.assertThat;

import io.blobpress.column.JobReport;
import io.blobpress.format.Codec;
import io.blobpress.format.Format;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Samples;
import java.nio.file.Path;
import java.util.Properties;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.io.TempDir;

/** The code that docs/spark.md quotes. */
class ManualTest extends SparkFixture {
  @DatabaseTest(POSTGRESQL)
  void recompressQueryAndArchive(@TempDir Path folder) {
    orders.insert(0, 200, profile -> profile.write(Format.PLAIN));
    orders.train(Codec.ZSTD);
    String url = orders.url;
    Properties login = orders.login;

    SparkColumn column =
        BlobpressSpark.ofDatabase(spark, url, login)
            .with(press -> press.profile("orders", profile -> profile.read(Format.PLAIN)))
            .column("orders", "payload")
            .withRanges(16);
    JobReport rewritten = column.recompress(job -> job.rowsPerSecond(2_000));
    JobReport verified = column.verify();
    assertThat(rewritten.rewritten()).isEqualTo(200);
    assertThat(verified.rowsByDictionary().values()).containsExactly(200L);

    BlobpressSpark.ofDatabase(spark, url, login).registerFunctions();
    spark.read().jdbc(url, "orders", login).createOrReplaceTempView("orders");
    Dataset<Row> customers =
        spark.sql(
            "SELECT id, get_json_object(blobpress_decode_text(payload), '$.customer') FROM orders");
    assertThat(customers.collectAsList())
        .hasSize(200)
        .allMatch(row -> Samples.order(row.getLong(0)).contains(row.getString(1)));

    String archive = folder.toString();
    spark.table("orders").write().parquet(archive + "/orders");
    orders.press.dictionaries().exportTo(folder.resolve("dictionaries"));

    BlobpressSpark.ofExport(spark, archive + "/dictionaries").registerFunctions();
    Dataset<Row> texts =
        spark.read().parquet(archive + "/orders").selectExpr("blobpress_decode_text(payload)");
    assertThat(texts.collectAsList())
        .extracting(row -> row.getString(0))
        .hasSize(200)
        .contains(Samples.order(199));
  }
}
