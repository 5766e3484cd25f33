package io.blobpress.spark;

import org.apache.spark.sql.SparkSession;

/** Sessions of one context in local mode, which lasts as long as the tests' process. */
final class LocalSpark {
  private LocalSpark() {}

  /** It has two cores and two attempts for a task, and Kryo, which is harder to serve than Java. */
  static SparkSession newSession() {
    return SparkSession.builder()
        .master("local[2,2]")
        .config("spark.driver.host", "127.0.0.1")
        .config("spark.driver.bindAddress", "127.0.0.1")
        .config("spark.ui.enabled", false)
        .config("spark.serializer", "org.apache.spark.serializer.KryoSerializer")
        .config("spark.sql.artifact.isolation.enabled", false) // It makes each query slow to start.
        .config("spark.sql.shuffle.partitions", 2)
        .config("spark.sql.warehouse.dir", "target/warehouse")
        .getOrCreate()
        .newSession();
  }
}
