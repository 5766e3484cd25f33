package io.blobpress.spark;

import static java.util.Objects.requireNonNull;

import io.blobpress.Blobpress;
import io.blobpress.DatabaseException;
import io.blobpress.DictionaryException;
import java.util.List;
import java.util.Properties;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;

/**
 * Blobpress in a Spark 4 session: SQL functions that decode, and column jobs across the executors.
 * It is immutable, stays on the driver, and holds no connection. It needs a session with a {@code
 * SparkContext}, and so does not work through Spark Connect.
 */
public final class BlobpressSpark {
  private final SparkSession spark;
  private final @Nullable Database database;
  private final Supplier<DictionaryFiles> dictionaries;
  private final Setup<Blobpress.Builder> settings;

  private BlobpressSpark(
      SparkSession spark,
      @Nullable Database database,
      Supplier<DictionaryFiles> dictionaries,
      Setup<Blobpress.Builder> settings) {
    this.spark = requireNonNull(spark, "spark");
    this.database = database;
    this.dictionaries = dictionaries;
    this.settings = settings;
  }

  /**
   * Works with a database, which need not have dictionaries.
   *
   * @param properties for the JDBC driver, such as {@code user} and {@code password}
   * @throws IllegalArgumentException if the URL holds a password
   */
  public static BlobpressSpark ofDatabase(SparkSession spark, String url, Properties properties) {
    return of(spark, new Database(new Login(url, properties), null));
  }

  /**
   * Like {@link #ofDatabase(SparkSession, String, Properties)}, with the library's tables there.
   */
  public static BlobpressSpark ofDatabase(
      SparkSession spark, String url, Properties properties, String tablesSchema) {
    return of(
        spark,
        new Database(new Login(url, properties), requireNonNull(tablesSchema, "tablesSchema")));
  }

  private static BlobpressSpark of(SparkSession spark, Database database) {
    return new BlobpressSpark(
        spark, database, () -> DictionaryFiles.inDatabase(database), builder -> builder);
  }

  /**
   * Decodes with an export of dictionaries, and no database.
   *
   * @param folder a path or URI that Spark's file systems can read. Only the driver reads it.
   */
  public static BlobpressSpark ofExport(SparkSession spark, String folder) {
    requireNonNull(folder, "folder");
    return new BlobpressSpark(
        spark,
        null,
        () -> DictionaryFiles.inFolder(folder, spark.sparkContext().hadoopConfiguration()),
        builder -> builder);
  }

  /** Decodes values that need no dictionary. */
  public static BlobpressSpark withoutDictionaries(SparkSession spark) {
    return new BlobpressSpark(spark, null, DictionaryFiles::none, builder -> builder);
  }

  /**
   * Returns this with more settings, such as profiles or {@code maxValueSize}. They must not name a
   * database for dictionaries, nor train automatically.
   *
   * @throws IllegalArgumentException if the builder refuses a setting
   */
  public BlobpressSpark with(Setup<Blobpress.Builder> more) {
    Setup<Blobpress.Builder> earlier = settings;
    Setup<Blobpress.Builder> all = builder -> more.apply(earlier.apply(builder));
    all.apply(Blobpress.builder()).build().close();
    return new BlobpressSpark(spark, database, dictionaries, all);
  }

  /** Registers {@code blobpress_decode} and {@code blobpress_decode_text}. */
  public void registerFunctions() {
    registerFunctions("blobpress_decode");
  }

  /**
   * Registers {@code NAME(binary)}, which gives the original bytes, and {@code NAME_text(binary)},
   * which gives a string. They read by the default profile. NULL gives NULL, and a value that
   * cannot be read fails the query.
   *
   * <p>The dictionaries are read now, and sent once to each executor. With a database, an executor
   * that meets a newer one fetches it from there.
   *
   * @throws DatabaseException if the database fails
   * @throws DictionaryException if the export is incomplete, or a dictionary was altered
   */
  public void registerFunctions(String name) {
    Broadcast<ExecutorPress> shared = context().broadcast(new ExecutorPress(dictionaries.get()));
    spark
        .udf()
        .register(
            name, new DecodeFunction(shared, settings, database, false), DataTypes.BinaryType);
    spark
        .udf()
        .register(
            name + "_text",
            new DecodeFunction(shared, settings, database, true),
            DataTypes.StringType);
  }

  /**
   * Names a column, as {@link io.blobpress.column.Column#of} does.
   *
   * @throws IllegalStateException if this has no database
   */
  public SparkColumn column(String table, String valueColumn, String... keyColumns) {
    if (database == null) {
      throw new IllegalStateException("a column is in a database; start with ofDatabase");
    }
    ColumnAddress address =
        new ColumnAddress(
            database, settings, table, valueColumn, List.of(keyColumns), column -> column);
    return new SparkColumn(context(), address, null);
  }

  private JavaSparkContext context() {
    return JavaSparkContext.fromSparkContext(spark.sparkContext());
  }
}
