package io.blobpress.spark;

import io.blobpress.testing.TestDatabase;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Timeout;

/** Gives each test a session and an empty table of {@link Orders}. */
@Timeout(300)
abstract class SparkFixture {
  final SparkSession spark = LocalSpark.newSession();
  Orders orders;

  @BeforeEach
  void open(TestDatabase db) {
    orders = new Orders(db);
  }

  @AfterEach
  void close() {
    orders.close();
  }
}
